// <gm-cycle-table>: one row per cycle. With `selected` set, rows can be chosen: "cycle-select" carries the cycle's number.

import { css, html, nothing, type PropertyValues } from "lit";
import { property } from "lit/decorators.js";
import { scientific } from "../shared/ticks.ts";
import { clamp } from "../render/view.ts";
import type { Cycle } from "../solver/types.ts";
import { Component } from "./component.ts";
import { define } from "./define.ts";
import { formatCount } from "../shared/numbers.ts";

interface Column {
  heading: string;
  meaning: string;
  text(cycle: Cycle): string | null;
}

/** Trailing zeros stay, since they say how much is known. */
function withDigits(value: number, digits: number): string {
  const plain = value.toPrecision(digits);
  return /e|^-?0\.000/.test(plain) ? scientific(value, digits) : plain.replace("-", "−");
}

/** As many digits as reach the estimate's second one. */
function goalText({ goal, estimate }: Cycle): string | null {
  if (goal === null) return null;
  const digits = Math.floor(Math.log10(Math.abs(goal))) - Math.floor(Math.log10(Math.abs(estimate))) + 2;
  return withDigits(goal, clamp(digits || 0, 3, 12));
}

const columns: Column[] = [
  {
    heading: "Unknowns",
    meaning: "Nodes of the mesh at the end time",
    text: ({ dofs }) => formatCount(dofs),
  },
  { heading: "Steps", meaning: "Time steps", text: ({ steps }) => (steps ? formatCount(steps) : null) },
  { heading: "Goal", meaning: "The computed value of the goal", text: goalText },
  {
    heading: "Error bar",
    meaning: "The size of the estimate, plus its own uncertainty",
    text: ({ errorBar }) => (errorBar >= 0 ? scientific(errorBar, 2) : null),
  },
  {
    heading: "Estimate",
    meaning: "Estimate of the true value minus the computed one",
    text: ({ estimate }) => scientific(estimate, 2),
  },
  {
    heading: "From the flow",
    meaning: "The part of the estimate that is due to the computed flow",
    text: ({ estimateFlow }) => (estimateFlow === undefined ? null : scientific(estimateFlow, 2)),
  },
  {
    heading: "True error",
    meaning: "The true value minus the computed one",
    text: ({ error }) => (error === null ? null : scientific(error, 2)),
  },
  {
    heading: "Effectivity",
    meaning: "Estimate divided by true error; 1 is ideal",
    text: ({ effectivity }) => effectivity?.toFixed(2) ?? null,
  },
  {
    heading: "Max − min",
    meaning: "Variation of the solution at the end time",
    text: ({ min, max }) => withDigits(max - min, 4),
  },
  { heading: "Seconds", meaning: "Time since the run began", text: ({ seconds }) => seconds.toFixed(2) },
];

export class CycleTable extends Component {
  static override styles = css`
    :host {
      display: flex;
      flex-direction: column;
      min-width: 0;
    }
    :host([hidden]) {
      display: none;
    }
    div {
      position: relative;
      overflow: auto;
    }
    table {
      width: 100%;
      border-collapse: collapse;
      font-size: 0.85em;
      font-variant-numeric: tabular-nums;
    }
    th,
    td {
      padding: 0.25em 0.4em;
      font-weight: inherit;
      text-align: right;
      white-space: nowrap;
    }
    thead th {
      position: sticky;
      top: 0;
      background: var(--gm-surface, Canvas);
      box-shadow: inset 0 -1px var(--gm-border, GrayText);
      color: var(--gm-muted);
      font-weight: 600;
    }
    tr:has(button):hover {
      background: var(--gm-sunken);
      cursor: pointer;
    }
    tbody tr[aria-current="true"]:has(button) {
      background: var(--gm-accent-soft);
    }
    button {
      all: unset;
      min-width: 24px;
      line-height: 24px;
    }
    :focus-visible {
      outline: 2px solid var(--gm-accent, Highlight);
      outline-offset: -2px;
    }
  `;

  @property({ attribute: false }) cycles: readonly Cycle[] = [];
  /** The number of the cycle to mark. */
  @property({ type: Number }) selected?: number;

  private select(cycle: number): void {
    if (this.selected === undefined) return;
    this.dispatchEvent(new CustomEvent("cycle-select", { detail: cycle, bubbles: true }));
  }

  /** Keeps the marked row in sight, without scrolling the page. */
  override updated(changed: PropertyValues): void {
    const frame = this.renderRoot.querySelector("div");
    const row = this.renderRoot.querySelector<HTMLElement>("[aria-current=true]");
    if (!changed.has("selected") || !frame || !row) return;
    const lowest = row.offsetTop + row.offsetHeight - frame.clientHeight;
    frame.scrollTop = clamp(frame.scrollTop, lowest, row.offsetTop - row.offsetHeight);
  }

  override render() {
    if (this.cycles.length === 0) return nothing;
    const shown = columns.filter((column) => this.cycles.some((cycle) => column.text(cycle) !== null));
    const row = (cycle: Cycle) => html`
      <tr
        aria-current=${cycle.cycle === this.selected ? "true" : "false"}
        @click=${() => this.select(cycle.cycle)}
      >
        <th scope="row">
          ${this.selected === undefined ? cycle.cycle : html`<button aria-label="Show cycle ${cycle.cycle}">${cycle.cycle}</button>`}
        </th>
        ${shown.map((column) => html`<td>${column.text(cycle) ?? "–"}</td>`)}
      </tr>
    `;
    return html`
      <div role="group" aria-label="Results of each cycle" tabindex="0">
        <table>
          <thead>
            <tr>
              <th scope="col">Cycle</th>
              ${shown.map(({ heading, meaning }) => html`<th scope="col" title=${meaning}>${heading}</th>`)}
            </tr>
          </thead>
          <tbody>
            ${this.cycles.map(row)}
          </tbody>
        </table>
      </div>
    `;
  }
}

define("gm-cycle-table", CycleTable);

declare global {
  interface HTMLElementTagNameMap {
    "gm-cycle-table": CycleTable;
  }
  interface HTMLElementEventMap {
    "cycle-select": CustomEvent<number>;
  }
}
