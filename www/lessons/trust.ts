import { html } from "lit";
import type { FigureSpec, Lesson } from "./lesson.ts";
import { narrowPuff, smooth } from "./problems.ts";

const charts: FigureSpec["charts"] = ["convergence", "effectivity"];

export const trust: Lesson = {
  name: "trust",
  title: "When to trust the estimate",
  summary: "The estimate is computed too. It is sharp once the mesh sees what matters, and not before.",
  text: ({ figures, predict }) => html`
    <p>
      With the exact dual solution, the estimate would be the exact error. But the dual is computed too, on
      the same cells, with polynomials of a higher degree. So the estimate has an error of its own.
    </p>
    <p>
      We can test it on a problem whose answer is known. The estimate divided by the true error is the
      <em>effectivity</em>, and 1 is perfect. For this smooth hill, it ends within a tenth of 1.
    </p>
    ${figures({ caption: "A smooth solution", problem: smooth, charts })}
    ${predict(
      "Next, a puff far narrower than the first cells drifts to a sensor. The first mesh smears it out. How good is the first estimate?",
      ["About as good as for the hill.", "Far too large, which is at least safe.", "Far too small."],
      2,
      html`${figures({ caption: "A puff that the first mesh smears out", problem: narrowPuff, charts })}
        <p>
          Drag the cycle back to 0. The coarse cells smear the puff, and they smear the dual just as much, so
          the first estimate is less than half of the true error. It still points to the right cells, though.
          Once they are as small as the puff, the effectivity comes close to 1.
        </p>
        <p>
          That is why one small estimate never ends a run. The ± in the answer is the estimate plus the doubt
          about it, judged from how well successive cycles agree. Trust it when the run says that the
          tolerance is met, as this one does. If a run ends at some other limit, look at the table first: the
          goal should have settled, and the estimates should be falling.
        </p>
        <p>
          The estimate covers the mesh and the time steps. It cannot tell whether the equation describes your
          river.
        </p>`,
    )}
  `,
};
