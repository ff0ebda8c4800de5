import { html } from "lit";
import { defaultCamera, type View } from "../render/view.ts";
import type { Lesson } from "./lesson.ts";
import { bisectedFront, stretchedFront } from "./problems.ts";

const zoomed: Partial<View> = { camera: { ...defaultCamera, centre: [0.375, 0.5, 0.5], zoom: 40 } };

export const stretchedCells: Lesson = {
  name: "stretched-cells",
  title: "Stretched cells",
  summary:
    "A layer is thin in one direction only. Cells of the same shape resolve it with far fewer unknowns.",
  text: ({ figures, predict }) => html`
    <p>
      This front is about 0.002 wide and more than 1 long. Across it, u changes quickly. Along it, u does not
      change at all.
    </p>
    <p>
      So far, cells were refined by <em>bisection</em>: cutting them in two, which keeps their shape. To get
      cells half as wide, it has to make them half as long as well, and that length is wasted.
    </p>
    ${figures({ caption: "Bisection, until it passes 1,000 unknowns", problem: bisectedFront })}
    <p>
      The solver can also rebuild the mesh from long, thin cells. The indicators say how small each should be,
      and the curvature of the solution and the dual says which way it should point.
    </p>
    ${predict(
      "With the same limit on unknowns, how much of the error is left with stretched cells?",
      ["About half.", "About a tenth.", "Less than a hundredth."],
      2,
      html`${figures({ caption: "Bisected", problem: bisectedFront, view: zoomed }, { caption: "Stretched", problem: stretchedFront, view: zoomed })}
        <p>
          Both figures are zoomed in 40 times on the middle of the front. Click into either to pan and zoom
          both. The bisected cells are still wider than the front. The stretched ones lie side by side inside
          it, and are many times longer than wide.
        </p>
        <p>
          A straight front is the best case, because a cell can be only as long as the layer is straight. To
          try others, use the switch “Stretch cells along layers” on the Solve screen. It is there for every
          problem in two dimensions.
        </p>`,
    )}
  `,
};
