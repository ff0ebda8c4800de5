// A problem's goal, its answer and the end of its run, in plain words.

import type { UncheckedProblem, Report, Snapshot, Stopped } from "../solver/types.ts";
import { firstGoal, goalTypeOf } from "../shared/goals.ts";
import { listOf, textOf, type Json, type JsonObject } from "../shared/json.ts";
import { formatCount, formatError, formatInterval, formatNumber } from "../shared/numbers.ts";
import { unknownsOf } from "../shared/quantities.ts";

const quantity = (value: Json | undefined) =>
  typeof value === "number" ? formatNumber(value, 5) : textOf(value);

function boundaryWords(on: Json | undefined): string {
  const names = (Array.isArray(on) ? on : [on]).map(textOf).filter(Boolean);
  if (names.length === 0) return "the boundary";
  return `the ${names.join(" and ")} ${names.length > 1 ? "boundaries" : "boundary"}`;
}

/** The goal without its time, to follow "the": "integral of u". */
export function goalWords(goal: JsonObject): string {
  const of = textOf(goal.of) || "u";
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

/** The species, or the lone u, that a goal is of. Nothing if it is of some other formula. */
export function subjectOf(problem: unknown, goal: JsonObject) {
  const unknowns = unknownsOf(problem);
  const of = textOf(goal.of);
  return of === "" || of === "u" ? unknowns[0] : unknowns.find(({ key }) => key === of);
}

/** As `goalWords`, by the name of what the goal is of: "concentration at (75, 13)". */
export function labelledGoalWords(problem: unknown, goal: JsonObject): string {
  const { key = "u", name = key } = subjectOf(problem, goal) ?? {};
  // What flows is heat, and not the temperature that a label would name.
  const isLoneFlux = key === "u" && goalTypeOf(goal) === "flux";
  if (name === key || isLoneFlux) return goalWords(goal.of ? goal : { ...goal, of: key });
  // A capital that only starts a label is dropped, but not that of "BOD" or "Fe".
  const of = name.replace(/^\p{Lu}(?=\p{Ll}{3})/u, (first) => first.toLowerCase());
  return goalWords({ ...goal, of }).replace(/^value of /, "");
}

/** A value or a mean has the unit of what it is of, unless the goal has one of its own. */
export function goalUnit(problem: unknown, goal: JsonObject): string {
  const plain = ["point", "mean"].includes(goalTypeOf(goal)) && goal.when !== "all" && goal.when !== "first";
  return textOf(goal.unit) || (plain ? (subjectOf(problem, goal)?.unit ?? "") : "");
}

/** Then the run may have ended before the peak. */
export const peaksAtEnd = (time: number | null | undefined, { slabs }: Snapshot) =>
  typeof time === "number" && time >= (1 - 1e-9) * (slabs.at(-1)?.end ?? Infinity);

/** The answer of one cycle, as the two halves of a sentence. */
export function answerOf(problem: UncheckedProblem, snapshot: Snapshot) {
  const { cycle, slabs } = snapshot;
  const goal = firstGoal(problem);
  // The sign of a flux means nothing without its direction.
  const words = labelledGoalWords(problem, goal).replace(/^(total )?flux/, (flux) =>
    goalTypeOf(goal) === "flux" ? `inward ${flux}` : flux,
  );
  const opening = goal.label ? `${textOf(goal.label)}: the ${words}` : `The ${words}`;
  if (cycle.nearest !== undefined) {
    const subject = `${opening} does not reach ${quantity(goal.reaches)}. It comes nearest with`;
    return { subject, value: formatInterval(cycle.nearest, cycle.errorBar) };
  }
  const end = formatNumber(slabs.at(-1)?.end ?? 0, 5);
  const when =
    cycle.steps === 0
      ? ""
      : goal.when === "all"
        ? `, integrated up to t = ${end},`
        : ` ${goalTypeOf(goal) === "point" && !words.startsWith("mean") ? "and" : "at"} t = ${end}`;
  const subject = peaksAtEnd(cycle.time, snapshot)
    ? `${opening} may peak after the end time. At t = ${end} it has risen to`
    : cycle.time !== undefined
      ? `${opening} peaks near t = ${formatNumber(cycle.time, 4)} with`
      : goal.reaches !== undefined && goal.reaches !== null
        ? `${opening} first reaches ${quantity(goal.reaches)} at the time`
        : `${opening}${when} is`;
  if (cycle.goal === null) return { subject, value: formatError(cycle) };
  return {
    subject,
    value: `${formatInterval(cycle.goal, cycle.errorBar)} ${goalUnit(problem, goal)}`.trim(),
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
  rounding: "The tolerance is beyond what rounding allows.",
  "not-reached": "The level is not reached before the end time.",
};

export const endingWords = ({ stopped, cycles }: Report) =>
  stopped === "max-cycles" && cycles.length === 1 ? "One solve, with no refinement." : endings[stopped];
