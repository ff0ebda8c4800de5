// The controls for those who study the method: the fields behind the estimate, stretched cells and comparisons.

import { html, nothing } from "lit";
import { live } from "lit/directives/live.js";
import { latest } from "../components/results.ts";
import "../components/view-controls.ts";
import { objectOf } from "../shared/json.ts";
import type { Description, Frame } from "../solver/types.ts";
import { arrange, comparisonsFor, refinementComparison, type Comparison } from "./comparison.ts";
import { withMethod } from "./edits.ts";
import { icons } from "./icons.ts";
import type { Store } from "./store.ts";

function stretchSwitch(store: Store, description: Description) {
  if (description.dimension !== 2) return nothing;
  const { problem } = store.work;
  const stretched = (objectOf(problem.method).refine ?? description.method.refine) === "anisotropic";
  const stretch = () => store.edit(withMethod(problem, { refine: stretched ? "goal" : "anisotropic" }));
  return html`<label class="switch"
    >Stretch cells along layers<input
      type="checkbox"
      role="switch"
      .checked=${live(stretched)}
      @change=${stretch}
  /></label>`;
}

function comparisons(store: Store, { dimension, steady }: Description) {
  const context = { problem: store.work.problem, dimension, steady };
  const compare = (comparison: Comparison) => {
    store.change({ ...arrange(comparison, context), text: null });
    store.show({ moment: latest });
  };
  const offered = comparisonsFor(context).filter((comparison) => comparison !== refinementComparison);
  const refused = store.error !== undefined;
  return html`
    <button
      ?disabled=${refused}
      title="Goal-oriented, residual and uniform, side by side"
      @click=${() => compare(refinementComparison)}
    >
      ${icons.columns}Compare refinement
    </button>
    <details class="more">
      <summary>More comparisons</summary>
      <ul>
        ${offered.map((comparison) => html`<li><button class="quiet" ?disabled=${refused} @click=${() => compare(comparison)}>${comparison.title}</button></li>`)}
      </ul>
    </details>
  `;
}

export function numerics(store: Store, frame: Frame | undefined) {
  const description = store.runs.accepted?.description;
  return html`
    <gm-view-controls .only=${"numerics"} .view=${store.state.view} .frame=${frame}></gm-view-controls>
    ${description ? html`<div class="line">${stretchSwitch(store, description)} ${comparisons(store, description)}</div>` : nothing}
  `;
}
