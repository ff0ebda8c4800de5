import { html } from "lit";
import type { Lesson } from "./lesson.ts";
import { capturedStep, supgStep } from "./problems.ts";

const view = { style: "surface" } as const;

export const shockCapturing: Lesson = {
  name: "shock-capturing",
  title: "Shock capturing",
  summary:
    "SUPG leaves ridges beside a front. Diffusion across the flow, only where it is needed, flattens them.",
  text: ({ figures, predict }) => html`
    <p>
      A step enters at the left, 1 above and 0 below, and the flow carries it across the cells at a slant.
      Nothing is added on the way, so the true solution stays between 0 and 1.
    </p>
    <p>
      SUPG adds diffusion only along the flow. This step lies along the flow too, and nothing calms the
      solution across it. A ridge runs beside the step, and a ditch: values above 1 and below 0, marked in
      colours of their own. For a concentration, or in a chemical reaction, such values are nonsense.
    </p>
    ${figures({ caption: "SUPG alone. Drag to turn it.", problem: supgStep, view })}
    <p>
      <em>Shock capturing</em> adds diffusion across the flow, but only in cells with a large residual. The
      amount depends on the solution, so the problem becomes nonlinear and has to be solved several times
      over.
    </p>
    ${predict(
      "What happens to the step?",
      [
        "The ridges shrink, and the step gets wider.",
        "The ridges shrink, and the step gets steeper.",
        "The ridges move downstream.",
      ],
      0,
      html`${figures({ caption: "SUPG alone", problem: supgStep, view }, { caption: "With shock capturing", problem: capturedStep, view })}
        <p>
          The overshoot falls by more than half, and the price is a wider step. Refinement pays that price
          back, because the extra diffusion shrinks with the cells.
        </p>`,
    )}
  `,
};
