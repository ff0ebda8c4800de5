// The form's section for a computed flow.

import { html, nothing } from "lit";
import { objectOf, textOf } from "../../shared/json.ts";
import { withFlow } from "../flows.ts";
import type { Choice } from "../method-choices.ts";
import { conditions, type ConditionKind } from "./boundary.ts";
import type { Form } from "./form.ts";
import { tensorFields } from "./tensor.ts";

const models: Choice[] = [
  ["", "Given as a velocity, under Equation"],
  ["darcy", "Groundwater or potential flow (Darcy)"],
  ["stokes", "Slow viscous flow (Stokes)"],
  ["navier-stokes", "Viscous flow with inertia (Navier–Stokes)"],
];

const darcyKinds: ConditionKind[] = [
  { key: "pressure", title: "Pressure or head", label: "p =" },
  { key: "flux", title: "Inflow", label: "Speed at which it enters" },
];

const viscousKinds: ConditionKind[] = [
  { key: "pressure", title: "Open end", label: "p =" },
  { key: "velocity", title: "Inlet or moving wall", label: "Velocity", start: [0, 0] },
  { key: "slip", title: "Wall without friction", label: "", start: true },
];

const darcyFields = (form: Form) => html`
  <p class="hint">v = −K∇p and ∇·v = q. For a river, any constant K will do.</p>
  ${tensorFields(form, ["flow", "conductivity"], "Conductivity", "K")}
  ${form.field(["flow", "source"], "Recharge q", { placeholder: "0" })}
`;

const viscousFields = (form: Form, model: string) => html`
  <p class="hint">
    ${model === "stokes" ? "" : "ρ (v·∇)v "}− μΔv + ∇p = force and ∇·v = 0. For buoyancy, the force may use u.
  </p>
  <div class="row">
    ${form.field(["flow", "viscosity"], "Viscosity μ")}
    ${form.field(["flow", "density"], "Density ρ", { placeholder: "1" })}
  </div>
  ${form.vector(["flow", "force"], (axis) => `Force along ${axis}`, { blank: 0, placeholder: "0" })}
`;

export function flowSection(form: Form) {
  const model = textOf(objectOf(form.problem.flow).model);
  const choose = (next: string | number) => {
    const setting = form.store.flowSetting;
    if (setting) form.store.edit(withFlow(form.problem, String(next) || undefined, setting));
  };
  const darcy = model === "darcy";
  const fields = () => html`
    ${darcy ? darcyFields(form) : viscousFields(form, model)}
    <p class="hint">
      Where no condition matches, the flow meets a wall. Formulas and goals may use vx, vy and p.
    </p>
    ${conditions(form, ["flow", "boundary"], " for the flow", darcy ? darcyKinds : viscousKinds)}
  `;
  // A viscous flow is plane.
  const offered = form.dimension === 2 ? models : models.slice(0, 2);
  return html`${form.pick("flow.model", "The flow is", offered, model, choose, form.message(["flow", "model"]))}
  ${model ? fields() : nothing}`;
}
