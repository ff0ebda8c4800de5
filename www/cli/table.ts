// The convergence table, row by row. Its numbers are plain ASCII, for other programs to read too.

import type { Cycle } from "../solver/types";

interface TextColumn {
  title: string;
  width: number;
  value(cycle: Cycle): number | null;
  write(value: number): string;
}

const small = (value: number) => value.toExponential(2);
const decimals = (count: number) => (value: number) => (value < 1e5 ? value.toFixed(count) : small(value));

const columns: TextColumn[] = [
  { title: "cycle", width: 5, value: (cycle) => cycle.cycle, write: String },
  { title: "dofs", width: 7, value: (cycle) => cycle.dofs, write: String },
  { title: "steps", width: 5, value: (cycle) => cycle.steps || null, write: String },
  { title: "goal", width: 15, value: (cycle) => cycle.goal, write: (value) => value.toPrecision(9) },
  { title: "estimate", width: 9, value: (cycle) => cycle.estimate, write: small },
  { title: "errorBar", width: 9, value: (cycle) => cycle.errorBar, write: small },
  { title: "error", width: 9, value: (cycle) => cycle.error, write: small },
  {
    title: "effectivity",
    width: 11,
    value: (cycle) => cycle.effectivity,
    write: decimals(3),
  },
  { title: "seconds", width: 7, value: (cycle) => cycle.seconds, write: decimals(2) },
  { title: "MB", width: 4, value: (cycle) => cycle.memoryBytes / 1e6, write: decimals(0) },
];

/** Gives the lines for each cycle in turn. The first brings the heading, and decides which columns there are. */
export function createTable(): (cycle: Cycle) => string {
  let shown: TextColumn[] | undefined;
  return (cycle) => {
    const first = !shown;
    const used = (shown ??= columns.filter((column) => column.value(cycle) !== null));
    const line = (text: (column: TextColumn) => string) =>
      used.map((column) => text(column).padStart(column.width)).join(" ");
    const row = line((column) => {
      const value = column.value(cycle);
      return value === null ? "-" : column.write(value);
    });
    return first ? `${line((column) => column.title)}\n${row}` : row;
  };
}
