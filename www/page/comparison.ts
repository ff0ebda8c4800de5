// Ready-made comparisons of methods, and names that tell compared runs apart.

import {
  isObject,
  objectOf,
  pathText,
  same,
  textOf,
  valueAt,
  withValue,
  type Json,
  type JsonObject,
  type Path,
} from "../shared/json.ts";
import { formatNumber } from "../shared/numbers.ts";
import { goalWords } from "../components/words.ts";
import { goalTypeOf } from "../shared/goals.ts";
import { withMethod } from "./edits.ts";
import { methodChoices } from "./method-choices.ts";

/** What decides whether a comparison makes sense. */
export interface ComparisonContext {
  dimension: number;
  steady: boolean;
  problem: JsonObject;
}

export interface Comparison {
  title: string;
  /** The first becomes the current run. */
  variants(context: ComparisonContext): JsonObject[];
}

/** Uniform refinement would chase a tolerance for minutes. */
const MAX_SECONDS = 20;

/** `cleared` are the fields that some of the values would contradict. */
function byMethod(
  title: string,
  key: string,
  values: (context: ComparisonContext) => Json[],
  cleared?: string,
): Comparison {
  return {
    title,
    variants: (context) => {
      const base = cleared ? withMethod(context.problem, { [cleared]: undefined }) : context.problem;
      return values(context).map((value) => withMethod(base, { [key]: value }));
    },
  };
}

const stabilizations = ({ steady }: ComparisonContext) => [
  "supg",
  "none",
  ...(steady ? ["shock-capturing"] : []),
];

export const refinementComparison = byMethod(
  "Goal-oriented, residual and uniform refinement",
  "refine",
  () => ["goal", "residual", "uniform"],
);

const comparisons: Comparison[] = [
  refinementComparison,
  byMethod("Stretched and bisected cells", "refine", ({ dimension }) =>
    dimension === 2 ? ["anisotropic", "goal"] : [],
  ),
  byMethod("Stabilisations", "stabilization", stabilizations, "dualStabilization"),
  byMethod("Stabilisations of the dual", "dualStabilization", stabilizations, "dual"),
  byMethod("Degrees in space", "degree", () => [1, 2, 3], "dualDegree"),
  {
    title: "Degrees of the dual",
    variants: ({ problem }) => {
      const degree = Number(valueAt(problem, ["method", "degree"]) ?? 2);
      return [1, 2].map((more) =>
        withMethod(problem, { degree, dualDegree: degree + more, weights: undefined }),
      );
    },
  },
  byMethod("Degrees in time", "timeDegree", ({ steady }) => (steady ? [] : [0, 1, 2])),
  byMethod(
    "Dualising first and stabilising first",
    "dual",
    () => ["dualize-first", "stabilize-first"],
    "dualStabilization",
  ),
  byMethod(
    "Higher-order and interpolated weights",
    "weights",
    () => ["higher-order", "interpolated"],
    "dualDegree",
  ),
  byMethod("Primal and two-sided estimate", "estimate", () => ["primal", "two-sided"]),
  byMethod("Adaptive and fixed quadrature", "quadrature", () => ["adaptive", "fixed"]),
  {
    title: "L² error from the exact and from a higher-order solution",
    variants: ({ problem }) =>
      goalTypeOf(objectOf(problem.goal)) === "l2-error" && problem.exact !== undefined
        ? ["exact", "enriched"].map((from) => withValue(problem, ["goal", "from"], from))
        : [],
  },
];

export const comparisonsFor = (context: ComparisonContext) =>
  comparisons.filter((comparison) => comparison.variants(context).length > 0);

/** The current problem and the pinned ones of a comparison. */
export function arrange(comparison: Comparison, context: ComparisonContext) {
  const [problem, ...others] = comparison.variants(context);
  const limited = (other: JsonObject) => {
    const stop = objectOf(other.stop);
    // With no limit at all, the defaults already end a run in seconds.
    if (same(stop, {}) || Number(stop.maxSeconds) <= MAX_SECONDS) return other;
    return withValue(other, ["stop", "maxSeconds"], MAX_SECONDS);
  };
  return { problem, pinned: others.map(limited) };
}

/** The paths of the fields in which the problems differ: each of `method`, `parameters` and `stop` on its own. */
function differences(problems: readonly JsonObject[]): Path[] {
  const keysAt = (path: Path) => [
    ...new Set(problems.flatMap((one) => Object.keys(objectOf(valueAt(one, path))))),
  ];
  return keysAt([])
    .flatMap((key): Path[] =>
      ["method", "parameters", "stop"].includes(key) ? keysAt([key]).map((inner) => [key, inner]) : [[key]],
    )
    .filter(
      (path) =>
        path[0] !== "notes" && problems.some((one) => !same(valueAt(one, path), valueAt(problems[0], path))),
    );
}

function phrase(problem: JsonObject, path: Path): string {
  const [top, key = top] = path.map(String);
  const given = valueAt(problem, path);
  const value = top === "parameters" && isObject(given) ? given.value : given;
  if (top === "title") return textOf(value) || "untitled";
  if (top === "goal")
    return (
      goalWords(objectOf(value)) + (valueAt(value, ["from"]) ? `, ${textOf(valueAt(value, ["from"]))}` : "")
    );
  const named =
    top === "method" &&
    Object.hasOwn(methodChoices, key) &&
    methodChoices[key].find(([choice]) => choice === value);
  if (named) return key === "dualStabilization" ? `dual: ${named[1]}` : named[1];
  if (value === undefined) return top === "method" ? `default ${key}` : `no ${key}`;
  const text = typeof value === "number" ? formatNumber(value, 5) : textOf(value);
  return text.length <= 24 ? `${key} = ${text}` : `${pathText(path)} ${text.slice(0, 22)}…`;
}

/** A name for each run, from what sets it apart. The first run is the current one. */
export function runNames(problems: readonly JsonObject[]): string[] {
  const all = differences(problems);
  const titles = new Set(problems.map(({ title }) => title));
  const main = all.filter(([top]) => (titles.size === problems.length ? top === "title" : top !== "stop"));
  const paths = (main.length > 0 ? main : all).slice(0, 3);
  const names = problems.map((problem) => paths.map((path) => phrase(problem, path)).join("; "));
  return names.map((name, index) => {
    if (name && names.indexOf(name) === names.lastIndexOf(name)) return name;
    return [index === 0 ? "Current run" : `Pinned run ${index}`, name].filter(Boolean).join(": ");
  });
}
