// The changes that are at hand without the editor: the goal, the parameters and pinned runs.

import { html, noChange, nothing } from "lit";
import { guard } from "lit/directives/guard.js";
import { live } from "lit/directives/live.js";
import { objectOf, same, textOf, without, withValue, type JsonObject } from "../shared/json.ts";
import { physicsOf } from "../shared/reference.ts";
import "../components/parameters.ts";
import { withParameter, type ParameterChange } from "../components/parameters.ts";
import { goalWords, subjectOf } from "../components/words.ts";
import { firstGoal, goalTypeOf } from "../shared/goals.ts";
import { isFlowAlone } from "../shared/quantities.ts";
import { middleOf } from "./edits.ts";
import { flowGoals } from "./flow-goals.ts";
import { icons } from "./icons.ts";
import { MAX_PINNED } from "./state.ts";
import type { Store } from "./store.ts";

/** A mesh file may name hundreds of boundaries; the editor offers them all. */
const MAX_FLUX_GOALS = 8;

const capitalised = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

const pointReadings: Record<string, string | undefined> = { max: "Peak", first: "Arrival", all: "Dose" };

/** Short enough for a list. The answer's sentence has the coordinates and the formula of the place. */
function goalName(goal: JsonObject, goals?: JsonObject[string]): string {
  if (goals)
    return capitalised(
      Object.entries(objectOf(goals))
        .map(([name, one]) => textOf(objectOf(one).label) || name)
        .join(", "),
    );
  if (goal.label) return textOf(goal.label);
  if (goalTypeOf(goal) === "point") return `${pointReadings[textOf(goal.when)] ?? "Value"} at a point`;
  return capitalised(goalWords(without(goal, "where"))) + (goal.where ? ", in part" : "");
}

/** By name, the problem with each of the usual goals and its own. One that was asked before comes back as it was. */
function goalsOf(store: Store): Map<string, JsonObject> {
  const { problem } = store.work;
  const scene = store.runs.scene;
  const names = store.runs.domain?.description.boundaryNames ?? [];
  // The point of a refused goal may be what is wrong with it.
  const at = (store.error ? undefined : objectOf(problem.goal).at) ?? (scene && middleOf(problem, scene));
  const species = subjectOf(problem, firstGoal(problem))?.key;
  const ofSpecies = species === undefined ? undefined : { of: species };
  const points: JsonObject[] = at ? [{ type: "point", at, ...ofSpecies }] : [];
  const ofU: JsonObject[] = [
    { type: "integral", of: species ?? Object.keys(objectOf(problem.species))[0] ?? "u" },
    ...points,
    ...(problem.time ? points.flatMap((point) => ["max", "all"].map((when) => ({ ...point, when }))) : []),
    ...(problem.flow ? [] : [{ type: "l2-error" }]),
    ...names.slice(0, MAX_FLUX_GOALS).map((on) => ({ type: "flux", on, ...ofSpecies })),
  ];
  const usual = [...(isFlowAlone(problem) ? [] : ofU), ...flowGoals(problem, names)];
  const physics = physicsOf(problem);
  const earlier = store.state.work.past
    .map((work) => work.problem)
    .filter((one) => same(physicsOf(one), physics));
  // A tolerance is in the units of its goal, and another goal might never meet it.
  const stop = objectOf(problem.stop).tolerance === undefined ? problem.stop : undefined;
  const asked: Partial<JsonObject>[] = [...usual.map((goal) => ({ goal, stop })), ...earlier, problem];
  return new Map(
    asked.map(({ goal, goals, stop }) => [
      goalName(objectOf(goal), goals),
      withValue(withValue(withValue(problem, ["goal"], goal), ["goals"], goals), ["stop"], stop),
    ]),
  );
}

export function goalChoice(store: Store) {
  const { work, runs } = store;
  return guard([work, runs.domain, runs.scene, store.error], () => {
    const goals = goalsOf(store);
    const current = goalName(objectOf(work.problem.goal), work.problem.goals);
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

export function sliders(store: Store) {
  const description = store.runs.accepted?.description;
  if (!description) return nothing;
  const slide = ({ detail: { name, value, final } }: CustomEvent<ParameterChange>) => {
    store.edit(withParameter(store.work.problem, name, value), { gesture: `parameters.${name}` });
    if (final) store.endGesture();
  };
  // During a drag, the problem has newer values than the solver's description of it.
  const settled = store.runs.accepted?.problem === store.work.problem;
  return html`
    <gm-parameters
      .sliders=${settled ? description.sliders : noChange}
      @parameter-change=${slide}
    ></gm-parameters>
  `;
}

export function pinControls(store: Store) {
  const { problem, pinned } = store.work;
  const full = pinned.length >= MAX_PINNED;
  return html`
    <div class="buttons">
      <button
        ?disabled=${!store.runs.accepted || store.error !== undefined || full}
        title=${full ? `At most ${MAX_PINNED} runs can be pinned` : "Keep this run in view while you change something"}
        @click=${() => store.change({ pinned: [...pinned, problem] })}
      >
        ${icons.pin}Pin run
      </button>
      ${pinned.length > 0 ? html`<button @click=${() => store.change({ pinned: [] })}>${icons.close}Unpin all</button>` : nothing}
    </div>
  `;
}
