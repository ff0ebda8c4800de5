import { html } from "lit";
import type { Lesson } from "./lesson.ts";
import { pipeInComputedFlow, pipeInGivenFlow } from "./problems.ts";

export const ownProblem: Lesson = {
  name: "own-problem",
  title: "Setting up your own problem",
  summary: "Four questions turn a situation into a problem. The error bar cannot check your answers to them.",
  text: ({ figures, predict }) => html`
    <p>
      A warm pipe crosses a stream. How much heat does it lose? Every problem is set up by the same four
      questions.
    </p>
    <p>
      <b>Where?</b> Draw the <em>domain</em>: here a stretch of the stream, with a hole for the pipe. Leave
      enough room that its ends do not matter.
    </p>
    <p>
      <b>What moves u?</b> The water carries it with a <em>velocity</em>, and it spreads by
      <em>diffusion</em>. Use any units, as long as they agree. In metres and seconds, a diffusion is in m²/s.
    </p>
    <p>
      <b>What happens at the edges?</b> The left side is an <em>inlet</em>, and the pipe is <em>held</em> one
      degree above the water that enters. Nothing diffuses through the other sides, which suits both the banks
      and the outlet.
    </p>
    <p><b>What do you want to know?</b> That is the <em>goal</em>: the flux through the pipe's wall.</p>
    ${figures({ caption: "The velocity is the same everywhere", problem: pipeInGivenFlow, view: { mesh: false } })}
    ${predict(
      "The error bar is below 1%. But look at the arrows: they run through the pipe. What if the water goes round it?",
      ["The answer stays within its bar.", "It changes by a few percent.", "It falls by more than half."],
      2,
      html`${figures({ caption: "The flow is computed", problem: pipeInComputedFlow, view: { mesh: false } })}
        <p>
          Water that passes through the pipe leaves it fully warmed. Water that goes round is warmed only in a
          thin layer. Both answers are right for their equation, and only the second equation is about a pipe.
          The bar covers the mesh, never the model. So look at the picture, and change what you are unsure of
          to see whether it matters.
        </p>
        <p>
          To try it yourself, press Explore and then Edit. Drag the pipe, click an edge to change its
          condition, or add a hole. <a href="#problems">Problems</a> has more to start from, and
          <a href="#manual=tutorial">the tutorial</a> goes through one step by step.
        </p>`,
    )}
  `,
};
