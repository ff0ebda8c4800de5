// What each run shows at the chosen moment, and the same for the charts.

import type { ChartRun, PlotOptions } from "../charts/plots.ts";
import { published, type PublishedSet } from "../charts/published.ts";
import { firstGoal } from "../shared/goals.ts";
import { objectOf, same, without } from "../shared/json.ts";
import { physicsOf, physicsAndGoalOf } from "../shared/reference.ts";
import { drawableOf, nearest, shownAt, type Moment, type Results } from "../components/results.ts";
import type { Runner } from "../components/runner.ts";
import { builtInProblems } from "../solver/problems.ts";
import type { Description, Frame, Snapshot } from "../solver/types.ts";
import { runNames } from "./comparison.ts";

export interface Panel {
  name: string;
  runner: Runner;
  results: Results | undefined;
  snapshot: Snapshot | undefined;
  frame: Frame | undefined;
}

/** While a run starts, the last picture stands in for it, unless that is of another problem altogether. */
function resultsOf({ results, problem, running, outdated }: Runner): Results | undefined {
  if (!running || !outdated || results?.problem.title === problem?.title) return results;
  const [old, next] = [results?.problem, problem].map((one) =>
    without(physicsOf(objectOf(one)), "parameters"),
  );
  return same(old, next) ? results : undefined;
}

/** The first run is the current one. When one of its cycles is chosen, the others show theirs of the nearest cost. */
export function panelsOf(runners: readonly Runner[], moment: Moment): Panel[] {
  const names = runNames(runners.map(({ results, problem }) => objectOf(results?.problem ?? problem)));
  const cost =
    moment.cycle === null ? undefined : shownAt(runners[0].results, moment).snapshot?.cycle.totalDofs;
  return runners.map((runner, index) => {
    const results = resultsOf(runner);
    const match =
      cost && index > 0
        ? nearest(drawableOf(results), ({ cycle }) => Math.abs(Math.log(cycle.totalDofs / cost)))
        : undefined;
    const cycle = match?.cycle.cycle ?? moment.cycle;
    return { name: names[index], runner, results, ...shownAt(results, { ...moment, cycle }) };
  });
}

export const chartRunsOf = (panels: readonly Panel[]): ChartRun[] =>
  panels.map(({ name, results, snapshot }) => ({
    label: name,
    cycles: results?.snapshots.map(({ cycle }) => cycle) ?? [],
    slabs: snapshot?.slabs,
    selected: snapshot?.cycle.cycle,
  }));

/** The paper's table for this problem and goal, whatever the method. */
function publishedFor(results: Results | undefined): PublishedSet | undefined {
  const question = physicsAndGoalOf(objectOf(results?.problem));
  const sets = Object.keys(published) as PublishedSet[];
  return sets.find((name) => same(physicsAndGoalOf(objectOf(builtInProblems.get(name))), question));
}

/** The frames that share a panel's colour scale: those of all runs on the same domain. */
export function peersOf(panel: Panel, panels: readonly Panel[]): Frame[] {
  const domainOf = ({ results }: Panel) => physicsAndGoalOf(objectOf(results?.problem))[0].domain;
  return panels
    .filter((other) => same(domainOf(other), domainOf(panel)))
    .flatMap(({ snapshot }) => snapshot?.frames ?? []);
}

/** The error bar at which the run may end. A relative tolerance is a share of the newest goal. */
function toleranceOf(results: Results | undefined, description: Description | undefined): number | undefined {
  const goal = Math.abs(results?.snapshots.at(-1)?.cycle.goal ?? 0);
  const own = firstGoal(results?.problem ?? {});
  const { tolerance, relativeTolerance } =
    (own.tolerance ?? own.relativeTolerance) ? own : (description?.stop ?? {});
  return Math.max(Number(tolerance ?? 0), Number(relativeTolerance ?? 0) * goal) || undefined;
}

export const chartOptionsOf = (
  [{ results }]: readonly Panel[],
  description: Description | undefined,
): PlotOptions => ({
  published: publishedFor(results),
  tolerance: toleranceOf(results, description),
});
