import type { ProblemFile } from "./types";

const files = import.meta.glob<ProblemFile>("../../problems/*.json", { eager: true, import: "default" });

/** The files in problems/, by name, in alphabetical order. They are shared: copy one before changing it. */
export const builtInProblems: ReadonlyMap<string, ProblemFile> = new Map(
  Object.entries(files)
    .map(([path, problem]) => [path.replace(/^.*\/|\.json$/g, ""), problem] as const)
    .sort(([first], [second]) => (first < second ? -1 : 1)),
);
