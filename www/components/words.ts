// A problem's goal, its answer and the end of its run, in plain words.

import type { UncheckedProblem, Report, Snapshot, Stopped } from "../solver/types.ts";
import { firstGoal } from "../shared/goals.ts";
import { listOf, objectOf, textOf, type Json, type JsonObject } from "../shared/json.ts";
import { formatCount, formatInterval, formatNumber } from "../shared/numbers.ts";

const quantity = (value: Json | undefined) =>
  typeof value === "number" ? formatNumber(value, 5) : textOf(value);

export const goalTypeOf = (goal: JsonObject) => textOf(goal.type) || (goal.at ? "point" : "integral");

function boundaryWords(on: Json | undefined): string {
  const names = (Array.isArray(on) ? on : [on]).map(textOf).filter(Boolean);
  if (names.length === 0) return "the boundary";
  return `the ${names.join(" and ")} ${names.length > 1 ? "boundaries" : "boundary"}`;
}

/** The goal without its time, to follow "the": "integral of u". */
export function goalWords(goal: JsonObject, unknown = "u"): string {
  const of = textOf(goal.of) || unknown;
  const where = goal.where ? ` where ${textOf(goal.where)}` : "";
  switch (goalTypeOf(goal)) {
    case "point": {
      const at = listOf(goal.at).map(quantity);
      const place = at.length === 1 ? `x = ${at[0]}` : `(${at.join(", ")})`;
      const ball = goal.radius && goal.radius !== "0";
      return ball
        ? `mean of ${of} within ${quantity(goal.radius)} of ${place}`
        : `value of ${of} at ${place}`;
    }
    case "flux":
      return `${goal.total ? "total " : ""}flux${of === "u" ? "" : ` of ${of}`} through ${boundaryWords(goal.on)}${where}`;
    case "discharge":
      return `discharge through ${boundaryWords(goal.on)}${where}`;
    case "force":
      return `force along (${listOf(goal.direction).map(quantity).join(", ")}) on ${boundaryWords(goal.on)}${where}`;
    case "l2-error":
      return "L² error of the whole solution";
    default:
      return `${goalTypeOf(goal) === "mean" ? "mean" : "integral"} of ${of}${goal.on ? ` over ${boundaryWords(goal.on)}` : ""}${where}`;
  }
}

/** The answer of one cycle, as the two halves of a sentence. */
export function answerOf(problem: UncheckedProblem, { cycle, slabs }: Snapshot) {
  const goal = firstGoal(problem);
  const words = goalWords(goal, Object.keys(objectOf(problem.species))[0]);
  if (cycle.nearest !== undefined) {
    const subject = `The ${words} does not reach ${quantity(goal.reaches)}. It comes nearest with`;
    return { subject, value: formatInterval(cycle.nearest, cycle.errorBar) };
  }
  const end = formatNumber(slabs.at(-1)?.end ?? 0, 5);
  const when =
    cycle.steps === 0
      ? ""
      : goal.when === "all"
        ? `, integrated up to t = ${end},`
        : ` ${words.startsWith("value") ? "and" : "at"} t = ${end}`;
  const subject =
    cycle.time !== undefined
      ? `The ${words} peaks near t = ${formatNumber(cycle.time, 4)} with`
      : goal.reaches !== undefined && goal.reaches !== null
        ? `The ${words} first reaches ${quantity(goal.reaches)} at the time`
        : `The ${words}${when} is`;
  if (cycle.goal !== null)
    return { subject, value: `${formatInterval(cycle.goal, cycle.errorBar)} ${textOf(goal.unit)}`.trim() };
  return {
    subject,
    value: `about ${formatNumber(Math.max(Math.abs(cycle.estimate), Math.abs(cycle.error ?? 0)), 2)}`,
  };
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
  "not-reached": "The level is not reached before the end time.",
};

export const endingWords = ({ stopped, cycles }: Report) =>
  stopped === "max-cycles" && cycles.length === 1 ? "One solve, with no refinement." : endings[stopped];
