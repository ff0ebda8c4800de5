// What a run gives beside its first goal: further goals, curves, values at probes and the mass balance.

import { css, html, nothing } from "lit";
import { fieldCurves, goalCurve, plotOfCurves, type Curves } from "../charts/curves.ts";
import "../components/charts.ts";
import type { Results } from "../components/results.ts";
import { goalTypeOf } from "../components/words.ts";
import { firstGoal } from "../shared/goals.ts";
import { listOf, objectOf, textOf, valueAt, type JsonObject } from "../shared/json.ts";
import { formatInterval, formatNumber } from "../shared/numbers.ts";
import type { Report, Snapshot } from "../solver/types.ts";
import { curvesCsv, download, fileStem } from "./exports.ts";
import { icons } from "./icons.ts";

/** By its `label` and `unit`, where it has them: "Nitrate (mg/l)". */
export function quantityName({ label, unit }: JsonObject, plainName: string): string {
  return (textOf(label) || plainName) + (unit ? ` (${textOf(unit)})` : "");
}

/** The goals after the first, each with its bar. */
export function furtherGoals({ problem }: Results, { cycle }: Snapshot) {
  const goals = Object.entries(cycle.goals ?? {}).slice(1);
  if (goals.length === 0) return nothing;
  const row = ([name, { goal, estimate, errorBar, nearest }]: (typeof goals)[number]) => {
    const unknown =
      typeof nearest === "number" ? "not reached" : `about ${formatNumber(Math.abs(estimate), 2)}`;
    return html`<dt>${quantityName(objectOf(valueAt(problem, ["goals", name])), name)}</dt>
      <dd><b>${goal === null ? unknown : formatInterval(goal, errorBar)}</b></dd>`;
  };
  return html`<dl class="figures">${goals.map(row)}</dl>`;
}

function unknownsOf(problem: JsonObject, report: Report) {
  const species = Object.entries(report.species ?? {});
  if (species.length === 0) return [{ key: undefined, name: quantityName(problem, "u"), result: report }];
  return species.map(([key, result]) => ({
    key,
    name: quantityName({ unit: problem.unit ?? null, ...objectOf(valueAt(problem, ["species", key])) }, key),
    result,
  }));
}

const probePlaces = (problem: JsonObject) =>
  listOf(problem.probes).map((point) => `(${[point].flat().map(textOf).join(", ")})`);

function goalCurveOf(problem: JsonObject, report: Report): Curves[] {
  const goal = firstGoal(problem);
  const of = textOf(goal.of) || (Object.keys(objectOf(problem.species))[0] ?? "u");
  const atPoint = `${of === "u" ? quantityName(problem, "u") : of} at the goal's point`;
  const titles: Record<string, string> = { point: atPoint, flux: "Flux", mean: `Mean of ${of}` };
  const title = titles[goalTypeOf(goal)] ?? `Integral of ${of}`;
  return goalCurve(report, title, goalTypeOf(goal) === "point" ? of : title.split(" ")[0].toLowerCase());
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
  const [curve] = results?.report && hasLeadingCurve(problem) ? goalCurveOf(problem, results.report) : [];
  return curve
    ? html`<section class="card" aria-label="The goal over time">${figure(curve)}</section>`
    : nothing;
}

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
      <dl class="figures">
        ${rows.map(
          ([label, amount]) =>
            html`<dt>${label}</dt>
              <dd>${formatNumber(amount, 4)}</dd>`,
        )}
      </dl>
      <p class="remark muted">
        ${steady ? "Gains in a unit of time" : "Gains over the whole run"}; a loss is negative.
      </p>
    </div>
  `;
}

export function readings(results: Results | undefined) {
  const report = results?.report;
  if (!report) return nothing;
  const problem = objectOf(results.problem);
  const unknowns = unknownsOf(problem, report);
  const curves = [
    ...(hasLeadingCurve(problem) ? [] : goalCurveOf(problem, report)),
    ...unknowns.flatMap(({ name, result }) => fieldCurves(result, name, probePlaces(problem))),
  ];
  if (curves.length === 0 && !report.balance) return nothing;
  return html`
    <section class="card readings" aria-labelledby="readings">
      <h2 id="readings">Further results <span class="muted">These have no error bar.</span></h2>
      ${curves.map(figure)}
      ${unknowns.map(({ key, result }) => balanceTable(key, result.balance, problem.time === undefined))}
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
