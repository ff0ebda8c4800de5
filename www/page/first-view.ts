// The view in which a problem opens.

import { subjectOf } from "../components/words.ts";
import { automaticColours, defaultView, type View } from "../render/view.ts";
import { firstGoal } from "../shared/goals.ts";
import { objectOf, type JsonObject } from "../shared/json.ts";

/** It shows the species that the goal is of. Beside the high values at a point source, a plume needs a logarithmic scale. */
export function viewFor(problem: JsonObject): View {
  const species = subjectOf(problem, firstGoal(problem))?.key;
  const own = objectOf(objectOf(problem.species)[species ?? ""]);
  return {
    ...defaultView,
    ...(species !== undefined && { species }),
    ...((own.pointSources ?? problem.pointSources) !== undefined && {
      colours: { ...automaticColours, log: true },
    }),
  };
}
