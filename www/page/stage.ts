// The picture of each run, with the controls that all pictures share.

import { html, nothing } from "lit";
import { guard } from "lit/directives/guard.js";
import "../components/field-view.ts";
import type { GoalMove, PlacePick } from "../components/field-view.ts";
import type { Moment } from "../components/results.ts";
import "../components/timeline.ts";
import "../components/view-controls.ts";
import { answerOf, sizeWords } from "../components/words.ts";
import { fieldsOf } from "../render/field.ts";
import type { View } from "../render/view.ts";
import { same } from "../shared/json.ts";
import { drawnQuantity } from "../shared/quantities.ts";
import { colourControls } from "./colour-controls.ts";
import { withGoalAt } from "./edits.ts";
import { explanationOf, help } from "./help.ts";
import { icons } from "./icons.ts";
import { numerics } from "./numerics.ts";
import { peersOf, type Panel } from "./panels.ts";
import { markersOf, pickPlace, setUpControls } from "./set-up.ts";
import type { Drawer } from "./state.ts";
import type { Store } from "./store.ts";

function moveGoal(store: Store, { at, final }: GoalMove): void {
  store.edit(withGoalAt(store.work.problem, at), { gesture: "goal" });
  if (final) store.endGesture();
}

function caption(store: Store, { name, runner, results, snapshot }: Panel, index: number) {
  const unpin = () => store.change({ pinned: store.work.pinned.toSpliced(index - 1, 1) });
  const outcome =
    results && snapshot
      ? html`<b>${answerOf(results.problem, snapshot).value}</b> ${sizeWords(snapshot)}`
      : "";
  const failure = runner.error?.message ?? (results?.report?.stopped === "failed" && results.report.message);
  return html`
    <figcaption>
      <span class="name"><span class="swatch run-${index}"></span>${name}</span>
      ${index > 0 ? html`<button class="quiet square" aria-label="Unpin ${name}" title="Unpin" @click=${unpin}>${icons.close}</button>` : nothing}
      <span class="outcome"
        >${outcome || (runner.running ? "Waiting for its first cycle" : "")}
        ${index > 0 && failure ? failure : ""}</span
      >
    </figcaption>
  `;
}

function picture(store: Store, panels: Panel[], index: number) {
  const panel = panels[index];
  const { runner, results, frame } = panel;
  // A new domain is shown bare until the rest of the problem has been made to fit it.
  const { domain } = store.runs;
  const isNew = index === 0 && store.state.editing && !same(domain?.problem.domain, results?.problem.domain);
  const bare = isNew ? domain?.scene : undefined;
  return html`
    <figure>
      ${panels.length > 1 ? caption(store, panel, index) : nothing}
      <gm-field-view
        .frame=${bare ? undefined : frame}
        .peers=${guard(
          panels.map(({ snapshot }) => snapshot),
          () => peersOf(panel, panels),
        )}
        .scene=${bare ?? (results ? results.scene : runner.preview)}
        .exact=${results?.exact}
        .view=${store.state.view}
        .quantity=${drawnQuantity(results?.problem, store.state.view.species)}
        .markers=${guard([index, store.work, store.state.editing, store.state.edge, store.state.sketch, store.runs.domain, store.edgeFinder.found, store.error], () => (index === 0 ? markersOf(store) : []))}
        .tools=${index === 0}
        .movableGoal=${index === 0 && !store.error && !(store.state.editing && store.state.sketch)}
      ></gm-field-view>
    </figure>
  `;
}

function toolbar(store: Store, { frame, results }: Panel) {
  const drawers: [name: Drawer, label: string, content: () => unknown][] = [
    ["colours", "Colours", () => colourControls(store)],
    ["numerics", "Numerics", () => numerics(store, frame)],
    ["help", "Help", () => help],
  ];
  // A line plot has no colours.
  const offered = drawers.filter(([name]) => name !== "colours" || frame?.dimension !== 1);
  const [open, title, content] = offered.find(([name]) => name === store.state.drawer) ?? [];
  const toggle = ([name, label]: (typeof drawers)[number]) => html`
    <button
      class="quiet"
      aria-expanded=${name === open}
      @click=${() => store.show({ drawer: name === open ? undefined : name })}
    >
      ${label}${icons.down}
    </button>
  `;
  return html`
    <div class="toolbar">
      <gm-view-controls
        .only=${"basics"}
        .problem=${results?.problem}
        .view=${store.state.view}
        .frame=${frame}
      ></gm-view-controls>
      <div class="toggles">${offered.map(toggle)}</div>
    </div>
    ${content ? html`<div class="drawer" role="group" aria-label=${title ?? ""}>${content()}</div>` : nothing}
  `;
}

export function stage(store: Store, panels: Panel[]) {
  const { view, moment } = store.state;
  const [{ results, frame }] = panels;
  const field = fieldsOf(frame).includes(view.field) ? view.field : "solution";
  return html`
    <section
      class="card stage"
      aria-label="Picture"
      @view-change=${({ detail }: CustomEvent<View>) => store.showView(detail)}
      @place-pick=${({ detail }: CustomEvent<PlacePick>) => pickPlace(store, detail)}
      @moment-change=${({ detail }: CustomEvent<Moment>) => store.show({ moment: detail })}
      @goal-move=${({ detail }: CustomEvent<GoalMove>) => moveGoal(store, detail)}
    >
      ${toolbar(store, panels[0])}
      <div class="pictures">${panels.map((_, index) => picture(store, panels, index))}</div>
      ${store.state.editing ? setUpControls(store) : nothing}
      <gm-timeline .results=${results} .moment=${moment}></gm-timeline>
      ${store.state.editing && field === "solution" ? nothing : html`<p class="explanation muted">${explanationOf(field)}</p>`}
    </section>
  `;
}
