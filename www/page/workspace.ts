// The Solve screen: one picture, one answer, and what changes them.

import { html, nothing } from "lit";
import { guard } from "lit/directives/guard.js";
import "../components/answer.ts";
import "../components/charts.ts";
import "../components/cycle-table.ts";
import { textOf } from "../shared/json.ts";
import { formatNumber } from "../shared/numbers.ts";
import { latest } from "../components/results.ts";
import "../components/run-controls.ts";
import { answerOf, endingWords } from "../components/words.ts";
import { compareControls, goalChoice, problemControls } from "./controls.ts";
import "./editor/editor.ts";
import { icons } from "./icons.ts";
import { chartOptionsOf, chartRunsOf, panelsOf, type Panel } from "./panels.ts";
import { stage } from "./stage.ts";
import type { Store } from "./store.ts";

const furtherCharts = ["effectivity", "variation", "steps", "sizes"];

/** What the charts depend on; the page is also drawn for progress and for each turn of the camera. */
const chartInputs = (panels: Panel[]) =>
  panels.flatMap(({ name, results, snapshot }) => [name, results, snapshot]);

function heading(store: Store) {
  const { title, notes } = store.work.problem;
  const { editing } = store.state;
  return html`
    <div class="heading">
      <h1>${textOf(title) || "Untitled problem"}</h1>
      <button id="edit" aria-expanded=${editing} @click=${() => store.show({ editing: !editing })}>
        ${icons.edit}Edit
      </button>
    </div>
    ${notes ? html`<p class="notes muted">${textOf(notes)}</p>` : nothing}
  `;
}

/** The answer once more, for a screen so narrow that its card lies out of sight. */
function glance(store: Store, { runner, results, snapshot }: Panel) {
  const current = results && snapshot && !runner.outdated && !store.error;
  const { subject, value } = current
    ? answerOf(results.problem, snapshot)
    : { subject: runner.running ? "Solving…" : "", value: "" };
  return html`<p class="glance" aria-hidden="true">
    ${store.error ? "This problem has a fault; see below." : subject} <b>${value}</b>
  </p>`;
}

function fault(store: Store) {
  const { error } = store;
  if (!error) return nothing;
  const mendable = error.field !== null && !store.state.editing;
  return html`
    <div class="fault">
      <p>${error.message}</p>
      ${mendable ? html`<button @click=${() => store.show({ editing: true })}>Show in the editor</button>` : nothing}
    </div>
  `;
}

function answer(store: Store, { runner, results, snapshot }: Panel) {
  const busy = store.runs.all.find(({ running }) => running);
  const start = () => {
    store.show({ moment: latest });
    store.runs.start();
  };
  return html`
    <section class="card answer" aria-label="Answer">
      ${goalChoice(store)}
      <div role="alert">${fault(store)}</div>
      <gm-answer
        .results=${results}
        .snapshot=${snapshot}
        .outdated=${runner.outdated || store.error !== undefined}
      ></gm-answer>
      <gm-run-controls
        .running=${busy !== undefined}
        .progress=${busy?.progress}
        .again=${results?.report !== undefined}
        @run-start=${start}
        @run-stop=${() => store.runs.stop()}
      ></gm-run-controls>
    </section>
  `;
}

function charts(store: Store, panels: Panel[], kinds: string[]) {
  const { published, tolerance } = chartOptionsOf(panels, store.runs.accepted?.description);
  return guard(
    [tolerance, ...chartInputs(panels)],
    () =>
      html`<gm-charts
        .runs=${chartRunsOf(panels)}
        .kinds=${kinds}
        .published=${published}
        .tolerance=${tolerance}
      ></gm-charts>`,
  );
}

function probes({ results }: Panel) {
  const points = results?.problem.probes;
  const values = results?.report?.probes ?? [];
  if (!Array.isArray(points) || values.length === 0) return nothing;
  const lines = values.map(
    (value, index) => `u(${[points[index]].flat().map(textOf).join(", ")}) = ${formatNumber(value, 6)}`,
  );
  return html`<p class="remark">Probes, which have no error bar: ${lines.join("; ")}</p>`;
}

function details(store: Store, panels: Panel[]) {
  const table = ({ name, results, snapshot }: Panel, index: number) => html`
    ${panels.length > 1 ? html`<h3><span class="swatch run-${index}"></span>${name}</h3>` : nothing}
    <gm-cycle-table
      .cycles=${results?.snapshots.map(({ cycle }) => cycle) ?? []}
      .selected=${index === 0 ? snapshot?.cycle.cycle : undefined}
    ></gm-cycle-table>
    ${index > 0 && results?.report ? html`<p class="remark muted">${endingWords(results.report)}</p>` : nothing}
    ${probes(panels[index])}
  `;
  const select = ({ detail }: CustomEvent<number>) => {
    const newest = panels[0].results?.snapshots.at(-1)?.cycle.cycle;
    store.show({ moment: { ...store.state.moment, cycle: detail === newest ? null : detail } });
  };
  return html`
    <section class="card details" aria-labelledby="details" @cycle-select=${select}>
      <h2 id="details">Cycle by cycle</h2>
      ${charts(store, panels, furtherCharts)}
      <div class="tables">
        ${guard(chartInputs(panels), () => panels.map(table))}
        <p class="remark muted">${store.runs.accepted?.description.notes.join(" ")}</p>
      </div>
    </section>
  `;
}

function editor(store: Store) {
  const close = (event: Event) => {
    const root = (event.currentTarget as Element).getRootNode() as ShadowRoot;
    store.show({ editing: false });
    root.getElementById("edit")?.focus();
  };
  return html`<gm-editor
    class="card"
    .store=${store}
    .work=${store.work}
    .accepted=${store.runs.accepted}
    .error=${store.error}
    @editor-close=${close}
  ></gm-editor>`;
}

export function workspace(store: Store) {
  const { editing, moment } = store.state;
  const panels = panelsOf(store.runs.all, moment);
  const solved = panels.some(({ results }) => results);
  return html`
    <div class="workspace ${editing ? "editing" : ""} ${panels.length > 2 ? "crowded" : ""}">
      ${heading(store)} ${glance(store, panels[0])} ${editing ? editor(store) : nothing}
      ${stage(store, panels)}
      <div class="side">
        ${answer(store, panels[0])}
        <section class="card convergence" aria-label="Convergence" ?hidden=${!solved}>
          ${charts(store, panels, ["convergence"])}
        </section>
        <section class="card controls" aria-label="Change and compare">
          ${problemControls(store)} ${compareControls(store)}
        </section>
      </div>
      ${solved ? details(store, panels) : nothing}
    </div>
  `;
}
