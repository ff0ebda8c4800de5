import { css } from "lit";

export const appStyles = css`
  :host {
    display: block;
    min-height: 100vh;
    background: var(--gm-background);
    /* Grows with the window, for a projector. */
    font-size: max(0.9375rem, 0.95vw);
    --gutter: clamp(0.6em, 2vw, 1.6em);
  }
  header {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0 2em;
    padding: 0 var(--gutter);
    border-bottom: 1px solid var(--gm-border);
    background: var(--gm-surface);
  }
  .brand {
    display: flex;
    align-items: center;
    gap: 0.45em;
    min-height: 2.8em;
    font-size: 1.15em;
    font-weight: 700;
    letter-spacing: -0.02em;
  }
  .brand .icon {
    color: var(--gm-accent);
    stroke-width: 1.8;
  }
  nav {
    display: flex;
    align-self: stretch;
  }
  nav a {
    display: grid;
    place-items: center;
    min-height: 2.75em;
    padding: 0 0.9em;
    color: var(--gm-muted);
    font-weight: 500;
    text-decoration: none;
    outline-offset: -4px;
  }
  nav a:hover,
  nav a[aria-current] {
    color: var(--gm-text);
  }
  nav a[aria-current] {
    box-shadow: inset 0 -2px var(--gm-accent);
  }
  .tools {
    display: flex;
    gap: 0.2em;
    margin-left: auto;
  }
  main {
    padding: 0 var(--gutter) 2em;
  }
  main:focus-visible {
    outline: none;
  }
  h1,
  h2,
  p {
    margin: 0;
  }
  h1 {
    font-size: 1.5em;
    font-weight: 650;
    letter-spacing: -0.02em;
    line-height: 1.25;
    overflow-wrap: anywhere;
  }
  .card {
    min-width: 0;
    padding: 0.9em 1em;
    border: 1px solid var(--gm-border);
    border-radius: calc(1.4 * var(--gm-radius));
    background: var(--gm-surface);
  }
  .notice {
    display: flex;
    align-items: center;
    gap: 0.7em;
    margin-top: 1em;
    padding: 0.4em 0.5em 0.4em 1em;
    border-radius: var(--gm-radius);
    background: var(--gm-warning-soft);
  }
  .notice p {
    flex: 1;
    overflow-wrap: anywhere;
  }
  .drop {
    position: fixed;
    inset: 0.75em;
    display: grid;
    place-items: center;
    border: 3px dashed var(--gm-accent);
    border-radius: 1em;
    background: color-mix(in srgb, var(--gm-accent-soft) 90%, transparent);
    font-size: 1.5em;
    pointer-events: none;
  }
  .tagline {
    font-size: 0.9em;
  }
  @media (width < 68em) {
    .tagline {
      display: none;
    }
  }
  @media (width < 42em) {
    header {
      gap: 0;
    }
    nav {
      order: 1;
      width: 100%;
    }
    nav a {
      flex: 1;
    }
    .tools span {
      display: none;
    }
    h1 {
      font-size: 1.25em;
    }
    .card {
      padding: 0.7em;
    }
  }
`;
