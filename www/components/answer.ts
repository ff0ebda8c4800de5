// <gm-answer>: the goal ± its error bar in one sentence, and why the run ended. It announces the final answer.

import { css, html, nothing } from "lit";
import { property } from "lit/decorators.js";
import type { Report, Snapshot } from "../solver/types.ts";
import { Component } from "./component.ts";
import { define } from "./define.ts";
import { icons } from "./icons.ts";
import { firstGoal } from "../shared/goals.ts";
import { objectOf } from "../shared/json.ts";
import { formatNumber } from "../shared/numbers.ts";
import type { Results } from "./results.ts";
import { controlStyles } from "./theme.ts";
import { answerOf, endingWords, sizeWords } from "./words.ts";

/** Keeps "t = 107" on one line. */
const unbroken = (text: string) =>
  text
    .split(/\b([tx] = \S+)/)
    .map((part, index) => (index % 2 ? html`<span class="whole">${part}</span>` : part));

export class Answer extends Component {
  static override styles = [
    controlStyles,
    css`
      :host {
        display: block;
        position: relative;
        overflow-wrap: anywhere;
      }
      p {
        margin: 0;
      }
      strong {
        display: block;
        font-size: 1.75em;
        font-weight: 650;
        font-variant-numeric: tabular-nums;
        letter-spacing: -0.02em;
        line-height: 1.3;
      }
      strong.long {
        font-size: 1.35em;
        line-height: 1.685;
      }
      :host([compact]) strong {
        line-height: inherit;
        display: inline-block;
        font-size: 1.1em;
      }
      :host([outdated]) strong {
        color: var(--gm-muted);
      }
      .whole {
        white-space: nowrap;
      }
      .detail {
        color: var(--gm-muted);
        font-size: 0.875em;
      }
      .icon {
        margin-right: 0.2em;
        vertical-align: -0.2em;
      }
      .good {
        color: var(--gm-good);
      }
      .warning {
        color: var(--gm-warning);
      }
    `,
  ];

  @property({ attribute: false }) results: Results | undefined;
  /** The cycle to speak of; the newest if unset. */
  @property({ attribute: false }) snapshot: Snapshot | undefined;
  /** The results are of an earlier problem. */
  @property({ type: Boolean, reflect: true }) outdated = false;
  /** Two lines, for a small figure. */
  @property({ type: Boolean, reflect: true }) compact = false;
  /** Puts the solver's advice into the words of the controls at hand. */
  @property({ attribute: false }) reword = (advice: string) => advice;

  override render() {
    const newest = this.results?.snapshots.at(-1);
    const report = this.outdated ? undefined : this.results?.report;
    const final = this.results && newest && report && answerOf(this.results.problem, newest);
    return html`
      ${this.results && newest ? this.sentence(this.results, this.snapshot ?? newest, newest) : nothing}
      <p class="unseen" role="status">
        ${final && `${final.subject} ${final.value}. ${endingWords(report)}`}
      </p>
    `;
  }

  private sentence({ problem, report }: Results, snapshot: Snapshot, newest: Snapshot) {
    const { subject, value } = answerOf(problem, snapshot);
    const { cycle, error } = snapshot.cycle;
    const ended = cycle === newest.cycle.cycle && !this.outdated ? report : undefined;
    // A reference value has an error of its own.
    const measure =
      firstGoal(problem).reference === undefined ? "The true error is" : "It differs from the reference by";
    const truth = error === null ? "" : `${measure} ${formatNumber(Math.abs(error), 2)}.`;
    const state = this.outdated
      ? "This is the answer from before the last change."
      : ended
        ? this.ending(ended)
        : cycle === newest.cycle.cycle
          ? "Still refining."
          : `This is cycle ${cycle} of ${newest.cycle.cycle}.`;
    // A run without a tolerance is not reported as having missed it.
    const stop = objectOf(problem.stop);
    const planned =
      ended && /^max-(dofs|cycles)$/.test(ended.stopped) && !stop.tolerance && !stop.relativeTolerance;
    const advice = ended?.stopped === "cancelled" || (planned && problem.stop) ? null : ended?.message;
    return html`
      <p class="sentence">
        ${unbroken(subject)} <strong class=${value.length > 20 ? "long" : ""}>${value}</strong>
      </p>
      ${
        this.compact
          ? html`<p class="detail">${state} ${sizeWords(snapshot)}. ${truth}</p>`
          : html`<p class="detail">${state}</p>
              <p class="detail">${sizeWords(snapshot)}.</p>
              ${truth && html`<p class="detail">${truth}</p>`}`
      }
      ${[advice, ...(ended?.warnings ?? [])].map((text) =>
        text ? html`<p class="detail warning">${icons.alert} ${this.reword(text)}</p>` : nothing,
      )}
    `;
  }

  private ending(report: Report) {
    if (report.stopped !== "tolerance") return endingWords(report);
    return html`<span class="good">${icons.check} ${endingWords(report)}</span>`;
  }
}

define("gm-answer", Answer);

declare global {
  interface HTMLElementTagNameMap {
    "gm-answer": Answer;
  }
}
