import { html } from "lit";
import type { Lesson } from "./lesson.ts";
import { galerkinWall, supgWall } from "./problems.ts";

export const wiggles: Lesson = {
  name: "wiggles",
  title: "Why Galerkin wiggles, and what SUPG does",
  summary: "A layer thinner than a cell upsets the plain method. A little diffusion along the flow calms it.",
  text: ({ figures, predict }) => html`
    <p>
      Water flows through a pipe from left to right and is heated all the way, so its temperature u rises
      steadily. The right end is held cold. Only diffusion, of strength ε, can carry that cold against the
      flow, so u drops to zero in a <em>layer</em> about ε wide.
    </p>
    <p>
      The plain finite element method is called <em>Galerkin's</em>. Here it has 20 cells of width h = 0.05,
      ten times ε. The true u never passes 1, yet the computed one zigzags far beyond it.
    </p>
    ${figures({ caption: "Galerkin's method on 20 cells", problem: galerkinWall })}
    <p>
      At each node, Galerkin's method takes the slope from the two neighbours, and skips the node itself. So
      the flow term cannot see a zigzag. Only diffusion can, and here it is too weak.
    </p>
    ${predict(
      "You raise ε with the slider above. From where on are the wiggles gone?",
      [
        "From about ε = 0.025, half a cell.",
        "From about ε = 0.1, two cells.",
        "Never: they only get smaller.",
      ],
      0,
      html`<p>
        Slide ε past 0.025 and watch. What counts is the <em>cell Péclet number</em>, speed × h ÷ 2ε. The
        wiggles go when it falls below 1. For ε = 10⁻⁶ that would take half a million cells, in one dimension
        alone.
      </p>`,
    )}
    <p>
      <em>SUPG</em>, the streamline upwind Petrov–Galerkin method, gives more weight to the upstream side of
      each node. That acts like extra diffusion along the flow, of about speed × h ÷ 2. It is multiplied by
      how far the solution is from fulfilling the equation, so it leaves an exact solution alone.
    </p>
    ${predict(
      "What does SUPG give on the same 20 cells?",
      [
        "No wiggles, and a layer as thin as the true one.",
        "No wiggles, but a layer about a cell wide.",
        "Smaller wiggles.",
      ],
      1,
      html`${figures({ caption: "SUPG on the same cells", problem: supgWall })}
        <p>
          Away from the wall, the solution is now right. The layer itself is too wide, because no method can
          draw what is thinner than a cell. That takes smaller cells, and the next lessons are about where to
          put them.
        </p>
        <p>
          Yet SUPG's answer is further from the truth than Galerkin's. The goal here is the area under the
          curve. In it, Galerkin's ups and downs cancel, whereas the wide layer cuts a corner off. Ask for u
          at a point away from the wall, such as x = 0.85, and SUPG wins by far. Which method is better
          depends on the question.
        </p>`,
    )}
  `,
};
