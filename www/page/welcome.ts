// What stands above the opening problem: what the site is for, and a few applied examples.

import { css, html } from "lit";
import { objectOf, type JsonObject } from "../shared/json.ts";
import { builtInProblems } from "../solver/problems.ts";
import { FIRST_PROBLEM, thumbnailOf } from "./catalogue.ts";

const examples = [
  ["river-spill", "Pollution in a river"],
  ["plume-past-lens", "A plume in groundwater"],
  ["heated-cavity", "Heat in rising air"],
  ["micromixer", "Reacting streams"],
];

/** It goes by the title, so that the page does not jump when a slider moves. */
export const isOpening = ({ title }: JsonObject) =>
  title === objectOf(builtInProblems.get(FIRST_PROBLEM)).title;

export const welcome = html`
  <section class="welcome" aria-label="About goalmesh">
    <p>
      <b>See how heat or a substance spreads in a flow.</b> Your browser computes the answer, with an error
      bar.
    </p>
    <ul aria-label="Examples">
      ${examples.map(
        ([name, label]) =>
          html`<li>
            <a href="#problem=${name}"><img src=${thumbnailOf(name) ?? ""} alt="" />${label}</a>
          </li>`,
      )}
    </ul>
  </section>
`;

export const welcomeStyles = css`
  .welcome {
    display: flex;
    flex-wrap: wrap;
    grid-column: 1 / -1;
    align-items: center;
    gap: 0.5em 1.5em;
  }
  .welcome p {
    flex: 1 1 24em;
    line-height: 1.35;
  }
  .welcome b {
    display: block;
  }
  .welcome ul {
    display: grid;
    flex: 1 1 42em;
    grid-template-columns: repeat(4, 1fr);
    gap: 0.5em;
    margin: 0;
    padding: 0;
    list-style: none;
  }
  .welcome a {
    display: flex;
    align-items: center;
    gap: 0.6em;
    height: 100%;
    padding: 0.3em;
    border: 1px solid var(--gm-border);
    border-radius: var(--gm-radius);
    background: var(--gm-surface);
    color: inherit;
    font-size: 0.88em;
    line-height: 1.2;
    text-decoration: none;
  }
  .welcome a:hover {
    border-color: var(--gm-accent);
  }
  .welcome img {
    flex: none;
    width: 3.6em;
    height: 2.7em;
    border-radius: calc(0.6 * var(--gm-radius));
    background: #fff;
  }
  @media (width < 42em) {
    .welcome ul {
      grid-template-columns: 1fr 1fr;
    }
    .welcome img {
      display: none;
    }
    .welcome a {
      justify-content: center;
      min-height: 2.4em;
    }
  }
`;
