import { html } from "lit";
import type { Lesson } from "./lesson.ts";
import { river } from "./problems.ts";

export const dual: Lesson = {
  name: "dual",
  title: "What the dual solution means",
  summary: "One more solve gives a map of all the places that can change your number, and by how much.",
  text: ({ figures, predict }) => html`
    <p>
      A pipe leaks one unit of dye a second into a river. Further down, a town draws its water. The town does
      not care about the whole plume. It wants one number, the concentration at its intake. We call that
      number the <em>goal</em>.
    </p>
    ${figures({ caption: "The dye, and the intake at (1.3, 0.6)", problem: river, view: { mesh: false } })}
    <p>
      Move the pipe with the sliders, and the goal changes. You could try every place in turn, and note at
      each how much dye reaches the intake. The map that you would get is the <em>dual solution</em>.
    </p>
    ${predict(
      "Where is that map large?",
      [
        "In a circle round the intake.",
        "In a plume downstream of the intake.",
        "In a plume upstream of the intake.",
      ],
      2,
      html`${figures({ caption: "The dual solution", problem: river, view: { field: "dual", mesh: false } })}
        <p>
          One solve gives the whole map: put a source at the intake, and let the river run backwards. Point at
          (0.4, 0.5), where the pipe began. The dual there is about 2.2, and so is the goal. Now move the pipe
          well downstream of the intake. The dual there is zero, and so is the goal.
        </p>
        <p>
          This is what makes an error estimate possible. A computed solution misses the equation a little in
          every cell, as if each cell had a small false pipe. That miss is the <em>residual</em>, and it is
          easy to compute. Weigh each cell's residual by the dual and add up, and you have the error in the
          goal. Each cell's share is its <em>indicator</em>.
        </p>`,
    )}
  `,
};
