// The form's sections for the goals, and for the probes and lines that are reported beside them.

import { html, nothing } from "lit";
import { goalUnit } from "../../components/words.ts";
import { goalPaths, goalTypeOf } from "../../shared/goals.ts";
import {
  listOf,
  objectOf,
  without,
  withValue,
  type Json,
  type JsonObject,
  type Path,
} from "../../shared/json.ts";
import { isFlowAlone } from "../../shared/quantities.ts";
import type { Choice } from "../method-choices.ts";
import { flowGoals } from "../flow-goals.ts";
import { icons } from "../icons.ts";
import type { Form } from "./form.ts";
import { plainText, points } from "./typed.ts";

const goalTypes: Choice[] = [
  ["integral", "An integral"],
  ["mean", "A mean"],
  ["point", "The value at a point"],
  ["flux", "The flux through a boundary"],
  ["l2-error", "The L² error"],
  ["discharge", "The discharge through a boundary"],
  ["force", "The flow's force on a boundary"],
];

function goalTypesFor({ problem }: Form): Choice[] {
  const ofFlow = flowGoals(problem, []).map(({ type }) => type);
  const possible: Record<string, boolean | undefined> = {
    flux: !isFlowAlone(problem),
    "l2-error": problem.flow === undefined,
    discharge: ofFlow.includes("discharge"),
    force: ofFlow.includes("force"),
  };
  return goalTypes.filter(([type]) => possible[type] ?? true);
}

const times: Choice[] = [
  ["end", "At the end time"],
  ["max", "At its peak"],
  ["first", "When it first reaches a level"],
  ["all", "Integrated over time"],
];

const sources: Choice[] = [
  ["exact", "The exact solution"],
  ["enriched", "A solution of higher order"],
];

/** Keeps the old goal's time, which the L² error cannot have if it is a peak or an arrival. */
function newGoal(form: Form, { when, reaches }: JsonObject, type: string | number): JsonObject {
  const ofFlow = flowGoals(form.problem, form.description?.boundaryNames ?? []).find(
    (goal) => goal.type === type,
  );
  if (ofFlow) return ofFlow;
  const timed = when !== undefined && (type !== "l2-error" || when === "all");
  return {
    type,
    ...(isFlowAlone(form.problem) && { of: "p" }),
    ...(type === "point" && { at: form.placeAt() }),
    ...(timed && { when }),
    ...(timed && reaches !== undefined && { reaches }),
  };
}

function fieldsOfType(form: Form, path: Path, type: string) {
  const where = () => form.field([...path, "where"], "Only where", { placeholder: "everywhere" });
  const [first = "u"] = Object.keys(objectOf(form.problem.species));
  const of = () => form.field([...path, "of"], "Of", { placeholder: first });
  const total = form.value(...path, "total") === true;
  switch (type) {
    case "integral":
    case "mean":
      return html`<div class="row">${of()} ${where()}</div>
        ${form.boundaries([...path, "on"], "Over these boundaries; with none ticked, over the domain")}`;
    case "point":
      return html`${form.vector([...path, "at"], (axis) => `At ${axis}`)}
        <div class="row">
          ${of()} ${form.field([...path, "radius"], "Averaged within the radius", { placeholder: "0" })}
        </div>`;
    case "flux":
      return html`${form.boundaries([...path, "on"], "Through; with none ticked, through the whole boundary")}
        <div class="row">${form.problem.species ? of() : nothing} ${where()}</div>
        ${form.check("Count what the flow carries too", total, () => form.set([...path, "total"], total ? undefined : true))}`;
    case "discharge":
    case "force":
      return html`${form.boundaries([...path, "on"], "Where; with none ticked, on the whole boundary")}
      ${type === "force" ? form.vector([...path, "direction"], (axis) => `Direction: ${axis}`, { blank: 0, placeholder: "0" }) : nothing}
      ${where()}`;
    case "l2-error":
      return form.choice(
        [...path, "from"],
        "Measured against",
        sources,
        form.problem.exact === undefined ? "enriched" : "exact",
      );
    default:
      return nothing;
  }
}

function goalFields(form: Form, path: Path) {
  const goal = objectOf(form.value(...path));
  const type = goalTypeOf(goal);
  const choose = (next: string | number) => form.set(path, newGoal(form, goal, next));
  // A level to start from: half of the greatest value that the last run's curve had.
  const curve = form.store.runs.current.results?.report?.history?.goal ?? [];
  const level = Number(
    (curve.reduce<number>((top, value) => Math.max(top, value ?? 0), 0) / 2 || 1).toPrecision(1),
  );
  const setWhen = (when: Json | undefined) =>
    form.set(path, {
      ...without(goal, "when", "reaches", "reference"),
      ...(when !== undefined && { when }),
      ...(when === "first" && { reaches: level }),
    });
  const hint = "It gives the true error, and never steers the run.";
  return html`
    <div class="row">
      ${form.pick([...path, "type"].join("."), "Kind", goalTypesFor(form), type, choose, form.message([...path, "type"]))}
      ${form.steady && !goal.when ? nothing : form.choice([...path, "when"], "When", times, "end", setWhen)}
    </div>
    ${goal.when === "first" ? form.field([...path, "reaches"], "The level") : nothing}
    ${fieldsOfType(form, path, type)}
    <div class="row">
      ${form.field([...path, "label"], "Label", { reading: plainText, placeholder: String(path[1] ?? "") })}
      ${form.field([...path, "unit"], "Unit", { reading: plainText, placeholder: goalUnit(form.problem, goal) })}
    </div>
    ${
      path.length > 1 || (goal.tolerance ?? goal.relativeTolerance) !== undefined
        ? html`<div class="row">
            ${form.field([...path, "tolerance"], "Its own tolerance", { placeholder: "as in When to stop" })}
            ${form.field([...path, "relativeTolerance"], "Its own relative tolerance", { placeholder: "as in When to stop" })}
          </div>`
        : nothing
    }
    ${type === "l2-error" ? nothing : form.field([...path, "reference"], "True value, if known", { hint })}
  `;
}

function withAnotherGoal(form: Form): JsonObject {
  const { problem } = form;
  const goals =
    goalPaths(problem)[0].length > 1
      ? objectOf(problem.goals)
      : { goal1: problem.goal ?? { type: "integral" } };
  let count = 2;
  while (Object.hasOwn(goals, `goal${count}`)) count++;
  return withValue(without(problem, "goal"), ["goals"], {
    ...goals,
    [`goal${count}`]: newGoal(form, {}, "mean"),
  });
}

export function goalSection(form: Form) {
  const entry = (path: Path) =>
    path.length > 1 ? form.entry(path, `Goal “${path[1]}”`, goalFields(form, path)) : goalFields(form, path);
  return html`
    ${goalPaths(form.problem).map(entry)}
    <button class="add" @click=${() => form.store.edit(withAnotherGoal(form))}>
      ${icons.plus}Add a goal
    </button>
  `;
}

export function probesSection(form: Form) {
  const lines = listOf(form.problem.lines);
  const line = (index: number) =>
    form.entry(["lines", index], `Line ${index + 1}`, [
      form.vector(["lines", index, "from"], (axis) => `From ${axis}`),
      form.vector(["lines", index, "to"], (axis) => `To ${axis}`),
      form.field(["lines", index, "points"], "Number of points", { placeholder: "101" }),
    ]);
  return [
    form.field(["probes"], "Also report u at these points, one on each line", { reading: points, rows: 2 }),
    [...lines.keys()].map(line),
    form.add("Add a profile along a line", ["lines", lines.length], {
      from: form.placeAt([0]),
      to: form.placeAt([1]),
    }),
  ];
}
