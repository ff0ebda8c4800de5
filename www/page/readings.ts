// What a run gives beside its first goal: further goals, curves, values at probes and the mass balance.

import { css, html, nothing } from "lit";
import { fieldCurves, goalCurve, plotOfCurves, type Curves } from "../charts/curves.ts";
import "../components/charts.ts";
import type { Results } from "../components/results.ts";
import { goalUnit, peaksAtEnd, subjectOf } from "../components/words.ts";
import { firstGoal, goalTypeOf } from "../shared/goals.ts";
import { listOf, objectOf, textOf, valueAt, type JsonObject } from "../shared/json.ts";
import { formatError, formatInterval, formatNumber } from "../shared/numbers.ts";
import { unknownsOf, withUnit } from "../shared/quantities.ts";
import type { Report, Snapshot } from "../solver/types.ts";
import { curvesCsv, download, fileStem } from "./exports.ts";
import { icons } from "./icons.ts";

/** The goals after the first, each with its bar. */
export function furtherGoals({ problem }: Results, snapshot: Snapshot) {
  const goals = Object.entries(snapshot.cycle.goals ?? {}).slice(1);
  if (goals.length === 0) return nothing;
  const row = ([name, result]: (typeof goals)[number]) => {
    const own = objectOf(valueAt(problem, ["goals", name]));
    const { goal, errorBar, nearest, time } = result;
    const unknown = typeof nearest === "number" ? "not reached" : formatError(result);
    const when = (at: number) =>
      peaksAtEnd(at, snapshot) ? ", still rising at the end time" : `, near t = ${formatNumber(at, 4)}`;
    return html`<dt>${textOf(own.label) || name}${own.when === "max" && time !== null ? when(time) : ""}</dt>
      <dd>
        <b>${goal === null ? unknown : `${formatInterval(goal, errorBar)} ${goalUnit(problem, own)}`}</b>
      </dd>`;
  };
  return html`<dl class="figures">${goals.map(row)}</dl>`;
}

const resultsOf = (problem: JsonObject, report: Report) =>
  unknownsOf(problem).map((unknown) => ({
    ...unknown,
    result: report.species?.[unknown.key ?? ""] ?? report,
  }));

const probePlaces = (problem: JsonObject) =>
  listOf(problem.probes).map((point) => `(${[point].flat().map(textOf).join(", ")})`);

function goalCurveOf(problem: JsonObject, report: Report): Curves[] {
  const goal = firstGoal(problem);
  const { name, unit } = subjectOf(problem, goal) ?? { name: textOf(goal.of), unit: "" };
  const type = goalTypeOf(goal);
  // The goal's own unit is that of a time or a dose in these cases, and not the curve's.
  const own = goal.when === "first" || goal.when === "all" ? "" : textOf(goal.unit);
  if (type === "point")
    return goalCurve(report, `${name} at the goal's point`, withUnit({ name, unit: own || unit }));
  if (type === "discharge" || type === "force") return [];
  const kind = type === "flux" ? "Flux" : type === "mean" ? "Mean" : "Integral";
  return goalCurve(
    report,
    `${kind} of ${name}`,
    withUnit({ name: kind.toLowerCase(), unit: own || (type === "mean" ? unit : "") }),
  );
}

/** A breakthrough curve is part of the answer, and stands beside it. */
const hasLeadingCurve = (problem: JsonObject) => ["point", "flux"].includes(goalTypeOf(firstGoal(problem)));

function figure(curves: Curves) {
  const plot = plotOfCurves(curves);
  if (!plot) return nothing;
  const save = () => download(`${fileStem(curves.title)}.csv`, new Blob([curvesCsv(curves)]));
  return html`
    <div class="curve">
      <gm-charts .given=${[plot]}></gm-charts>
      <button class="quiet" aria-label="CSV of ${curves.title}" @click=${save}>${icons.save}CSV</button>
    </div>
  `;
}

