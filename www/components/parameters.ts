// <gm-parameters>: a slider for each parameter that has a range. "parameter-change" carries a ParameterChange.

import { css, html } from "lit";
import { property } from "lit/decorators.js";
import { live } from "lit/directives/live.js";
import type { UncheckedProblem, Slider } from "../solver/types.ts";
import { Component } from "./component.ts";
import { define } from "./define.ts";
import { isObject, objectOf, valueAt, withValue, type JsonObject } from "../shared/json.ts";
import { formatNumber } from "../shared/numbers.ts";
import { withoutStaleReference } from "../shared/reference.ts";
import { controlStyles } from "./theme.ts";

export interface ParameterChange {
  name: string;
  value: number;
  /** False while the drag goes on. */
  final: boolean;
}

const NOTCHES = 100;

/** A copy with one parameter changed. A reference value that is a plain number is dropped, since it held only for the old value. */
export function withParameter(problem: UncheckedProblem, name: string, value: number | string): JsonObject {
  const path = isObject(valueAt(problem, ["parameters", name]))
    ? ["parameters", name, "value"]
    : ["parameters", name];
  const before = objectOf(problem);
  if (valueAt(before, path) === value) return before;
  return withoutStaleReference(withValue(before, path, value), before);
}

function notchOf({ value, min, max, scale }: Slider): number {
  const share = scale === "log" ? Math.log(value / min) / Math.log(max / min) : (value - min) / (max - min);
  return Math.round(NOTCHES * share) || 0;
}

/** The value at a notch, with no more digits than tell it from its neighbours. */
export function valueAtNotch({ min, max, scale }: Slider, notch: number): number {
  if (notch <= 0 || notch >= NOTCHES) return notch <= 0 ? min : max;
  const at = (place: number) =>
    scale === "log" ? min * (max / min) ** (place / NOTCHES) : min + ((max - min) * place) / NOTCHES;
  const slack = 0.3 * Math.abs(at(notch) - at(notch - 1));
  const roundings = [
    0,
    ...Array.from({ length: 15 }, (_, digits) => Number(at(notch).toPrecision(digits + 1))),
  ];
  return roundings.find((rounded) => Math.abs(rounded - at(notch)) <= slack) ?? at(notch);
}

export class ParameterSliders extends Component {
  static override styles = [
    controlStyles,
    css`
      :host {
        display: grid;
        grid-template-columns: repeat(auto-fit, minmax(min(13em, 100%), 1fr));
        gap: 0.3em 1.5em;
        font-size: 0.9em;
      }
      .heading {
        display: flex;
        justify-content: space-between;
        gap: 1em;
        overflow-wrap: anywhere;
      }
      .value {
        flex: none;
        font-variant-numeric: tabular-nums;
        font-weight: 600;
      }
      input {
        display: block;
      }
    `,
  ];

  @property({ attribute: false }) sliders: readonly Slider[] = [];

  private move(slider: Slider, event: Event): void {
    const value = valueAtNotch(slider, (event.target as HTMLInputElement).valueAsNumber);
    const detail = { name: slider.name, value, final: event.type === "change" };
    // The slider shows the new value at once, before the solver has accepted it.
    this.sliders = this.sliders.map((one) => (one.name === slider.name ? { ...one, value } : one));
    this.dispatchEvent(new CustomEvent("parameter-change", { detail, bubbles: true }));
  }

  override render() {
    return this.sliders.map((slider, index) => {
      const move = (event: Event) => this.move(slider, event);
      const text = formatNumber(slider.value, 5);
      return html`
        <div>
          <div class="heading">
            <label for="slider-${index}">${slider.label}</label
            ><span class="value" aria-hidden="true">${text}</span>
          </div>
          <input
            id="slider-${index}"
            type="range"
            max=${NOTCHES}
            .value=${live(String(notchOf(slider)))}
            aria-valuetext=${String(slider.value)}
            @input=${move}
            @change=${move}
          />
        </div>
      `;
    });
  }
}

define("gm-parameters", ParameterSliders);

declare global {
  interface HTMLElementTagNameMap {
    "gm-parameters": ParameterSliders;
  }
  interface HTMLElementEventMap {
    "parameter-change": CustomEvent<ParameterChange>;
  }
}
