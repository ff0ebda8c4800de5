// <gm-run-controls>: Run or Stop, with the progress of the cycle. It fires "run-start" and "run-stop".

import { css, html } from "lit";
import { property } from "lit/decorators.js";
import { styleMap } from "lit/directives/style-map.js";
import type { Phase, Progress } from "../solver/types.ts";
import { Component } from "./component.ts";
import { define } from "./define.ts";
import { icons } from "./icons.ts";
import { controlStyles } from "./theme.ts";

const activities: Record<Phase, string> = {
  refine: "adapting the mesh",
  primal: "solving",
  enriched: "solving to higher order",
  dual: "estimating the error",
};

export class RunControls extends Component {
  static override styles = [
    controlStyles,
    css`
      :host {
        display: flex;
        align-items: center;
        gap: 0.75em;
      }
      button {
        flex: none;
        min-width: 6em;
        font-size: 0.9em;
      }
      .progress {
        flex: 1;
        min-width: 7em;
        contain: inline-size;
      }
      .activity {
        overflow: hidden;
        color: var(--gm-muted);
        font-size: 0.8em;
        text-overflow: ellipsis;
        white-space: nowrap;
      }
      [role="progressbar"] {
        height: 4px;
        margin-top: 0.2em;
        overflow: hidden;
        border-radius: 2px;
        background: var(--gm-border);
      }
      .done {
        height: 100%;
        background: var(--gm-accent);
        transform-origin: left;
      }
    `,
  ];

  @property({ type: Boolean }) running = false;
  @property({ attribute: false }) progress: Progress | undefined;
  /** There is an answer already, so the button is not highlighted. */
  @property({ type: Boolean }) again = false;

  private toggle(): void {
    this.dispatchEvent(new Event(this.running ? "run-stop" : "run-start", { bubbles: true }));
  }

  override render() {
    const { running, progress } = this;
    const activity = progress ? `Cycle ${progress.cycle}: ${activities[progress.phase]}` : "Starting";
    const fraction = progress?.fraction ?? 0;
    return html`
      <button class=${running || this.again ? "" : "primary"} @click=${this.toggle}>
        ${running ? html`${icons.stop}Stop` : html`${icons.play}${this.again ? "Run again" : "Run"}`}
      </button>
      <div class="progress" ?hidden=${!running}>
        <div class="activity" id="activity">${activity}</div>
        <div role="progressbar" aria-labelledby="activity" aria-valuenow=${Math.round(100 * fraction)}>
          <div class="done" style=${styleMap({ transform: `scaleX(${fraction})` })}></div>
        </div>
      </div>
    `;
  }
}

define("gm-run-controls", RunControls);

declare global {
  interface HTMLElementTagNameMap {
    "gm-run-controls": RunControls;
  }
}
