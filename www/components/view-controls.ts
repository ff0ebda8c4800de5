// <gm-view-controls>: which field is shown, and how. "view-change" carries the new View.

import { css, html, nothing } from "lit";
import { property } from "lit/decorators.js";
import { live } from "lit/directives/live.js";
import { fieldsOf } from "../render/field.ts";
import { defaultView, type FieldName, type View } from "../render/view.ts";
import { drawableQuantities, drawnQuantity } from "../shared/quantities.ts";
import type { Frame } from "../solver/types.ts";
import { Component } from "./component.ts";
import { define } from "./define.ts";
import { controlStyles } from "./theme.ts";

export const fieldTitles: Record<FieldName, string> = {
  solution: "Solution",
  dual: "Dual",
  indicators: "Indicators",
  size: "Cell size",
  error: "True error",
};

interface FieldChoice {
  title: string;
  change: Pick<View, "field" | "species">;
  chosen: boolean;
}

export class ViewControls extends Component {
  static override styles = [
    controlStyles,
    css`
      :host {
        display: block;
        container-type: inline-size;
        font-size: 0.9em;
      }
      .bar,
      [role="group"] {
        display: flex;
        gap: 0.2em;
      }
      .bar {
        flex-wrap: wrap;
        align-items: center;
        justify-content: space-between;
        gap: 0.2em 1em;
      }
      button {
        white-space: nowrap;
      }
      .fields {
        flex-wrap: wrap;
        padding: 0.15em;
        border-radius: var(--gm-radius);
        background: var(--gm-sunken);
      }
      .fields button {
        border-radius: calc(var(--gm-radius) * 0.8);
      }
      .fields button[aria-pressed="true"] {
        border-color: var(--gm-control-border);
        background: var(--gm-surface);
        color: var(--gm-text);
      }
      .switches {
        flex-wrap: wrap;
        gap: 0 1em;
      }
      select {
        display: none;
      }
      @container (width < 29em) {
        .fields {
          display: none;
        }
        select {
          display: block;
          width: 100%;
        }
        .switches {
          gap: 0 0.7em;
          font-size: 0.93em;
        }
        label.check {
          gap: 0.3em;
        }
      }
    `,
  ];

  @property({ attribute: false }) view: View = defaultView;
  /** The frame on show, which says what there is to choose from. */
  @property({ attribute: false }) frame: Frame | undefined;
  /** The problem that the frame is of, which names its species. */
  @property({ attribute: false }) problem: object | undefined;
  /** Half of the controls, for a page that keeps the other half elsewhere. */
  @property({ attribute: false }) only: "basics" | "numerics" | undefined;

  private change(change: Partial<View>): void {
    this.dispatchEvent(
      new CustomEvent("view-change", { detail: { ...this.view, ...change }, bubbles: true }),
    );
  }

  private toggle(label: string, meaning: string, checked: boolean, change: Partial<View>) {
    return html`<label class="check" title=${meaning}
      ><input type="checkbox" .checked=${live(checked)} @change=${() => this.change(change)} />${label}</label
    >`;
  }

  override render() {
    const { view } = this;
    const fields = fieldsOf(this.frame);
    const shown = fields.includes(view.field) ? view.field : "solution";
    const surface = view.style === "surface";
    const quantities = drawableQuantities(this.problem);
    const current = drawnQuantity(this.problem, view.species).key;
    const ofSolution = quantities.map(({ name, key }): FieldChoice => ({
      title: name,
      change: { field: "solution", species: key },
      chosen: shown === "solution" && key === current,
    }));
    const ofField = (field: FieldName): FieldChoice => ({
      title: fieldTitles[field],
      change: { field },
      chosen: field === shown,
    });
    const several = quantities.length > 1;
    const choices =
      this.only === "basics"
        ? several
          ? ofSolution
          : []
        : fields.flatMap((field) =>
            field === "solution" && several && !this.only ? ofSolution : ofField(field),
          );
    const label = this.only === "basics" ? "Quantity" : "Field";
    const choose = (event: Event) =>
      this.change(choices[(event.target as HTMLSelectElement).selectedIndex].change);
    const fieldChoice = html`
      <div class="fields" role="group" aria-label=${label}>
        ${choices.map(
          ({ title, change, chosen }) => html`
            <button class="quiet" aria-pressed=${chosen} @click=${() => this.change(change)}>${title}</button>
          `,
        )}
      </div>
      <select aria-label=${label} @change=${choose}>
        ${choices.map(({ title, change, chosen }) => html`<option value=${change.species ?? change.field} .selected=${live(chosen)}>${title}</option>`)}
      </select>
    `;
    const basics = [
      (this.frame?.dimension ?? 2) === 2
        ? this.toggle("Surface", "Show a surface that can be turned", surface, {
            style: surface ? "flat" : "surface",
          })
        : nothing,
      this.toggle("Mesh", "Show the mesh", view.mesh, { mesh: !view.mesh }),
      this.toggle("Set-up", "Show the flow, the boundary conditions and the goal", view.annotations, {
        annotations: !view.annotations,
      }),
    ];
    const overshoots = this.toggle(
      "Overshoots",
      "Mark values that the true solution cannot take",
      view.overshoots,
      {
        overshoots: !view.overshoots,
      },
    );
    return html`
      <div class="bar">
        ${choices.length > 0 ? fieldChoice : nothing}
        <div class="switches" role="group" aria-label="Drawing">
          ${this.only === "numerics" ? nothing : basics} ${this.only === "basics" ? nothing : overshoots}
        </div>
      </div>
    `;
  }
}

define("gm-view-controls", ViewControls);

declare global {
  interface HTMLElementTagNameMap {
    "gm-view-controls": ViewControls;
  }
}
