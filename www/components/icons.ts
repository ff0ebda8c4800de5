import { html, type TemplateResult } from "lit";

/** A line drawing on a 24 × 24 grid, given as SVG path data. It is decoration: its control needs a name. */
export const icon = (path: string): TemplateResult =>
  html`<svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d=${path} /></svg>`;

export const icons = {
  play: icon("M7 4.5v15l12-7.5z"),
  pause: icon("M8 5v14M16 5v14"),
  stop: icon("M6 6h12v12H6z"),
  again: icon("M4 4v5h5M4.6 9A8 8 0 1 1 4 13"),
  check: icon("M4 12.5l5 5L20 6.5"),
  alert: icon("M12 3L2 20h20zM12 10v4M12 17v.01"),
  info: icon("M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18M12 11v5M12 8v.01"),
  close: icon("M6 6l12 12M18 6L6 18"),
  layers: icon("M12 3l9 5-9 5-9-5zM3 12.5l9 5 9-5M3 17l9 5 9-5"),
  mesh: icon("M4 4h16v16H4zM4 4l16 16M20 4L4 20"),
  surface: icon("M2 18c5 0 5-12 10-12s5 12 10 12M2 18l10 3 10-3"),
};
