import { css } from "lit";

export const workspaceStyles = css`
  .workspace {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 0.9em;
    padding-top: 0.9em;
  }
  .heading {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.15em 1em;
  }
  .heading h1 {
    flex: 1 1 0;
    max-width: max-content;
  }
  .heading button {
    font-size: 0.9em;
  }
  /* On a narrow screen the picture and the answer come first. */
  .notes,
  .details {
    order: 1;
  }
  .notes {
    overflow-wrap: anywhere;
    font-size: 0.93em;
  }
  /* The form shows them, since they state the units of its fields. */
  .editing .notes {
    display: none;
  }

  .stage {
    display: flex;
    flex-direction: column;
    gap: 0.4em;
  }
  .toolbar,
  .line {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.2em 1.2em;
  }
  .toolbar gm-view-controls {
    flex: 1 1 16em;
  }
  .toggles {
    display: flex;
    font-size: 0.9em;
  }
  .toggles button {
    gap: 0.1em;
    padding-inline: 0.6em 0.3em;
  }
  .toggles [aria-expanded="true"] .icon {
    rotate: 180deg;
  }
  .drawer {
    display: grid;
    gap: 0.4em;
    padding: 0.5em 0.3em;
    border-block: 1px solid var(--gm-border);
  }
  .drawer dl,
  .line {
    font-size: 0.9em;
  }
  .drawer dl {
    display: grid;
    grid-template-columns: auto 1fr;
    gap: 0.25em 1em;
    margin: 0;
  }
  .drawer dt {
    font-weight: 600;
  }
  .drawer dd {
    margin: 0;
  }
  .end {
    display: flex;
    align-items: center;
    gap: 0.5em;
  }
  .end input {
    width: 7.5em;
  }
  .set-up {
    display: grid;
    gap: 0.45em;
  }
  .edge,
  .clause {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.4em 0.5em;
    min-width: 0;
  }
  .clause {
    margin-right: 0.8em;
  }
  .edge .end input {
    width: 6em;
  }
  @supports (field-sizing: content) {
    .edge .end input {
      width: auto;
      min-width: 4em;
      max-width: 13em;
      field-sizing: content;
    }
  }
  .offer {
    justify-content: space-between;
    padding: 0.3em 0.3em 0.3em 0.8em;
    border-radius: var(--gm-radius);
    background: var(--gm-warning-soft);
  }
  .edge select {
    width: auto;
    max-width: 14em;
    text-overflow: ellipsis;
  }
  .explanation {
    padding: 0 0.3em;
    font-size: 0.85em;
  }
  .pictures {
    display: grid;
    flex: 1;
    grid-template-columns: repeat(auto-fit, minmax(min(17em, 100%), 1fr));
    gap: 0.5em 1em;
  }
  figure {
    display: flex;
    flex-direction: column;
    min-width: 0;
    margin: 0;
  }
  gm-field-view {
    flex: 1 1 0;
    aspect-ratio: auto;
    min-height: min(24em, 95vw);
  }
  gm-timeline {
    min-height: 2.25em;
  }
  figcaption {
    display: grid;
    grid-template-columns: 1fr auto;
    grid-template-rows: minmax(2.25em, auto) minmax(3em, auto);
    align-items: center;
    font-size: 0.9em;
    overflow-wrap: anywhere;
  }
  figcaption .name {
    font-weight: 600;
  }
  figcaption .outcome {
    grid-column: 1 / -1;
    align-self: start;
    color: var(--gm-muted);
  }
  figcaption b {
    display: block;
    color: var(--gm-text);
    font-variant-numeric: tabular-nums;
    font-weight: 500;
  }
  .swatch {
    display: inline-block;
    width: 0.7em;
    height: 0.7em;
    margin-right: 0.45em;
    border-radius: 50%;
    background: var(--gm-series-1);
  }
  .run-1 {
    background: var(--gm-series-2);
  }
  .run-2 {
    background: var(--gm-series-3);
  }
  .run-3 {
    background: var(--gm-series-4);
  }

  .side {
    display: flex;
    flex-wrap: wrap;
    align-content: start;
    gap: 0.9em;
  }
  .side > * {
    flex: 1 1 20em;
  }
  .answer,
  .controls {
    display: flex;
    flex-direction: column;
    gap: 0.6em;
  }
  .answer [role="alert"]:not(:has(*)) {
    margin-top: -0.6em;
  }
  gm-answer {
    flex: 1;
    min-height: 6.6em;
  }
  .actions {
    display: flex;
    flex-wrap: wrap;
    gap: 0.4em 0.75em;
  }
  .actions gm-run-controls {
    flex: 1 1 14em;
  }
  .goal {
    display: flex;
    align-items: center;
    gap: 0.7em;
  }
  .goal label {
    font-weight: 600;
  }
  .goal select {
    flex: 1;
    width: 0;
    text-overflow: ellipsis;
  }
  .fault {
    display: grid;
    justify-items: start;
    gap: 0.5em;
    padding: 0.6em 0.8em;
    border-radius: var(--gm-radius);
    background: var(--gm-danger-soft);
    font-size: 0.9em;
    overflow-wrap: anywhere;
  }
  .fault p {
    color: var(--gm-danger);
  }
  .buttons {
    font-size: 0.9em;
  }
  .switch {
    display: flex;
    align-items: center;
    gap: 0.6em;
    min-height: 2em;
    cursor: pointer;
  }
  .switch input[type="checkbox"] {
    width: 2.6em;
    height: 1.5em;
    border: 1px solid transparent;
    border-radius: 0.75em;
    appearance: none;
    background: radial-gradient(circle, var(--gm-surface) 0.52em, transparent 0.58em) left / 1.4em 100%
      no-repeat var(--gm-control-border);
    cursor: pointer;
    transition: background-position 0.15s;
  }
  .switch input[type="checkbox"]:checked {
    background-color: var(--gm-accent);
    background-position: right;
  }
  @media (forced-colors: active) {
    .switch input[type="checkbox"] {
      appearance: auto;
    }
  }
  .buttons {
    display: flex;
    flex-wrap: wrap;
    gap: 0.4em;
  }
  .buttons button {
    flex: 1 1 auto;
  }
  .more[open] {
    flex-basis: 100%;
  }
  .more summary {
    color: var(--gm-muted);
  }
  .more ul {
    margin: 0;
    padding: 0;
    list-style: none;
  }
  .more button {
    justify-content: start;
    width: 100%;
    text-align: left;
  }

  .details {
    display: grid;
    /* The table needs this width for all its columns. */
    grid-template-columns: repeat(auto-fit, minmax(min(48em, 100%), 1fr));
    align-items: start;
    gap: 0.6em 2em;
  }
  .details h2 {
    grid-column: 1 / -1;
    font-size: 1.1em;
    font-weight: 650;
  }
  .details h3 {
    margin: 0.6em 0 0.2em;
    font-size: 0.9em;
    overflow-wrap: anywhere;
  }
  .tables {
    min-width: 0;
  }
  gm-cycle-table {
    max-height: 32em;
  }
  h3 + gm-cycle-table {
    max-height: 13em;
  }
  .remark {
    margin-top: 0.5em;
    font-size: 0.85em;
  }

  .glance {
    min-height: 2.9em;
    flex-basis: 100%;
    margin: 0.15em 0 -0.3em;
    overflow-wrap: anywhere;
  }
  .glance .value {
    display: block;
    font-variant-numeric: tabular-nums;
  }
  @media (width >= 42em) {
    .glance {
      display: none;
    }
  }

  @media (width >= 60em) {
    .workspace:not(.editing, .crowded) {
      grid-template-columns: minmax(0, 1fr) 25em;
      align-items: start;
    }
    .notes {
      order: 0;
      margin-top: -0.8em;
    }
    .workspace:not(.editing) :is(.heading, .notes, .details) {
      grid-column: 1 / -1;
    }
    .workspace:not(.editing, .crowded) .stage {
      position: sticky;
      top: 0.9em;
      min-height: calc(100vh - 10.2em);
    }
    .workspace.welcoming:not(.crowded) .stage {
      min-height: calc(100vh - 14em);
    }
    .editing {
      grid-template-columns: minmax(0, 1fr) min(34em, 44%);
    }
    .editing > * {
      grid-column: 1;
    }
    .editing gm-editor {
      position: sticky;
      top: 0.9em;
      grid-area: 1 / 2 / 6;
      height: calc(100vh - 5em);
    }
    /* It keeps to one line, so that the picture does not move under a drag. */
    .editing .glance {
      display: flex;
      gap: 0.4em;
      min-width: 0;
      height: 1.5em;
      min-height: 0;
      margin: 0 0 -0.5em;
      font-size: 0.93em;
      white-space: nowrap;
    }
    .editing .subject {
      overflow: hidden;
      text-overflow: ellipsis;
    }
    .editing gm-field-view {
      min-height: max(16em, min(100vh - 27.6em, 34em));
    }
  }
`;
