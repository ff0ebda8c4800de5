import { html } from "lit";
import type { Lesson } from "./lesson.ts";
import { gapInWall } from "./problems.ts";

export const flowError: Lesson = {
  name: "flow-error",
  title: "The flow has an error too",
  summary: "A computed flow is only approximate, and its error may matter most where the plume never goes.",
  text: ({ figures, predict }) => html`
    <p>
      Groundwater is pressed through a gap in a wall. Well behind the wall, a tank leaks a chemical that
      decays on its way to a well. The flow is not given: it is computed, on the same mesh as the chemical.
    </p>
    ${figures({ caption: "The plume, and the well at (1.8, 0.5)", problem: gapInWall, view: { mesh: false } })}
    ${predict(
      "The mesh adapts to the concentration at the well. Where do its smallest cells end up?",
      ["At the leak.", "At the well.", "At the corners of the gap, in clean water."],
      2,
      html`${figures({ caption: "The size of the cells", problem: gapInWall, view: { field: "size" } })}
        <p>
          The gap decides how much water passes. That sets how much the leak is diluted, and how long it has
          to decay. At the gap's sharp corners the flow is hard to compute, and a mistake there changes the
          speed everywhere.
        </p>
        <p>
          So the flow gets a dual solution of its own, which says how much a little extra water at each place
          would change the goal. It weighs the flow's residual, just as the first dual weighs that of the
          chemical. The error bar holds both parts.
        </p>
        <p>
          Press Explore, and compare “Estimate” with “From the flow” in the table of cycles. On the last mesh,
          more than nine tenths of the estimate come from the flow. A bar that took the flow for exact would
          miss them.
        </p>`,
    )}
  `,
};
