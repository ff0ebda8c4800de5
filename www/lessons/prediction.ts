// <gm-prediction>: a question to answer first. Its content, the figure and the explanation, follows on "Try it".

import { css, html, LitElement, nothing } from "lit";
import { property, state } from "lit/decorators.js";
import { define } from "../components/define.ts";
import { controlStyles } from "../components/theme.ts";

export class Prediction extends LitElement {
  static override styles = [
    controlStyles,
    css`
      :host {
        display: block;
      }
      .box {
        margin: 1.4em 0;
        padding: 0.9em 1.1em;
        border-radius: var(--gm-radius);
        background: var(--gm-accent-soft);
      }
      fieldset {
        min-width: 0;
        margin: 0 0 0.6em;
        padding: 0;
        border: 0;
      }
      legend {
        margin-bottom: 0.4em;
        padding: 0;
      }
      legend b {
        color: var(--gm-accent);
      }
      label.check {
        display: flex;
        padding: 0.15em 0;
      }
      input {
        flex: none;
        width: 1.1em;
        height: 1.1em;
        margin: 0;
      }
      p {
        margin: 0;
        font-weight: 600;
      }
      p:focus-visible {
        outline: none;
      }
    `,
  ];

  @property() question = "";
  @property({ attribute: false }) choices: readonly string[] = [];
  /** The index of the right choice. */
  @property({ type: Number }) answer = 0;
  @state() private chosen: number | undefined;
  @state() private tried = false;

  private async try(): Promise<void> {
    this.tried = true;
    await this.updateComplete;
    this.renderRoot.querySelector("p")?.focus();
  }

  private verdict(): string {
    const opening =
      this.chosen === undefined
        ? "The answer:"
        : this.chosen === this.answer
          ? "Yes."
          : "Not so. The answer:";
    return `${opening} ${this.choices[this.answer]}`;
  }

  override render() {
    const choice = (text: string, index: number) =>
      html`<label class="check"
        ><input type="radio" name="choice" @change=${() => (this.chosen = index)} />${text}</label
      >`;
    return html`
      <div class="box">
        <fieldset ?disabled=${this.tried}>
          <legend><b>Predict.</b> ${this.question}</legend>
          ${this.choices.map(choice)}
        </fieldset>
        ${this.tried ? html`<p tabindex="-1">${this.verdict()}</p>` : html`<button class="primary" @click=${this.try}>Try it</button>`}
      </div>
      ${this.tried ? html`<slot></slot>` : nothing}
    `;
  }
}

define("gm-prediction", Prediction);
