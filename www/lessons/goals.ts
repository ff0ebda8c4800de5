import { html } from "lit";
import type { Lesson } from "./lesson.ts";
import { frontPoint, frontResidual, frontWhole } from "./problems.ts";

const sizes = { field: "size", mesh: false } as const;

export const goals: Lesson = {
  name: "goals",
  title: "How the goal shapes the mesh",
  summary: "The same equation gets a different mesh for each question that you ask of it.",
  text: ({ figures, predict }) => html`
    <p>
      The solver works in <em>cycles</em>. It solves, estimates what each cell adds to the error in the goal,
      splits the cells that add most, and starts again.
    </p>
    <p>
      Here a flow carries a sharp front up and to the right. The first goal is the <em>L² error</em>, which
      measures the whole picture, so the mesh follows the front from end to end. Play the cycles to watch it
      close in.
    </p>
    ${figures({ caption: "Goal: the whole picture", problem: frontWhole })}
    ${predict(
      "Now we only want the value at one point, on the front and a little below the middle. Where do the small cells go?",
      [
        "Along the whole front, as before.",
        "Along the front, from the inflow up to the point.",
        "Only round the point.",
      ],
      1,
      html`${figures({ caption: "Goal: one point", problem: frontPoint })}
        <p>
          An error made upstream is carried to the point, so it counts. An error made downstream is carried
          away, so the front there is left blurred and full of wiggles. The picture is worse, and on purpose.
        </p>
        <p>
          The usual way to adapt needs no dual solution: split wherever the residual is large. That cannot
          know what you want, so it spends about half of its small cells downstream of the point.
        </p>
        ${figures({ caption: "Refined by the goal", problem: frontPoint, view: sizes }, { caption: "Refined by the residual", problem: frontResidual, view: sizes })}`,
    )}
  `,
};
