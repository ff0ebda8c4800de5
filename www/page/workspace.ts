// The Solve screen: one picture, one answer, and what changes them.

import { html, nothing } from "lit";
import { guard } from "lit/directives/guard.js";
import { plotOf } from "../charts/plots.ts";
import "../components/answer.ts";
import "../components/charts.ts";
import "../components/cycle-table.ts";
import { textOf } from "../shared/json.ts";
import { latest } from "../components/results.ts";
import "../components/run-controls.ts";
import { endingWords } from "../components/words.ts";
import { goalChoice, pinControls, sliders } from "./controls.ts";
import "./editor/editor.ts";
import { glance } from "./glance.ts";
import { icons } from "./icons.ts";
import { inFormWords } from "./limits.ts";
import { chartOptionsOf, chartRunsOf, panelsOf, type Panel } from "./panels.ts";
import { furtherGoals, leadingCurve, readings } from "./readings.ts";
import { stage } from "./stage.ts";
import type { Store } from "./store.ts";
import { isOpening, welcome } from "./welcome.ts";

const furtherCharts = ["effectivity", "variation", "steps", "sizes"];

/** What the charts depend on; the page is also drawn for progress and for each turn of the camera. */
const chartInputs = (panels: Panel[]) =>
  panels.flatMap(({ name, results, snapshot }) => [name, results, snapshot]);

const paperLink = html`<a href="#problem=hump">Run it as published</a>`;

function heading(store: Store, panel: Panel) {
  const { title, notes } = store.work.problem;
  const { editing } = store.state;
  return html`
    <div class="heading">
      <h1>${textOf(title) || "Untitled problem"}</h1>
      <button id="edit" aria-expanded=${editing} @click=${() => store.show({ editing: !editing })}>
        ${icons.edit}Edit
      </button>
      ${glance(store, panel)}
    </div>
    ${notes ? html`<p class="notes muted">${textOf(notes)} ${isOpening(store.work.problem) ? paperLink : nothing}</p>` : nothing}
  `;
}

function fault(store: Store) {
  const { error } = store;
  if (!error) return nothing;
  const mendable = error.field !== null && !store.state.editing;
  return html`
    <div class="fault">
      <p>${inFormWords(error.message)}</p>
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
        .reword=${inFormWords}
        .outdated=${runner.outdated || store.error !== undefined}
      ></gm-answer>
      ${results && snapshot && !runner.outdated && !store.error ? furtherGoals(results, snapshot) : nothing}
      <div class="actions">
        <gm-run-controls
          .running=${busy !== undefined}
          .progress=${busy?.progress}
          .again=${results?.report !== undefined}
          @run-start=${start}
          @run-stop=${() => store.runs.stop()}
        ></gm-run-controls>
        ${pinControls(store)}
      </div>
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

function convergence(store: Store, panels: Panel[]) {
  if (plotOf("convergence", chartRunsOf(panels))) return charts(store, panels, ["convergence"]);
  return html`<p class="muted">The estimate of the error is exactly zero, so there is no error to chart.</p>`;
}

function details(store: Store, panels: Panel[]) {
  const table = ({ name, results, snapshot }: Panel, index: number) => html`
    ${panels.length > 1 ? html`<h3><span class="swatch run-${index}"></span>${name}</h3>` : nothing}
    <gm-cycle-table
      .cycles=${results?.snapshots.map(({ cycle }) => cycle) ?? []}
      .selected=${index === 0 ? snapshot?.cycle.cycle : undefined}
    ></gm-cycle-table>
    ${index > 0 && results?.report ? html`<p class="remark muted">${endingWords(results.report)}</p>` : nothing}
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
  const [{ results }] = panels;
  const welcoming = isOpening(store.work.problem) && !editing;
  return html`
    <div
      class="workspace ${welcoming ? "welcoming" : ""} ${editing ? "editing" : ""} ${panels.length > 2 ? "crowded" : ""}"
    >
      ${welcoming ? welcome : nothing} ${heading(store, panels[0])} ${editing ? editor(store) : nothing}
      ${stage(store, panels)}
      <div class="side">
        ${answer(store, panels[0])}
        <section
          class="card controls"
          aria-label="Parameters"
          ?hidden=${!store.runs.accepted?.description.sliders.length}
        >
          ${sliders(store)}
        </section>
        ${guard([results], () => leadingCurve(results))}
        <section class="card convergence" aria-label="Convergence" ?hidden=${!solved}>
          ${convergence(store, panels)}
        </section>
      </div>
      ${guard([results], () => readings(results))} ${solved ? details(store, panels) : nothing}
    </div>
  `;
}
