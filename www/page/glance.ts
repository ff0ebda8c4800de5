// The answer once more, for when its card lies out of sight: on a narrow screen, and beside the editor.

import { html } from "lit";
import { answerOf } from "../components/words.ts";
import type { Panel } from "./panels.ts";
import type { Store } from "./store.ts";

/** Why the number is not to be taken as final; the card says more. */
function caveatOf({ results, snapshot }: Panel): string {
  const report = results?.report;
  if (snapshot?.cycle.cycle !== results?.snapshots.at(-1)?.cycle.cycle) return "earlier cycle";
  if (!report) return "still refining";
  if (report.warnings?.length) return "see the warning below";
  return report.stopped === "tolerance" ? "" : "see below why the run ended";
}

export function glance(store: Store, panel: Panel) {
  const { runner, results, snapshot } = panel;
  const line = (content: unknown) => html`<p class="glance" aria-hidden="true">${content}</p>`;
  if (store.error) return line("This problem has a fault; see below.");
  if (!results || !snapshot || runner.outdated) return line(runner.running ? "Solving…" : "");
  const { subject, value } = answerOf(results.problem, snapshot);
  return line(
    html`<span class="subject">${subject}</span>
      <span class="value"><b>${value}</b> <small class="muted">${caveatOf(panel)}</small></span>`,
  );
}
