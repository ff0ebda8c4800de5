// Finds the named parts of the boundary. Where the problem file does not tell their place, the solver is asked.

import type { ReactiveControllerHost } from "lit";
import type { Scene } from "../shared/data.ts";
import { same } from "../shared/json.ts";
import { scene } from "../solver/index.ts";
import { edgesOf, type Edge } from "./edges.ts";
import { domainAlone, type Accepted } from "./runs.ts";

/** Each name costs one reading of the mesh, and more names would hide the picture. */
const MOST_NAMES = 12;
const MOST_CELLS = 50_000;

/** A scene shows the part that its goal is on. */
async function find({ problem }: Accepted, name: string): Promise<Edge[]> {
  const { goal, dimension }: Scene = await scene({
    ...domainAlone(problem),
    goal: { type: "integral", on: name },
  });
  if (goal.type !== "boundary" || goal.segments.length === 0) return [];
  const coordinates = Array.from(goal.segments);
  const place = (index: number) => coordinates.slice(index * dimension, (index + 1) * dimension);
  const segments = Array.from({ length: coordinates.length / (2 * dimension) }, (_, i) => [
    place(2 * i),
    place(2 * i + 1),
  ]);
  return [{ name, segments, ofHole: false }];
}

export class EdgeFinder {
  /** Replaced whenever more is known. */
  found: readonly Edge[] = [];
  #asked: unknown;

  constructor(private readonly host: Pick<ReactiveControllerHost, "requestUpdate">) {}

  /** The parts that are known so far. `problem` may be newer than the accepted domain, as during a drag. */
  edges(problem: Accepted["problem"], domain: Accepted | undefined): Edge[] {
    if (!domain) return [];
    const { boundaryNames, bounds, dimension, cells } = domain.description;
    const told = edgesOf(problem, boundaryNames, bounds);
    const missing = boundaryNames.filter((name) => told.every((edge) => edge.name !== name));
    if (missing.length === 0 || dimension > 2 || cells > MOST_CELLS) return told;
    void this.#ask(domain, missing.slice(0, MOST_NAMES));
    return [...told, ...this.found.filter(({ name }) => missing.includes(name))];
  }

  async #ask(domain: Accepted, names: string[]): Promise<void> {
    const question = [domain.problem.domain, domain.description.bounds, names];
    if (same(question, this.#asked)) return;
    this.#asked = question;
    const edges: Edge[] = [];
    for (const name of names) {
      const found = await find(domain, name).catch(() => []);
      if (this.#asked !== question) return;
      // A Gmsh group answers to its name and to its number, and is shown once.
      edges.push(...found.filter(({ segments }) => edges.every((edge) => !same(edge.segments, segments))));
    }
    this.found = edges;
    this.host.requestUpdate();
  }
}
