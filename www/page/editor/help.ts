// Help inside the form: what a formula may use, and what an exact solution does to the other fields.

import { html, nothing } from "lit";
import type { Form } from "./form.ts";

/** docs/formulas.md has the whole language. */
const vocabulary: [kind: string, examples: string][] = [
  ["Names", "x, y, z, t, pi, e, your parameters and tables"],
  ["Arithmetic", "2*x + y/3, x^2, 1.5e-3"],
  ["Powers", "sqrt, exp, ln, log10, hypot(a, b)"],
  ["Angles", "sin, cos, tan, asin, acos, atan, atan2(y, x)"],
  ["Smooth steps", "tanh, erf, erfc, logistic"],
  ["Kinks and jumps", "abs, min(a, b), max(a, b), sign, floor, mod(a, b)"],
  ["Conditions", "0 < x < 1, t < 30 and y > 2, not, or"],
  ["Choices", "if(t < 30, 100, 0)"],
  ["Regions", "inside(clay)"],
  ["A computed flow", "vx, vy, vz, p"],
];

export const formulaHelp = html`
  <details class="help">
    <summary>Each field takes a number or a formula, such as 2*sin(pi*x)</summary>
    <dl>
      ${vocabulary.map(
        ([kind, examples]) =>
          html`<dt>${kind}</dt>
            <dd><code>${examples}</code></dd>`,
      )}
    </dl>
    <p class="hint">
      A condition is 1 where it holds and 0 elsewhere. Formulas from Python, MATLAB, LaTeX or a spreadsheet
      can be pasted as they are. <a href="#manual=formulas">All about formulas</a>
    </p>
  </details>
`;

export function exactNote(form: Form) {
  if (form.value("exact") === undefined || form.value("source") !== undefined) return nothing;
  return html`<p class="note">
    This is a test problem: its source is derived from the exact solution. Change the velocity, and the source
    follows, so u stays the same. Remove the exact solution to state a problem of your own.
  </p>`;
}
