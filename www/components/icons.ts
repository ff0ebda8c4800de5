import { html, type TemplateResult } from "lit";

/** A line drawing on a 24 × 24 grid, given as SVG path data. It is decoration: its control needs a name. */
export const icon = (path: string): TemplateResult =>
  html`<svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d=${path} /></svg>`;

export const icons = {
  play: icon("M7 4.5v15l12-7.5z"),
  pause: icon("M8 5v14M16 5v14"),
  stop: icon("M6 6h12v12H6z"),
  check: icon("M4 12.5l5 5L20 6.5"),
  alert: icon("M12 3L2 20h20zM12 10v4M12 17v.01"),
  close: icon("M6 6l12 12M18 6L6 18"),
};
