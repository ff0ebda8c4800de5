// The form's sections for the goal, the method and the end of the run.

import { html, nothing } from "lit";
import { objectOf, type Json, type JsonObject } from "../../shared/json.ts";
import { goalTypeOf } from "../../components/words.ts";
import { middleOf, withMethod } from "../edits.ts";
import { methodChoices, type Choice } from "../method-choices.ts";
import { numberText } from "../problem-text.ts";
import type { Form } from "./form.ts";
import { points } from "./typed.ts";

const goalTypes: Choice[] = [
  ["integral", "An integral"],
  ["point", "The value at a point"],
  ["flux", "The flux through a boundary"],
  ["l2-error", "The L² error"],
];

function newGoal(form: Form, type: string | number): JsonObject {
  const { when } = objectOf(form.problem.goal);
  const scene = form.store.runs.current.results?.scene;
  const at =
    scene?.dimension === form.dimension
      ? middleOf(form.problem, scene)
      : Array<number>(form.dimension).fill(0.5);
  return { type, ...(type === "point" && { at }), ...(when !== undefined && { when }) };
}

export function goalSection(form: Form) {
  const type = goalTypeOf(objectOf(form.problem.goal));
  const choose = (next: string | number) => form.set(["goal"], newGoal(form, next));
  const where = () => form.field(["goal", "where"], "Only where", { placeholder: "everywhere" });
  const sources: Choice[] = [
    ["exact", "The exact solution"],
    ["enriched", "A solution of higher order"],
  ];
  const fields: Record<string, () => unknown> = {
    integral: () => html`
      <div class="row">${form.field(["goal", "of"], "Of", { placeholder: "u" })} ${where()}</div>
      ${form.boundaries(["goal", "on"], "Over these boundaries; with none ticked, over the domain")}
    `,
    point: () => [
      form.vector(["goal", "at"], (axis) => `At ${axis}`),
      form.field(["goal", "radius"], "Averaged within the radius", { placeholder: "0" }),
    ],
    flux: () => [
      form.boundaries(["goal", "on"], "Through; with none ticked, through the whole boundary"),
      where(),
    ],
    "l2-error": () =>
      form.choice(
        ["goal", "from"],
        "Measured against",
        sources,
        form.problem.exact === undefined ? "enriched" : "exact",
      ),
  };
  const times: Choice[] = [
    ["end", "At the end time"],
    ["all", "Integrated over time"],
  ];
  const hint = "It gives the true error, and never steers the run.";
  return html`
    <div class="row">
      ${form.pick("goal.type", "Kind", goalTypes, type, choose, form.message(["goal", "type"]))}
      ${form.steady && !form.value("goal", "when") ? nothing : form.choice(["goal", "when"], "When", times, "end")}
    </div>
    ${Object.hasOwn(fields, type) ? fields[type]() : nothing}
    ${type === "l2-error" ? nothing : form.field(["goal", "reference"], "True value, if known", { hint })}
    ${form.field(["probes"], "Also report u at these points, one on each line", { reading: points, rows: 2 })}
  `;
}

export function methodSection(form: Form) {
  const resolved = objectOf(form.description?.method);
  // The solver reports the value in effect, which is the default only while the field is left out.
  const fallback = (key: string) => (form.value("method", key) === undefined ? resolved[key] : undefined);
  const set = (key: string) => (value: Json | undefined) => {
    // A degree of the dual that was right for the old choice would only get the new one refused.
    const overtaken =
      value === "interpolated" ||
      (key === "degree" && Number(value) >= Number(form.value("method", "dualDegree")));
    form.store.edit(withMethod(form.problem, { [key]: value, ...(overtaken && { dualDegree: undefined }) }));
  };
  const choice = (key: string, label: string) =>
    form.choice(["method", key], label, methodChoices[key], fallback(key), set(key));
  const constant = (key: string, label: string) => {
    const value = fallback(key);
    return form.field(["method", key], label, {
      placeholder: typeof value === "number" ? numberText(value) : "default",
    });
  };
  return html`
    <div class="row">
      ${choice("refine", "Refinement")} ${choice("quadrature", "Integration of the data")}
    </div>
    <div class="row">
      ${choice("degree", "Degree in space")} ${choice("dualDegree", "Degree of the dual")}
    </div>
    ${form.steady ? nothing : choice("timeDegree", "Degree in time")}
    <div class="row">
      ${choice("stabilization", "Stabilisation")} ${choice("dualStabilization", "Stabilisation of the dual")}
    </div>
    <div class="row">${choice("dual", "Dual problem")} ${choice("weights", "Weights")}</div>
    ${choice("estimate", "Estimate from")}
    <div class="row">${constant("delta0", "SUPG δ₀")} ${constant("l0", "Shock capturing l₀")}</div>
    <div class="row">${constant("beta", "Shock capturing β")} ${constant("kappa", "Shock capturing κ")}</div>
  `;
}

export function stopSection(form: Form) {
  const stop = form.description?.stop;
  const resolved: JsonObject = { ...objectOf(stop), maxMemoryMB: stop ? stop.maxMemoryBytes / 1e6 : null };
  const limit = (key: string, label: string) => {
    const value = form.value("stop", key) === undefined ? resolved[key] : undefined;
    return form.field(["stop", key], label, {
      placeholder: typeof value === "number" ? numberText(value) : "none",
    });
  };
  return html`
    <p class="hint">The first limit that is reached ends the run.</p>
    <div class="row">
      ${limit("tolerance", "Tolerance")} ${limit("relativeTolerance", "Relative tolerance")}
    </div>
    <div class="row">${limit("maxDofs", "Unknowns")} ${limit("maxCycles", "Cycles")}</div>
    <div class="row">${limit("maxSeconds", "Seconds")} ${limit("maxMemoryMB", "Memory in MB")}</div>
  `;
}
