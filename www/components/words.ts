// A problem's goal, its answer and the end of its run, in plain words.

import type { UncheckedProblem, Report, Snapshot, Stopped } from "../solver/types.ts";
import { listOf, objectOf, textOf, type Json, type JsonObject } from "../shared/json.ts";
import { formatCount, formatError, formatInterval, formatNumber } from "../shared/numbers.ts";

const quantity = (value: Json | undefined) =>
  typeof value === "number" ? formatNumber(value, 5) : textOf(value);

export const goalTypeOf = (goal: JsonObject) => textOf(goal.type) || (goal.at ? "point" : "integral");

function boundaryWords(on: Json | undefined): string {
  const names = (Array.isArray(on) ? on : [on]).map(textOf).filter(Boolean);
  if (names.length === 0) return "the boundary";
  return `the ${names.join(" and ")} ${names.length > 1 ? "boundaries" : "boundary"}`;
}

/** The goal without its time, to follow "the": "integral of u". */
export function goalWords(goal: JsonObject): string {
  const where = goal.where ? ` where ${textOf(goal.where)}` : "";
  switch (goalTypeOf(goal)) {
    case "point": {
      const at = listOf(goal.at).map(quantity);
      const place = at.length === 1 ? `x = ${at[0]}` : `(${at.join(", ")})`;
      const ball = goal.radius && goal.radius !== "0";
      return ball ? `mean of u within ${quantity(goal.radius)} of ${place}` : `value of u at ${place}`;
    }
    case "flux":
      return `flux through ${boundaryWords(goal.on)}${where}`;
    case "l2-error":
      return "L² error of the whole solution";
    default:
      return `integral of ${textOf(goal.of) || "u"}${goal.on ? ` over ${boundaryWords(goal.on)}` : ""}${where}`;
  }
}

/** The answer of one cycle, as the two halves of a sentence. */
export function answerOf(problem: UncheckedProblem, { cycle, slabs }: Snapshot) {
  const goal = objectOf(problem.goal);
  const words = goalWords(goal);
  const end = formatNumber(slabs.at(-1)?.end ?? 0, 5);
  const when =
    cycle.steps === 0
      ? ""
      : goal.when === "all"
        ? `, integrated up to t = ${end},`
        : ` ${words.startsWith("value") ? "and" : "at"} t = ${end}`;
  const subject = `The ${words}${when} is`;
  if (cycle.goal !== null) return { subject, value: formatInterval(cycle.goal, cycle.errorBar) };
  return { subject, value: formatError(cycle) };
}

export function sizeWords({ cycle: { dofs, steps } }: Snapshot): string {
  return `${formatCount(dofs)} unknowns${steps > 0 ? `, ${formatCount(steps)} time step${steps > 1 ? "s" : ""}` : ""}`;
}

const endings: Record<Stopped, string> = {
  tolerance: "The tolerance is met.",
  "max-dofs": "The run ended at its limit on unknowns.",
  "max-cycles": "The run ended at its limit on cycles.",
  "max-seconds": "The run ended at its time limit.",
  "max-memory": "The run ended at its memory limit.",
  cancelled: "You stopped the run.",
  failed: "The next cycle failed.",
};

export const endingWords = ({ stopped, cycles }: Report) =>
  stopped === "max-cycles" && cycles.length === 1 ? "One solve, with no refinement." : endings[stopped];
