// <gm-timeline>: sliders for the cycle and the time, each with play. "moment-change" carries the new Moment.

import { css, html, nothing } from "lit";
import { property, state } from "lit/decorators.js";
import { live } from "lit/directives/live.js";
import { Component } from "./component.ts";
import { define } from "./define.ts";
import { icons } from "./icons.ts";
import { valueAt } from "../shared/json.ts";
import { formatCount, formatNumber } from "../shared/numbers.ts";
import { drawableOf, keyTimeOf, latest, shownAt, type Moment, type Results } from "./results.ts";
import { controlStyles } from "./theme.ts";

type Axis = keyof Moment;

/** The places at which a slider can stand. */
interface Track {
  stops: number[];
  index: number;
  text: string;
  spoken: string;
}

const CYCLE_MILLISECONDS = 600;
const FILM_MILLISECONDS = 4000;

export class Timeline extends Component {
  static override styles = [
    controlStyles,
    css`
      :host {
        display: flex;
        flex-wrap: wrap;
        gap: 0 1.5em;
        font-size: 0.9em;
      }
      .track {
        display: flex;
        flex: 1 1 16em;
        align-items: center;
        gap: 0.5em;
        min-width: 0;
      }
      label {
        min-width: 2.7em;
      }
      .value {
        flex: none;
        min-width: 4.4em;
        color: var(--gm-muted);
        font-variant-numeric: tabular-nums;
        white-space: nowrap;
      }
    `,
  ];

  @property({ attribute: false }) results: Results | undefined;
  @property({ attribute: false }) moment: Moment = latest;
  @state() private playing: Axis | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.halt();
  }

  private track(axis: Axis): Track | undefined {
    const { snapshot, frame } = shownAt(this.results, this.moment);
    if (!snapshot || !frame) return undefined;
    if (axis === "cycle") {
      if (valueAt(this.results?.problem, ["stop", "maxCycles"]) === 1) return undefined;
      const stops = drawableOf(this.results).map(({ cycle }) => cycle.cycle);
      const { cycle, dofs } = snapshot.cycle;
      const text = `${cycle} of ${stops.at(-1)}`;
      return { stops, index: stops.indexOf(cycle), text, spoken: `${text}, ${formatCount(dofs)} unknowns` };
    }
    const end = snapshot.frames[snapshot.frames.length - 1].time;
    if (end === 0) return undefined;
    const text = formatNumber(frame.time);
    const stops = snapshot.frames.map(({ time }) => time / end);
    return { stops, index: snapshot.frames.indexOf(frame), text, spoken: `t = ${text}` };
  }

  private move(axis: Axis, { stops }: Track, index: number): void {
    // Null stands for the last stop, unless the goal has a time of its own.
    const { results } = this;
    const timed = axis === "time" && results?.snapshots.some((one) => keyTimeOf(results, one) !== undefined);
    const moment = { ...this.moment, [axis]: index < stops.length - 1 ? stops[index] : timed ? 1 : null };
    this.dispatchEvent(new CustomEvent("moment-change", { detail: moment, bubbles: true }));
  }

  private halt(): void {
    clearTimeout(this.timer);
    this.playing = undefined;
  }

  /** Plays once to the end; from the end, it starts over. */
  private advance(axis: Axis, starting: boolean): void {
    this.halt();
    const track = this.track(axis);
    if (!track) return;
    const last = track.stops.length - 1;
    const next = starting && track.index === last ? 0 : track.index + 1;
    this.move(axis, track, next);
    if (next >= last) return;
    const film = FILM_MILLISECONDS * (track.stops[next + 1] - track.stops[next]);
    const wait = axis === "cycle" ? CYCLE_MILLISECONDS : Math.min(Math.max(film, 40), CYCLE_MILLISECONDS);
    this.playing = axis;
    this.timer = setTimeout(() => this.advance(axis, false), wait);
  }

  private slider(axis: Axis, label: string, film: string) {
    const track = this.track(axis);
    if (!track) return nothing;
    const playing = this.playing === axis;
    const scrub = (event: Event) => {
      this.halt();
      this.move(axis, track, (event.target as HTMLInputElement).valueAsNumber);
    };
    const name = `${playing ? "Pause" : "Play"} ${film}`;
    return html`
      <div class="track">
        <button
          class="quiet square"
          aria-label=${name}
          title=${name}
          @click=${() => (playing ? this.halt() : this.advance(axis, true))}
        >
          ${playing ? icons.pause : icons.play}
        </button>
        <label for=${axis}>${label}</label>
        <input
          id=${axis}
          type="range"
          max=${track.stops.length - 1}
          .value=${live(String(track.index))}
          aria-valuetext=${track.spoken}
          @input=${scrub}
        />
        <span class="value" aria-hidden="true">${track.text}</span>
      </div>
    `;
  }

  override render() {
    return [this.slider("cycle", "Cycle", "the cycles"), this.slider("time", "Time", "through time")];
  }
}

define("gm-timeline", Timeline);

declare global {
  interface HTMLElementTagNameMap {
    "gm-timeline": Timeline;
  }
  interface HTMLElementEventMap {
    "moment-change": CustomEvent<Moment>;
  }
}
