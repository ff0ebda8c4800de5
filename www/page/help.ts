// What the picture and the answer show, in a sentence each.

import { html } from "lit";
import { fieldTitles } from "../components/view-controls.ts";
import { fieldNames, type FieldName } from "../render/view.ts";

/** What each field shows, and the lesson that says more. */
const explanations: Record<FieldName, [text: string, lesson: string]> = {
  solution: [
    "Each cycle solves for u, estimates the error in the goal, and refines where that error arises.",
    "goals",
  ],
  dual: ["What matters for the goal: how much a small source at each place would change it.", "dual"],
  indicators: [
    "What each cell adds to the error in the goal, with its sign. Large ones are refined next.",
    "dual",
  ],
  size: ["The width of each cell across its thinnest direction.", "stretched-cells"],
  error: [
    "The exact solution minus the computed one. It may stay large where it does not affect the goal.",
    "trust",
  ],
};

export function explanationOf(field: FieldName) {
  const [text, lesson] = explanations[field];
  return html`${text} <a href="#lesson=${lesson}">See the lesson</a>`;
}

const topics: [name: string, text: unknown][] = [
  ["u", "What is carried: a concentration, or a temperature. Use any units, as long as they agree."],
  ["Goal", "The one number that you ask for. The mesh is fine only where that number needs it."],
  [
    "±",
    html`The error bar: how far the computed goal may lie from that of the equation. It says nothing of how
      well the equation fits reality. <a href="#lesson=trust">When to trust it</a>`,
  ],
  [
    "Cycle",
    "One solve on one mesh. The sliders under the picture go back through the cycles and through time.",
  ],
  ["Set-up", "Arrows follow the flow, and orange marks the goal. A goal's point can be dragged."],
  ["Picture", "Point at it to read a value. Drag to move or turn it; click in, then scroll to zoom."],
  ["Edit", "Opens the equation, the domain and the boundary conditions. Each change is solved at once."],
  ["Colours", "The ends of the colour bar, a logarithmic scale, and contour lines."],
  ...fieldNames
    .slice(1)
    .map((field): [string, string] => [fieldTitles[field], `Under Numerics. ${explanations[field][0]}`]),
  [
    "More",
    html`<a href="#manual=tutorial">The tutorial</a> sets a problem up step by step, and
      <a href="#manual=page">the manual</a> has the rest.`,
  ],
];

export const help = html`<dl>
  ${topics.map(
    ([name, text]) =>
      html`<dt>${name}</dt>
        <dd>${text}</dd>`,
  )}
</dl>`;
