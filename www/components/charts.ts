// <gm-charts>: a grid of charts that several runs share. Run i takes the colour --gm-series-(i + 1).

import { css, html } from "lit";
import { property, state } from "lit/decorators.js";
import { chartFile, drawChart } from "../charts/chart.ts";
import { chartKinds, plotOf, type ChartKind, type ChartRun, type Plot } from "../charts/plots.ts";
import type { PublishedSet } from "../charts/published.ts";
import { themeColour, themeVariable } from "../render/palette.ts";
import { Component } from "./component.ts";
import { define } from "./define.ts";

export type { ChartKind, ChartRun, PublishedSet };

const LEAST_WIDTH = 265;
const GAP = 20;

export class Charts extends Component {
  static override styles = css`
    :host {
      display: flex;
      flex-wrap: wrap;
      gap: 14px ${GAP}px;
      contain: inline-size;
      direction: ltr;
      font-variant-numeric: tabular-nums;
    }
    :host([hidden]) {
      display: none;
    }
  `;

  @property({ attribute: false }) runs: readonly ChartRun[] = [];
  /** Which charts to show, of those that have data. */
  @property({ attribute: false }) kinds?: readonly ChartKind[];
  /** Which of the paper's tables to show as points. */
  @property() published?: PublishedSet;
  @property({ type: Number }) tolerance?: number;
  /** Plots to show in place of those of the runs. */
  @property({ attribute: false }) given?: readonly Plot[];
  @state() private width = 0;

  // The next frame, because drawing changes the height that is being observed.
  private readonly resizes = new ResizeObserver(([entry]) => {
    requestAnimationFrame(() => (this.width = Math.floor(entry?.contentRect.width ?? 0)));
  });

  override connectedCallback(): void {
    super.connectedCallback();
    this.resizes.observe(this);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.resizes.disconnect();
  }

  /** One chart, or all that are shown, as an SVG file. */
  toSvg(kind?: ChartKind): string {
    const style = getComputedStyle(this);
    return chartFile(this.plots(kind ? [kind] : this.kinds), (name) => themeColour(style, name));
  }

  private plots(kinds: readonly ChartKind[] = chartKinds): Plot[] {
    const options = { published: this.published, tolerance: this.tolerance };
    return kinds.flatMap((kind) => plotOf(kind, this.runs, options) ?? []);
  }

  override render() {
    const plots = this.width > 0 ? (this.given ?? this.plots(this.kinds)) : [];
    const columns = Math.max(1, Math.min(plots.length, Math.floor((this.width + GAP) / (LEAST_WIDTH + GAP))));
    const width = Math.floor((this.width + GAP) / columns) - GAP;
    return html`${plots.map((plot) => drawChart(plot, width, themeVariable).chart)}`;
  }
}

define("gm-charts", Charts);

declare global {
  interface HTMLElementTagNameMap {
    "gm-charts": Charts;
  }
}
