// The form's sections for the method and the end of the run.

import { html, nothing } from "lit";
import { objectOf, type Json, type JsonObject } from "../../shared/json.ts";
import { withMethod } from "../edits.ts";
import { limitNames } from "../limits.ts";
import { methodChoices } from "../method-choices.ts";
import { numberText } from "../problem-text.ts";
import type { Form } from "./form.ts";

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
  const limit = (key: string) => {
    const value = form.value("stop", key) === undefined ? resolved[key] : undefined;
    return form.field(["stop", key], limitNames[key], {
      placeholder: typeof value === "number" ? numberText(value) : "none",
    });
  };
  return html`
    <p class="hint">The first limit that is reached ends the run.</p>
    <div class="row">${limit("tolerance")} ${limit("relativeTolerance")}</div>
    <div class="row">${limit("maxDofs")} ${limit("maxCycles")}</div>
    <div class="row">${limit("maxSeconds")} ${limit("maxMemoryMB")}</div>
  `;
}
