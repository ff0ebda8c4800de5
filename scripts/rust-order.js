// The rules for the crate that no Rust tool checks: imports run one way, and a type name means one thing.

import { readFileSync, readdirSync } from "node:fs";
import { join, sep } from "node:path";

/** @param {string} path */
const isTest = (path) => /(^|\/)(tests|testing)(\.rs$|\/)/.test(path);

/**
 * The code without its comments, its strings and a module of tests at its end.
 * @param {string} text
 */
const codeOf = (text) =>
  text
    .replace(/\/\/.*|r(#+)"[^]*?"\1|'(?:\\.|[^\\'])'|"(?:\\[^]|[^\\"])*"/g, "")
    .replace(/\bmod tests \{[^]*/, "");

/**
 * The names that follow `crate::`, alone or in braces. A chain of `super::` that reaches the root counts too.
 * @param {string} path
 * @param {string} code
 */
function namesFromRoot(path, code) {
  const depth = path.replace(/\/mod\.rs$/, "").split("/").length;
  const paths = new RegExp(`(?:\\bcrate::|(?<!::)(?:super::){${depth}})(\\w+|\\{[^;]*\\})`, "g");
  return [...code.matchAll(paths)].flatMap(([, rest = ""]) => {
    let list = rest.replace(/^\{|\}$/g, "");
    while (/\{[^{}]*\}/.test(list)) list = list.replace(/\{[^{}]*\}/, "");
    return list.split(",").map((item) => item.trim().split(/\W/)[0] ?? "");
  });
}

/**
 * @param {Map<string, string>} sources The text of each file, by its path under src/.
 * @returns {string[]} A sentence for each fault. Tests are exempt.
 */
export function findFaults(sources) {
  const rootCode = codeOf(sources.get("lib.rs") ?? "");
  const order = [...rootCode.matchAll(/\bmod (\w+);/g)].map(([, name]) => name);
  // What the root exports again, such as `Error`, belongs to the module that it comes from.
  const owners = new Map(order.map((name) => [name, name]));
  for (const [, owner, names = ""] of rootCode.matchAll(/\buse (\w+)::([^;]*);/g)) {
    for (const name of names.match(/\w+/g) ?? []) if (!owners.has(name)) owners.set(name, owner);
  }

  const faults = [];
  /** @type {Map<string | undefined, string>} */
  const defined = new Map();
  for (const [path, text] of sources) {
    if (path === "lib.rs" || isTest(path)) continue;
    const [code, own] = [codeOf(text), path.split(/[/.]/)[0]];
    for (const owner of new Set(namesFromRoot(path, code).map((name) => owners.get(name)))) {
      if (order.indexOf(owner ?? "") > order.indexOf(own)) {
        faults.push(`src/${path} imports from \`${owner}\`, which stands below \`${own}\` in src/lib.rs.`);
      }
    }
    // An indented `type` is an associated type, such as `Output`.
    for (const [, name] of code.matchAll(/(?:\b(?:struct|enum|trait)|^(?:pub\S* )?type) ([A-Z]\w*)/gm)) {
      const first = defined.get(name) ?? path;
      if (first !== path) faults.push(`\`${name}\` is defined in both src/${first} and src/${path}.`);
      defined.set(name, first);
    }
  }
  return faults;
}

/** @param {string} folder The crate's src/. */
export function checkRustOrder(folder) {
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((path) =>
    path.endsWith(".rs"),
  );
  const faults = findFaults(
    new Map(
      paths.sort().map((path) => [path.replaceAll(sep, "/"), readFileSync(join(folder, path), "utf8")]),
    ),
  );
  if (faults.length > 0) throw new Error(faults.join("\n"));
}
