// The key to what is drawn over a field.

import { formatNumber } from "../shared/numbers.ts";
import type { ConditionKind, Scene } from "../shared/data.ts";
import type { Field } from "./field.ts";
import type { Mode } from "./projection.ts";
import type { View } from "./view.ts";

export type LegendSymbol = ConditionKind | "flow" | "goal-point" | "goal" | "under" | "over";

export interface LegendEntry {
  sign: LegendSymbol;
  label: string;
}

export const conditionLabels: Record<ConditionKind, string> = {
  value: "given value",
  flux: "given flux",
  transfer: "transfer",
  insulated: "zero flux",
};

export const entryWidth = ({ label }: LegendEntry) => 33 + 5.6 * label.length;

/** `everyMark` lists the marks that could appear, whether or not they do. */
export function legendOf(
  mode: Mode,
  view: View,
  scene?: Scene,
  field?: Field,
  everyMark = false,
): LegendEntry[] {
  const entries: LegendEntry[] = [];
  if (scene && view.annotations) {
    if (scene.goal.type !== "domain")
      entries.push({ sign: scene.goal.type === "point" ? "goal-point" : "goal", label: "goal" });
    if (scene.flowLines.length > 0 && mode !== "surface") {
      entries.push({
        sign: "flow",
        label: scene.flowTime == null ? "flow" : `flow at t = ${formatNumber(scene.flowTime)}`,
      });
    }
    entries.push(...scene.boundary.map(({ kind }) => ({ sign: kind, label: conditionLabels[kind] })));
  }
  const bounds = [scene?.least, scene?.greatest];
  (["under", "over"] as const).forEach((sign, end) => {
    const possible = view.overshoots && field?.name === "solution" && bounds[end] != null;
    if (field?.marks[end] || (everyMark && possible)) entries.push({ sign, label: `${sign}shoot` });
  });
  return entries;
}

export function legendRows(entries: LegendEntry[], width: number): LegendEntry[][] {
  const rows: LegendEntry[][] = [];
  let used = Infinity;
  for (const entry of entries) {
    if (used + entryWidth(entry) > width) {
      rows.push([]);
      used = 0;
    }
    rows[rows.length - 1].push(entry);
    used += entryWidth(entry);
  }
  return rows;
}
