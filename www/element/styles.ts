import { css } from "lit";

export const elementStyles = css`
  :host {
    display: grid;
    min-width: 0;
  }
  :host([hidden]) {
    display: none;
  }
  /* Shadow roots inherit the host page's text styles, unless they are reset. */
  figure {
    all: initial;
    display: flex;
    flex-direction: column;
    gap: 0.5em;
    box-sizing: border-box;
    min-width: 0;
    min-height: 0;
    padding: 0.75em;
    overflow: auto;
    border: 1px solid var(--gm-border);
    border-radius: var(--gm-radius);
    background: var(--gm-surface);
    color: var(--gm-text);
    color-scheme: inherit;
    direction: ltr;
    font: var(--gm-font-size, 15px) / 1.45 var(--gm-font);
    visibility: inherit;
  }
  figure > * {
    flex: none;
  }
  figure > gm-field-view {
    flex: 1 1 var(--gm-picture-height, 26em);
    height: auto;
    min-height: 9em;
    /* Far from the viewport, the browser can drop its copies of the canvas. */
    content-visibility: auto;
  }
  .title {
    font-weight: 600;
    overflow-wrap: anywhere;
  }
  .outcome {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.4em 1em;
  }
  gm-run-controls {
    flex: 1 0 14em;
    flex-direction: row-reverse;
  }
  gm-answer {
    flex: 99 1 17em;
    min-height: 3em;
  }
  gm-cycle-table {
    max-height: 16em;
  }
  .error {
    margin: 0;
    padding: 0.5em 0.75em;
    border-radius: var(--gm-radius);
    background: var(--gm-danger-soft);
    color: var(--gm-danger);
    overflow-wrap: anywhere;
    white-space: pre-wrap;
  }
  @media not print {
    .print-only {
      display: none;
    }
  }
  @media print {
    figure {
      break-inside: avoid;
      /* A dark theme's text needs its background. */
      print-color-adjust: exact;
    }
    figure > gm-field-view {
      content-visibility: visible;
    }
  }
`;
