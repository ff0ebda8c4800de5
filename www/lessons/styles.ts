import { css } from "lit";

export const lessonStyles = css`
  :host {
    display: block;
    max-width: 48em;
    margin: auto;
    padding: 1.5em 0.3em 0;
    font-size: 1.07em;
  }
  h1 {
    margin: 0 0 0.5em;
    font-size: clamp(1.4em, 5vw, 1.8em);
    font-weight: 650;
    letter-spacing: -0.02em;
    line-height: 1.2;
  }
  p {
    max-width: 42em;
    margin: 0.8em 0;
    line-height: 1.6;
  }
  .place {
    margin: 0 0 0.4em;
    color: var(--gm-muted);
    font-size: 0.875em;
  }
  ol {
    display: grid;
    gap: 0.6em;
    margin: 1.3em 0 0;
    padding: 0;
    counter-reset: lesson;
    list-style: none;
  }
  ol a,
  nav a {
    display: grid;
    padding: 0.75em 1em;
    border: 1px solid var(--gm-border);
    border-radius: calc(1.4 * var(--gm-radius));
    background: var(--gm-surface);
    color: inherit;
    text-decoration: none;
  }
  ol a:hover,
  nav a:hover {
    border-color: var(--gm-accent);
  }
  ol a {
    grid-template-columns: 2.2em 1fr;
    counter-increment: lesson;
  }
  ol a::before {
    content: counter(lesson);
    grid-row: span 2;
    align-self: center;
    color: var(--gm-accent);
    font-size: 1.5em;
    font-weight: 650;
  }
  b {
    font-weight: 600;
  }
  a span {
    font-size: 0.875em;
  }
  nav {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: 0.8em;
    margin-top: 2.5em;
  }
  .next {
    grid-column: 2;
    text-align: right;
  }
  nav a {
    align-content: start;
  }
  .figures {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(min(20em, 100%), 1fr));
    gap: 0.8em;
    margin: 1em 0 1.4em;
  }
  .figure {
    display: grid;
    grid-template-rows: auto 1fr;
    min-width: 0;
  }
  .caption {
    display: flex;
    align-items: center;
    justify-content: space-between;
    gap: 0.5em;
    font-size: 0.875em;
    font-weight: 600;
  }
  .caption button {
    color: var(--gm-accent);
    font-weight: 500;
  }
  goal-mesh {
    --gm-font-size: 0.9em;
  }
`;
