// Colours, type and the look of plain controls, as styles for shadow roots.

import { css, unsafeCSS } from "lit";

/** `auto` follows the reader's system. */
export type Theme = "auto" | "light" | "dark";

/** Each colour in the light and in the dark theme. Text colours have a contrast of 4.5 or more on all three grounds. */
const colours = {
  background: ["#f6f5f1", "#12161b"],
  surface: ["#ffffff", "#1a2028"],
  sunken: ["#eeede8", "#242c36"],
  text: ["#1c2430", "#e6eaef"],
  muted: ["#566070", "#a3aebc"],
  border: ["#dcdcd6", "#323c49"],
  "control-border": ["#858d99", "#71808f"],
  accent: ["#0f6674", "#6ccbd6"],
  "accent-soft": ["#e0f0f1", "#173a42"],
  "on-accent": ["#ffffff", "#0b2025"],
  good: ["#1d6b3f", "#7fd3a0"],
  warning: ["#845400", "#edc06a"],
  "warning-soft": ["#fbf1da", "#382e18"],
  danger: ["#b0261e", "#ff9d94"],
  "danger-soft": ["#fcebe9", "#402222"],
  "series-1": ["#0f6674", "#6ccbd6"],
  "series-2": ["#b4530a", "#f5a869"],
  "series-3": ["#6b4bb0", "#bda8f2"],
  "series-4": ["#a3306e", "#f29ac8"],
} as const;

function palette(scheme: "light" | "dark") {
  const lines = Object.entries(colours).map(
    ([name, pair]) => `--gm-${name}: ${pair[scheme === "light" ? 0 : 1]};`,
  );
  return unsafeCSS(`color-scheme: ${scheme}; ${lines.join(" ")}`);
}

/**
 * Defines the `--gm-*` properties on an outermost element, by its `theme` attribute, else by the host page's theme.
 * Components inside it inherit them; a host page may override any of them on that element.
 */
export const themeStyles = css`
  :host {
    ${palette("light")}
    --gm-font: Inter, system-ui, -apple-system, "Segoe UI", Roboto, sans-serif;
    --gm-mono: ui-monospace, "SF Mono", Menlo, Consolas, "Liberation Mono", monospace;
    --gm-radius: 0.6em;
    color: var(--gm-text);
    font-family: var(--gm-font);
    line-height: 1.45;
  }
  :host([theme="dark"]),
  :host([data-host-theme="dark"]:not([theme="light"])) {
    ${palette("dark")}
  }
  @media (prefers-color-scheme: dark) {
    :host(:not([theme="light"], [data-host-theme])) {
      ${palette("dark")}
    }
  }
`;

/** Buttons, fields and text. Sizes are in em, so that a host page's root font size does not matter. */
export const controlStyles = css`
  *,
  *::before,
  *::after {
    box-sizing: border-box;
  }
  [hidden] {
    display: none !important;
  }
  :focus-visible {
    outline: 2px solid var(--gm-accent);
    outline-offset: 2px;
  }
  a {
    color: var(--gm-accent);
  }
  button,
  select,
  input,
  textarea {
    font: inherit;
    color: inherit;
    accent-color: var(--gm-accent);
  }
  button {
    display: inline-flex;
    align-items: center;
    justify-content: center;
    gap: 0.4em;
    min-height: 2.25em;
    padding: 0.2em 0.8em;
    border: 1px solid var(--gm-border);
    border-radius: var(--gm-radius);
    background: var(--gm-surface);
    cursor: pointer;
  }
  button:hover {
    background: var(--gm-sunken);
  }
  button:disabled,
  button[aria-disabled="true"] {
    opacity: 0.45;
    cursor: default;
  }
  button.primary {
    border-color: var(--gm-accent);
    background: var(--gm-accent);
    color: var(--gm-on-accent);
    font-weight: 600;
  }
  button.quiet {
    border-color: transparent;
  }
  button.quiet:not(:hover, [aria-pressed="true"], [aria-expanded="true"]) {
    background: none;
  }
  button.square {
    flex: none;
    width: 2.25em;
    padding: 0;
  }
  button[aria-pressed="true"],
  button[aria-expanded="true"] {
    border-color: var(--gm-accent);
    background: var(--gm-accent-soft);
    color: var(--gm-accent);
  }
  select,
  textarea,
  input[type="text"],
  input[type="number"] {
    min-width: 0;
    max-width: 100%;
    min-height: 2.25em;
    padding: 0.3em 0.55em;
    border: 1px solid var(--gm-control-border);
    border-radius: calc(var(--gm-radius) * 0.75);
    background: var(--gm-surface);
  }
  [aria-invalid="true"][aria-invalid] {
    border-color: var(--gm-danger);
    box-shadow: 0 0 0 1px var(--gm-danger);
  }
  input[type="range"] {
    width: 100%;
    min-width: 0;
    height: 1.75em;
    margin: 0;
    cursor: pointer;
  }
  input[type="checkbox"] {
    flex: none;
    width: 1.15em;
    height: 1.15em;
    margin: 0;
  }
  label.check {
    display: inline-flex;
    align-items: center;
    gap: 0.5em;
    min-height: 2em;
    cursor: pointer;
  }
  summary {
    padding: 0.25em 0;
    cursor: pointer;
  }
  .icon {
    flex: none;
    width: 1.15em;
    height: 1.15em;
    fill: none;
    stroke: currentColor;
    stroke-width: 2;
    stroke-linecap: round;
    stroke-linejoin: round;
  }
  .muted {
    color: var(--gm-muted);
  }
  .unseen {
    position: absolute;
    width: 1px;
    height: 1px;
    overflow: hidden;
    clip-path: inset(50%);
    white-space: nowrap;
  }
  @media (pointer: coarse) {
    button,
    select,
    label.check,
    input[type="range"] {
      min-height: 2.75em;
    }
    button.square {
      width: 2.75em;
    }
  }
  @media (forced-colors: active) {
    button[aria-pressed="true"] {
      outline: 2px solid Highlight;
    }
  }
  @media (prefers-reduced-motion: reduce) {
    * {
      animation: none !important;
      transition: none !important;
      scroll-behavior: auto !important;
    }
  }
`;
