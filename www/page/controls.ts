// The changes that are at hand without the editor: the goal, the parameters, stretched cells and comparisons.

import { html, noChange, nothing } from "lit";
import { guard } from "lit/directives/guard.js";
import { live } from "lit/directives/live.js";
import { objectOf, same, withValue, type JsonObject } from "../shared/json.ts";
import { physicsOf } from "../shared/reference.ts";
import "../components/parameters.ts";
import { withParameter, type ParameterChange } from "../components/parameters.ts";
import { latest } from "../components/results.ts";
import { goalTypeOf, goalWords } from "../components/words.ts";
import { arrange, comparisonsFor, refinementComparison, type Comparison } from "./comparison.ts";
import { middleOf, withMethod } from "./edits.ts";
import { icons } from "./icons.ts";
import { MAX_PINNED } from "./state.ts";
import type { Store } from "./store.ts";

/** A mesh file may name hundreds of boundaries; the editor offers them all. */
const MAX_FLUX_GOALS = 8;

const capitalised = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

const goalName = (goal: JsonObject) =>
  goalTypeOf(goal) === "point" ? "Value at a point" : capitalised(goalWords(goal));

/** By name, the problem with each of the usual goals and its own. One that was asked before comes back as it was. */
function goalsOf(store: Store): Map<string, JsonObject> {
  const { problem } = store.work;
  const scene = store.runs.current.results?.scene;
  const boundaries = store.runs.accepted?.description.boundaryNames.slice(0, MAX_FLUX_GOALS) ?? [];
  const usual: JsonObject[] = [
    { type: "integral", of: "u" },
    ...(scene ? [{ type: "point", at: middleOf(problem, scene) }] : []),
    { type: "l2-error" },
    ...boundaries.map((on) => ({ type: "flux", on })),
  ];
  const physics = physicsOf(problem);
  const earlier = store.state.work.past
    .map((work) => work.problem)
    .filter((one) => same(physicsOf(one), physics));
  // A tolerance is in the units of its goal, and another goal might never meet it.
  const stop = objectOf(problem.stop).tolerance === undefined ? problem.stop : undefined;
  const asked: Partial<JsonObject>[] = [...usual.map((goal) => ({ goal, stop })), ...earlier, problem];
  return new Map(
    asked.map(({ goal, stop }) => [
      goalName(objectOf(goal)),
      withValue(withValue(problem, ["goal"], goal), ["stop"], stop),
    ]),
  );
}

export function goalChoice(store: Store) {
  const { work, runs } = store;
  return guard([work, runs.accepted, runs.current.results?.scene], () => {
    const goals = goalsOf(store);
    const current = goalName(objectOf(work.problem.goal));
    const choose = (event: Event) =>
      store.edit([...goals.values()][(event.target as HTMLSelectElement).selectedIndex]);
    return html`
      <div class="goal">
        <label for="goal">Goal</label>
        <select id="goal" @change=${choose}>
          ${[...goals.keys()].map((name) => html`<option .selected=${live(name === current)}>${name}</option>`)}
        </select>
      </div>
    `;
  });
}

export function problemControls(store: Store) {
  const description = store.runs.accepted?.description;
  if (!description) return nothing;
  const slide = ({ detail: { name, value, final } }: CustomEvent<ParameterChange>) => {
    store.edit(withParameter(store.work.problem, name, value), { gesture: `parameters.${name}` });
    if (final) store.endGesture();
  };
  const refine = objectOf(store.work.problem.method).refine ?? description.method.refine;
  const stretched = refine === "anisotropic";
  const stretch = () =>
    store.edit(withMethod(store.work.problem, { refine: stretched ? "goal" : "anisotropic" }));
  // During a drag, the problem has newer values than the solver's description of it.
  const settled = store.runs.accepted?.problem === store.work.problem;
  return html`
    <gm-parameters
      ?hidden=${description.sliders.length === 0}
      .sliders=${settled ? description.sliders : noChange}
      @parameter-change=${slide}
    ></gm-parameters>
    ${
      description.dimension === 2
        ? html`<label class="switch"
            >Stretch cells along layers<input
              type="checkbox"
              role="switch"
              .checked=${live(stretched)}
              @change=${stretch}
          /></label>`
        : nothing
    }
  `;
}

export function compareControls(store: Store) {
  const { problem, pinned } = store.work;
  const description = store.runs.accepted?.description;
  if (!description) return nothing;
  const context = { problem, dimension: description.dimension, steady: description.steady };
  const compare = (comparison: Comparison) => {
    store.change({ ...arrange(comparison, context), text: null });
    store.show({ moment: latest });
  };
  const offered = comparisonsFor(context).filter((comparison) => comparison !== refinementComparison);
  const refused = store.error !== undefined;
  const full = pinned.length >= MAX_PINNED;
  return html`
    <div class="buttons">
      <button
        ?disabled=${refused}
        title="Goal-oriented, residual and uniform, side by side"
        @click=${() => compare(refinementComparison)}
      >
        ${icons.columns}Compare refinement
      </button>
      <button
        ?disabled=${refused || full}
        title=${full ? `At most ${MAX_PINNED} runs can be pinned` : "Keep this run in view while you change something"}
        @click=${() => store.change({ pinned: [...pinned, problem] })}
      >
        ${icons.pin}Pin run
      </button>
      ${pinned.length > 0 ? html`<button @click=${() => store.change({ pinned: [] })}>${icons.close}Unpin all</button>` : nothing}
    </div>
    <details class="more">
      <summary>More comparisons</summary>
      <ul>
        ${offered.map((comparison) => html`<li><button class="quiet" ?disabled=${refused} @click=${() => compare(comparison)}>${comparison.title}</button></li>`)}
      </ul>
    </details>
  `;
}
