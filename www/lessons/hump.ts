import { html } from "lit";
import type { Lesson } from "./lesson.ts";
import { humpVolume, humpWhole } from "./problems.ts";

export const hump: Lesson = {
  name: "hump",
  title: "The hump in space and time",
  summary: "The mesh changes as time goes on, and each moment gets only the effort that the goal needs.",
  text: ({ figures, predict }) => html`
    <p>
      A hump with a very steep rim rises out of a fast flow, and is highest at the end, at t = 0.5. This is
      the first example of Schwegler, Bruchhäuser and Bause, whose method this solver follows.
    </p>
    <p>
      Now there are two kinds of error, one from the cells and one from the time steps. The estimate tells
      them apart, and each cycle refines the larger, or both. The first goal is the hump's volume at the end.
      Play the time.
    </p>
    ${figures({ caption: "Goal: the volume at the end", problem: humpVolume, view: { style: "surface" } })}
    <p>
      The volume is right to within a few per cent, although the hump is ringed with wiggles. They go up about
      as much as down, so they hardly change this goal. If you care about them, you have to ask for the whole
      picture.
    </p>
    ${predict(
      "The goal is now the whole picture at t = 0.5. Which time steps get the finest meshes?",
      [
        "The first ones, because early errors pile up.",
        "All alike, because the rim is always there.",
        "The last ones.",
      ],
      2,
      html`${figures({ caption: "Goal: the whole picture at the end", problem: humpWhole, charts: ["sizes", "convergence"] })}
        <p>
          Drag the time back, or look at the chart of unknowns over time. The flow crosses the square in a
          third of a time unit, so whatever goes wrong early has been washed out by the end. Choose the dual
          and drag the time: it starts from the goal at the end, and moves upstream as you go back.
        </p>`,
    )}
  `,
};
