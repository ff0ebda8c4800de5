import { html } from "lit";
import type { Lesson } from "./lesson.ts";
import { advectiveFlow, closedTank, conservativeFlow, openTank } from "./problems.ts";

export const conservation: Lesson = {
  name: "conservation",
  title: "Where the mass goes",
  summary: "Two harmless-looking choices can make a substance vanish. The mass balance shows where it went.",
  text: ({ figures, predict }) => html`
    <p>
      A stream loses water to the sun, so its speed b falls from 1 to 0.25. One unit of salt enters in each
      second, and salt does not evaporate. The flow's term can be written in two ways: b·∇u, which is called
      <em>advective</em>, and ∇·(bu), which is <em>conservative</em>.
    </p>
    ${predict(
      "With the advective form, how much salt leaves in each second?",
      ["One unit, as much as enters.", "A quarter of a unit.", "Four units."],
      1,
      html`${figures({ caption: "Advective form", problem: advectiveFlow }, { caption: "Conservative form", problem: conservativeFlow })}
        <p>
          The advective form says that u stays the same along the flow. The lost water then takes its salt
          along, as if it had seeped away. The conservative form keeps the salt, so the water becomes four
          times as salty. The two differ by u ∇·b, and agree wherever the flow neither gains nor loses water.
        </p>`,
    )}
    <p>
      The second choice is at the walls. Silt sinks through still water at speed 1, from the surface at x = 0
      to the floor at x = 1. We start with one unit of it, and give the floor the usual condition, that
      nothing
      <em>diffuses</em> through.
    </p>
    ${predict(
      "How much silt is in the tank at t = 2?",
      ["All of it, near the floor.", "About half.", "About 1%."],
      2,
      html`${figures({ caption: "No diffusion through the floor", problem: openTank }, { caption: "A closed wall", problem: closedTank })}
        <p>
          The sinking itself still carries silt through that floor: it is an outlet. A
          <em>closed wall</em> sets the total flux to zero, both the diffusing and the carried part. Then the
          silt piles up, and all of it stays.
        </p>
        <p>
          Press Explore on any of these figures, and find the balance under Further results. It lists what
          came through each side, from sources and from the flow's divergence. A line that you did not expect
          there is the quickest sign of a wrong model.
        </p>`,
    )}
  `,
};
