import { css } from "lit";

export const editorStyles = css`
  :host {
    display: block;
    padding: 0 !important;
  }
  section {
    display: flex;
    flex-direction: column;
    height: 100%;
    font-size: 0.93em;
  }
  .top {
    display: flex;
    align-items: center;
    gap: 0.2em;
    padding: 0.5em 0.6em 0.5em 1em;
    border-bottom: 1px solid var(--gm-border);
  }
  h2 {
    margin: 0 auto 0 0;
    font-size: 1.15em;
    font-weight: 650;
  }
  h2:focus-visible {
    outline: none;
  }
  .body {
    position: relative;
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
    padding: 0 1em;
    overflow-y: auto;
  }
  .body > .error {
    margin: 0.6em 0;
  }
  details + details {
    border-top: 1px solid var(--gm-border);
  }
  summary {
    padding: 0.7em 0;
    font-weight: 600;
  }
  summary::marker {
    color: var(--gm-muted);
  }
  .fields,
  .parts,
  .entry {
    display: flex;
    flex-direction: column;
    gap: 0.65em;
    padding-bottom: 1em;
  }
  .term {
    display: flex;
    align-items: start;
    gap: 0.2em;
  }
  .term .parts {
    flex: 1;
    min-width: 0;
    padding: 0;
  }
  .term > button {
    margin: 1.5em -0.5em 0 0;
    color: var(--gm-muted);
  }
  .offers {
    display: flex;
    flex-wrap: wrap;
    gap: 0.35em;
    font-size: 0.9em;
  }
  .offers button {
    gap: 0.2em;
    padding-inline: 0.4em 0.7em;
  }
  .row {
    display: flex;
    flex-wrap: wrap;
    gap: 0.65em;
  }
  .row.ends {
    align-items: end;
  }
  .row > .field {
    flex: 1 1 7em;
  }
  .row > .narrow {
    flex: 0 1 7em;
  }
  .row > .field:has(.error) {
    flex-grow: 3;
  }
  .field {
    display: flex;
    flex-direction: column;
    gap: 0.2em;
    min-width: 0;
  }
  .field > label,
  legend,
  .hint {
    margin: 0;
    padding: 0;
    color: var(--gm-muted);
    font-size: 0.9em;
  }
  .about {
    margin-top: 0.7em;
    overflow-wrap: anywhere;
  }
  .formula,
  .json,
  code {
    font-family: var(--gm-mono);
  }
  ::placeholder {
    color: var(--gm-muted);
    font-family: var(--gm-font);
    font-style: italic;
  }
  textarea {
    resize: vertical;
  }
  .json {
    flex: 1 0 24em;
    margin: 0.8em 0;
    font-size: 0.92em;
    resize: none;
    tab-size: 2;
  }
  .body:has(.json) > .error {
    position: sticky;
    bottom: 0.6em;
    margin-top: 0;
  }
  .typeset {
    padding: 0.25em 0.1em;
    overflow: auto hidden;
  }
  math {
    font-size: 1.1em;
  }
  .equation {
    flex: none;
    padding: 0.6em 1em;
    border-bottom: 1px solid var(--gm-border);
    outline-offset: -2px;
    background: var(--gm-sunken);
    text-align: center;
  }
  .equation math {
    math-style: normal;
  }
  .note {
    margin: 0;
    padding: 0.45em 0.65em;
    border-radius: calc(0.75 * var(--gm-radius));
    background: var(--gm-accent-soft);
    font-size: 0.9em;
  }
  .help summary {
    padding: 0.2em 0;
    color: var(--gm-muted);
    font-size: 0.9em;
    font-weight: inherit;
  }
  .help dl {
    display: grid;
    grid-template-columns: auto 1fr;
    gap: 0.2em 1em;
    margin: 0.4em 0;
    font-size: 0.9em;
  }
  .help dd {
    margin: 0;
  }
  .error {
    padding: 0.45em 0.65em;
    border-radius: calc(0.75 * var(--gm-radius));
    background: var(--gm-danger-soft);
    color: var(--gm-danger);
    overflow-wrap: anywhere;
  }
  .error code {
    display: block;
    color: var(--gm-text);
    white-space: pre-wrap;
  }
  mark {
    border-radius: 2px;
    background: var(--gm-danger);
    color: var(--gm-surface);
  }
  .entry {
    padding: 0.2em 0.7em 0.7em;
    border: 1px solid var(--gm-border);
    border-radius: var(--gm-radius);
  }
  .entry-top {
    display: flex;
    align-items: center;
    gap: 0.4em;
    margin: 0 -0.5em -0.5em 0;
  }
  .entry-top b {
    flex: 1;
    font-weight: 500;
    overflow-wrap: anywhere;
  }
  .names {
    display: flex;
    flex-wrap: wrap;
    gap: 0 1em;
    min-width: 0;
    margin: 0;
    padding: 0;
    border: 0;
  }
  .add {
    align-self: start;
  }
  gm-field-view {
    height: 16em;
    aspect-ratio: auto;
  }
`;
