// The picture of each run, with the controls that all pictures share.

import { html, nothing } from "lit";
import { guard } from "lit/directives/guard.js";
import "../components/field-view.ts";
import type { GoalMove } from "../components/field-view.ts";
import type { Moment } from "../components/results.ts";
import "../components/timeline.ts";
import "../components/view-controls.ts";
import { answerOf, sizeWords } from "../components/words.ts";
import { fieldsOf } from "../render/field.ts";
import type { FieldName, View } from "../render/view.ts";
import { withGoalAt } from "./edits.ts";
import { icons } from "./icons.ts";
import { peersOf, type Panel } from "./panels.ts";
import type { Store } from "./store.ts";

/** What each field shows, and the lesson that says more. */
const explanations: Record<FieldName, [text: string, lesson: string]> = {
  solution: [
    "Each cycle solves for u, estimates the error in the goal, and refines where that error arises.",
    "goals",
  ],
  dual: ["What matters for the goal: how much a small source at each place would change it.", "dual"],
  indicators: [
    "What each cell adds to the error in the goal, with its sign. Large ones are refined next.",
    "dual",
  ],
  size: ["The width of each cell across its thinnest direction.", "stretched-cells"],
  error: [
    "The exact solution minus the computed one. It may stay large where it does not affect the goal.",
    "trust",
  ],
};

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
  return html`
    <figure>
      ${panels.length > 1 ? caption(store, panel, index) : nothing}
      <gm-field-view
        .frame=${frame}
        .peers=${guard(
          panels.map(({ snapshot }) => snapshot),
          () => peersOf(panel, panels),
        )}
        .scene=${results ? results.scene : runner.preview}
        .exact=${results?.exact}
        .view=${store.state.view}
        .tools=${index === 0}
        .movableGoal=${index === 0 && !store.error}
      ></gm-field-view>
    </figure>
  `;
}

export function stage(store: Store, panels: Panel[]) {
  const { view, moment } = store.state;
  const [{ results, frame }] = panels;
  const [explanation, lesson] = explanations[fieldsOf(frame).includes(view.field) ? view.field : "solution"];
  return html`
    <section
      class="card stage"
      aria-label="Picture"
      @view-change=${({ detail }: CustomEvent<View>) => store.show({ view: detail })}
      @moment-change=${({ detail }: CustomEvent<Moment>) => store.show({ moment: detail })}
      @goal-move=${({ detail }: CustomEvent<GoalMove>) => moveGoal(store, detail)}
    >
      <gm-view-controls .view=${view} .frame=${frame}></gm-view-controls>

      <div class="pictures">${panels.map((_, index) => picture(store, panels, index))}</div>
      <gm-timeline .results=${results} .moment=${moment}></gm-timeline>
      <p class="explanation muted">${explanation} <a href="#lesson=${lesson}">See the lesson</a></p>
    </section>
  `;
}
