// The Problems screen: the built-in problems, each with a picture of its own run.

import { css, html, nothing } from "lit";
import { objectOf, textOf, type JsonObject } from "../shared/json.ts";
import { firstGoal } from "../shared/goals.ts";
import { latest } from "../components/results.ts";
import { labelledGoalWords } from "../components/words.ts";
import { builtInProblems } from "../solver/problems.ts";
import { shelves, thumbnailOf } from "./catalogue.ts";
import { blankProblem } from "./edits.ts";
import { viewFor } from "./first-view.ts";
import { icons } from "./icons.ts";
import { templates } from "./templates.ts";

function card(name: string) {
  const [problem, thumbnail] = [objectOf(builtInProblems.get(name)), thumbnailOf(name)];
  const goal = firstGoal(problem);
  return html`
    <li>
      <a class="card" href="#problem=${name}">
        ${thumbnail ? html`<img src=${thumbnail} alt="" loading="lazy" />` : nothing}
        <b>${textOf(problem.title) || name}</b>
        <span class="muted"
          >Goal:
          ${goal.when === "max" ? "peak " : ""}${textOf(goal.label) || labelledGoalWords(problem, goal)}</span
        >
      </a>
    </li>
  `;
}

export function gallery() {
  const fire = (event: Event, type: string, detail?: unknown) =>
    event.target?.dispatchEvent(new CustomEvent(type, { detail, bubbles: true }));
  const start = (problem: JsonObject) => (event: Event) =>
    fire(event, "open-shared", {
      problem,
      pinned: [],
      view: viewFor(problem),
      moment: latest,
      editing: true,
    });
  return html`
    <div class="gallery">
      <div class="opening">
        <div>
          <h1>Problems</h1>
          <p class="muted">
            Each asks for one number. Open one to watch it being solved, then change anything.
          </p>
        </div>
        <div class="buttons">
          <button @click=${start(blankProblem)}>${icons.plus}New problem</button>
          <button @click=${(event: Event) => fire(event, "choose-files")}>${icons.open}Open a file</button>
        </div>
      </div>
      <h2>Start your own</h2>
      <div class="buttons">
        ${templates.map(([name, problem]) => html`<button @click=${start(problem)}>${icons.edit}${name}</button>`)}
      </div>
      ${shelves().map(
        ([title, names]) => html`
          <h2>${title}</h2>
          <ul>
            ${names.map(card)}
          </ul>
        `,
      )}
    </div>
  `;
}

export const galleryStyles = css`
  .gallery {
    max-width: 84em;
    margin: auto;
  }
  .opening {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    justify-content: space-between;
    gap: 0.7em 2em;
    padding-top: 1.5em;
  }
  .gallery h2 {
    margin: 1.6em 0 0.6em;
    font-size: 1.05em;
    font-weight: 650;
  }
  .gallery ul {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(min(12.5em, 42vw), 1fr));
    gap: 0.8em;
    margin: 0;
    padding: 0;
    list-style: none;
  }
  .gallery a {
    display: flex;
    flex-direction: column;
    gap: 0.15em;
    height: 100%;
    padding: 0.6em 0.6em 0.7em;
    color: inherit;
    line-height: 1.3;
    text-decoration: none;
  }
  .gallery a:hover {
    border-color: var(--gm-accent);
  }
  .gallery img {
    width: 100%;
    aspect-ratio: 4 / 3;
    padding: 0.3em;
    background: #fff;
    object-fit: contain;
    margin-bottom: 0.4em;
    border-radius: calc(0.7 * var(--gm-radius));
  }
  .gallery b {
    font-size: 0.93em;
    font-weight: 600;
  }
  .gallery a span {
    font-size: 0.82em;
  }
`;