export function leadingCurve(results: Results | undefined) {
  const problem = objectOf(results?.problem);
  const { time, goal } = results?.report?.cycles.at(-1) ?? {};
  const peak = time !== undefined && typeof goal === "number" ? { x: time, y: goal } : undefined;
  const [curve] = results?.report && hasLeadingCurve(problem) ? goalCurveOf(problem, results.report) : [];
  return curve
    ? html`<section class="card" aria-label="The goal over time">${figure({ ...curve, peak })}</section>`
    : nothing;
}

const figures = (rows: [label: string, amount: number][], digits: number) =>
  html`<dl class="figures">
    ${rows.map(
      ([label, amount]) =>
        html`<dt>${label}</dt>
          <dd>${formatNumber(amount, digits)}</dd>`,
    )}
  </dl>`;

function balanceTable(species: string | undefined, balance: Report["balance"], steady: boolean) {
  if (!balance) return nothing;
  const gains: [string, number][] = [
    ...Object.entries(balance.boundaries).map(([on, gain]): [string, number] => [`Through ${on}`, gain]),
    ["From sources", balance.sources],
    ["From decay and reactions", balance.reactions],
    ["From the flow's divergence", balance.divergence ?? 0],
  ];
  // A gain that is only rounding noise gets no row.
  const largest = Math.max(...gains.map(([, gain]) => Math.abs(gain)));
  const rows: [string, number][] = [
    ...gains.filter(([, gain]) => Math.abs(gain) > 1e-12 * largest),
    ...(steady ? [] : [["Stored", balance.stored] as [string, number]]),
    ["Not accounted for", balance.residual],
  ];
  return html`
    <div>
      <h3>Balance${species && ` of ${species}`}</h3>
      ${figures(rows, 4)}
      <p class="remark muted">
        ${steady ? "Gains in a unit of time" : "Gains over the whole run"}; a loss is negative.
      </p>
    </div>
  `;
}

type UnknownResult = ReturnType<typeof resultsOf>[number];

function probeTable({ name, unit, result }: UnknownResult, places: string[], steady: boolean) {
  if (result.probes.length === 0) return nothing;
  return html`
    <div>
      <h3>${withUnit({ name, unit })} at the probes${steady ? "" : ", at the end time"}</h3>
      ${figures(
        result.probes.map((value, index) => [places[index], value]),
        6,
      )}
    </div>
  `;
}

export function readings(results: Results | undefined) {
  const report = results?.report;
  if (!report) return nothing;
  const problem = objectOf(results.problem);
  const [unknowns, places, steady] = [
    resultsOf(problem, report),
    probePlaces(problem),
    problem.time === undefined,
  ];
  const curves = [
    ...(hasLeadingCurve(problem) ? [] : goalCurveOf(problem, report)),
    ...unknowns.flatMap((one) => fieldCurves(one.result, withUnit(one), places)),
  ];
  if (curves.length === 0 && !report.balance) return nothing;
  return html`
    <section class="card readings" aria-labelledby="readings">
      <h2 id="readings">Further results <span class="muted">These have no error bar.</span></h2>
      ${curves.map(figure)} ${unknowns.map((one) => probeTable(one, places, steady))}
      ${unknowns.map(({ key, name, result }) => balanceTable(key && name, result.balance, steady))}
    </section>
  `;
}

export const readingsStyles = css`
  .readings {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(min(22em, 100%), 1fr));
    align-items: start;
    gap: 0.8em 2.5em;
    order: 1;
  }
  .readings h2,
  .workspace:not(.editing) .readings {
    grid-column: 1 / -1;
  }
  .readings h2 {
    font-size: 1.1em;
    font-weight: 650;
  }
  .readings h2 span {
    margin-left: 0.6em;
    font-size: 0.8em;
    font-weight: 400;
  }
  .readings h3 {
    margin: 0 0 0.4em;
    font-size: 13px;
    font-weight: 600;
    overflow-wrap: anywhere;
  }
  .curve button {
    display: flex;
    margin: -0.6em -0.4em -0.4em auto;
    font-size: 0.8em;
  }
  .figures {
    display: grid;
    grid-template-columns: 1fr auto;
    gap: 0.15em 1em;
    margin: 0;
    font-size: 0.9em;
    overflow-wrap: anywhere;
  }
  .figures dd {
    margin: 0;
    font-variant-numeric: tabular-nums;
    text-align: right;
  }
`;
