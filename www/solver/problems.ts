import type { UncheckedProblem } from "./types";

const files = import.meta.glob<UncheckedProblem>("../../problems/*.json", { eager: true, import: "default" });

/** The files in problems/, by name, in alphabetical order. They are shared: copy one before changing it. */
export const builtInProblems: ReadonlyMap<string, UncheckedProblem> = new Map(
  Object.entries(files)
    .map(([path, problem]) => [path.replace(/^.*\/|\.json$/g, ""), problem] as const)
    .sort(([first], [second]) => (first < second ? -1 : 1)),
);
