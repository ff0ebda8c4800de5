// The answer of a run, as lines of text.

import { formatError, formatInterval, formatNumber } from "../shared/numbers";
import type { Cycle, Report } from "../solver/types";

type Goal = NonNullable<Cycle["goals"]>[string];

function goalLine(name: string, own: Goal | Cycle): string {
  const { goal, nearest, time, errorBar } = own;
  const when = typeof time === "number" ? ` at t = ${formatNumber(time, 5)}` : "";
  if (goal !== null) return `${name}: ${formatInterval(goal, errorBar)}${when}`;
  if (typeof nearest === "number")
    return `${name}: not reached; nearest ${formatInterval(nearest, errorBar)}${when}`;
  return `${name === "goal" ? "" : `${name}: `}L² error: ${formatError(own)}`;
}

/** Terms that are zero are left out. */
function balanceLine({ stored, boundaries, residual, ...inside }: NonNullable<Report["balance"]>): string {
  const terms = [["stored", stored] as const, ...Object.entries(boundaries), ...Object.entries(inside)]
    .filter(([, amount]) => amount)
    .map(([name, amount]) => `${name} ${formatNumber(amount, 6)}`);
  return [...terms, `residual ${formatNumber(residual, 2)}`].join(", ");
}

export function answerLines(report: Report): string[] {
  const last = report.cycles.at(-1);
  const goals: [string, Goal | Cycle][] = last ? Object.entries(last.goals ?? { goal: last }) : [];
  const fields: [string, Pick<Report, "probes" | "balance">][] = report.species
    ? Object.entries(report.species).map(([name, own]) => [` of ${name}`, own])
    : [["", report]];
  return [
    ...(last ? [""] : []),
    ...fields.flatMap(([of, { balance }]) => (balance ? [`balance${of}: ${balanceLine(balance)}`] : [])),
    ...goals.map(([name, own]) => goalLine(name, own)),
    ...fields
      .filter(([, { probes }]) => probes.length > 0)
      .map(([of, { probes }]) => `probes${of}: ${probes.map((value) => value.toPrecision(9)).join(" ")}`),
    `stopped: ${report.stopped}`,
  ];
}
