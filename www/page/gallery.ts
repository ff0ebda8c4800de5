// The Problems screen: the built-in problems, each with a picture of its own run.

import { css, html, nothing } from "lit";
import { listOf, objectOf, textOf, valueAt } from "../shared/json.ts";
import { latest } from "../components/results.ts";
import { goalWords } from "../components/words.ts";
import { defaultView } from "../render/view.ts";
import { builtInProblems } from "../solver/problems.ts";
import type { UncheckedProblem } from "../solver/types.ts";
import { blankProblem } from "./edits.ts";
import { icons } from "./icons.ts";

/** scripts/pictures.js makes them. */
const thumbnails = import.meta.glob<string>("./thumbnails/*.webp", { eager: true, import: "default" });

const dimensionOf = (problem: UncheckedProblem) => listOf(valueAt(problem, ["domain", "box", 0])).length || 2;

const shelves = ["The published examples", "In two dimensions", "In one dimension", "In three dimensions"];

function shelfOf(name: string, problem: UncheckedProblem): number {
  const dimension = dimensionOf(problem);
  if (dimension !== 2) return dimension === 1 ? 2 : 3;
  return /^(hump|layer)\b/.test(name) ? 0 : 1;
}

function card([name, problem]: [string, UncheckedProblem]) {
  const thumbnail = thumbnails[`./thumbnails/${name}.webp`];
  return html`
    <li>
      <a class="card" href="#problem=${name}">
        ${thumbnail ? html`<img src=${thumbnail} alt="" loading="lazy" />` : nothing}
        <b>${textOf(objectOf(problem).title) || name}</b>
        <span class="muted">Goal: ${goalWords(objectOf(problem.goal))}</span>
      </a>
    </li>
  `;
}

export function gallery() {
  const fire = (event: Event, type: string, detail?: unknown) =>
    event.target?.dispatchEvent(new CustomEvent(type, { detail, bubbles: true }));
  const blank = { problem: blankProblem, pinned: [], view: defaultView, moment: latest, editing: true };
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
          <button @click=${(event: Event) => fire(event, "open-shared", blank)}>
            ${icons.plus}New problem
          </button>
          <button @click=${(event: Event) => fire(event, "choose-files")}>${icons.open}Open a file</button>
        </div>
      </div>
      ${shelves.map(
        (title, shelf) => html`
          <h2>${title}</h2>
          <ul>
            ${[...builtInProblems].filter(([name, problem]) => shelfOf(name, problem) === shelf).map(card)}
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
