// Files that are dropped on the page or chosen in it: a problem, a Gmsh mesh and CSV tables, in any combination.

import { namedFiles } from "../shared/files.ts";
import { objectOf, type JsonObject } from "../shared/json.ts";
import { latest } from "../components/results.ts";
import { describe, messageOf, normalize } from "../solver/index.ts";
import { withoutConditionsOn } from "./conditions.ts";
import { tableName, tablesReading, withMesh, withTable } from "./edits.ts";
import { viewFor } from "./first-view.ts";
import { toBase64 } from "./packing.ts";
import { domainAlone } from "./runs.ts";
import type { Store } from "./store.ts";

/** A mesh or a table is stored inside the problem in base64, which is a third larger. */
const MAX_FILE_BYTES = 20e6;

/** A problem of this size that cannot be read is shown as text, to be mended. */
const MAX_MENDABLE_BYTES = 1e5;

async function kindOf(file: File): Promise<"mesh" | "table" | "problem"> {
  const start = await file.slice(0, 2000).text();
  if (/\.msh$/i.test(file.name) || start.trimStart().startsWith("$MeshFormat")) return "mesh";
  const isPlainData = /\.(txt|dat)$/i.test(file.name) && !start.includes("{") && /\d/.test(start);
  return /\.[ct]sv$/i.test(file.name) || isPlainData ? "table" : "problem";
}

const bytesOf = async (file: File) => new Uint8Array(await file.arrayBuffer());

async function readProblem(store: Store, file: File): Promise<JsonObject | undefined> {
  try {
    return objectOf(JSON.parse(await normalize(await bytesOf(file))));
  } catch (error) {
    const text = file.size <= MAX_MENDABLE_BYTES ? await file.text() : "";
    if (!text.trimStart().startsWith("{")) throw error;
    store.open({ ...store.work, view: store.state.view, moment: store.state.moment });
    store.change({ text });
    store.show({ editing: true });
    return undefined;
  }
}

/** Without the conditions on those of the former domain's parts that the new mesh does not have. */
async function fitted(problem: JsonObject, formerNames: string[]): Promise<JsonObject> {
  const names = await describe(domainAlone(problem)).then(
    ({ boundaryNames }) => boundaryNames,
    () => formerNames,
  );
  return withoutConditionsOn(
    problem,
    formerNames.filter((name) => !names.includes(name)),
  );
}

async function open(store: Store, files: File[]): Promise<void> {
  if (files.some(({ size }) => size > MAX_FILE_BYTES)) {
    throw new Error(
      `the page takes files of up to ${MAX_FILE_BYTES / 1e6} MB; solve larger ones on the command line`,
    );
  }
  const kinds = await Promise.all(files.map(kindOf));
  const [meshes, tables, problems] = ["mesh", "table", "problem"].map((kind) =>
    files.filter((_, index) => kinds[index] === kind),
  );
  if (meshes.length > 1 || problems.length > 1)
    throw new Error("choose one problem, one mesh, or one of each");

  const read = problems.length > 0 ? await readProblem(store, problems[0]) : store.work.problem;
  if (!read) return;
  let problem = meshes.length > 0 ? withMesh(read, toBase64(await bytesOf(meshes[0]))) : read;
  for (const table of tables) problem = withTable(problem, table.name, toBase64(await bytesOf(table)));
  const isNewDomain = problems.length === 0 && meshes.length > 0;
  if (isNewDomain) problem = await fitted(problem, store.runs.domain?.description.boundaryNames ?? []);
  store.open({
    problem,
    pinned: [],
    view: problems.length > 0 ? viewFor(problem) : store.state.view,
    moment: latest,
  });
  // A new mesh brings new boundary names, which need conditions, and a new table needs a formula.
  if (problems.length === 0) store.show({ editing: true });
  const [missing] = namedFiles(problem);
  const added = tables.find(({ name }) => tablesReading(read, name).length === 0);
  if (missing) {
    const [name, [field]] = missing;
    store.tell(
      `This problem needs its ${field === "domain" ? "mesh" : "table"}, ${name}. Open or drop that file as well.`,
    );
  } else if (added) store.tell(`Formulas can call ${added.name} as ${tableName(added.name)}(t).`);
  else if (isNewDomain)
    store.tell(
      "The mesh is now the domain. Click each part of its boundary to give it a condition, and check the goal.",
    );
}

export async function openFiles(store: Store, files: File[]): Promise<void> {
  if (files.length === 0) return;
  store.tell(undefined);
  await open(store, files).catch((error: unknown) =>
    store.tell(`Could not open ${files.map(({ name }) => name).join(", ")}: ${messageOf(error)}`),
  );
}
