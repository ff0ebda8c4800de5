// The files that the page saves.

import type { Curves } from "../charts/curves.ts";
import type { Cycle } from "../solver/types.ts";

const columns: (keyof Cycle)[] = [
  "cycle",
  "dofs",
  "totalDofs",
  "steps",
  "goal",
  "estimate",
  "estimateSpace",
  "estimateTime",
  "errorBar",
  "error",
  "effectivity",
  "l2Error",
  "min",
  "max",
  "seconds",
  "memoryBytes",
  "estimateFlow",
];

/** Quoted, and with a mark before what a spreadsheet would run as a formula. */
const textCell = (text: string) =>
  `"${text.replace(/^(?=\s*[=+\-@])|^(?=[\t\r])/, "'").replaceAll('"', '""')}"`;

/** The byte-order mark tells Excel that it is UTF-8. */
const csvOf = (rows: unknown[][]) => `\ufeff${rows.map((row) => `${row.join(",")}\r\n`).join("")}`;

/** One row for each time or distance. A gap is an empty cell. */
export function curvesCsv({ over, abscissae, columns }: Curves): string {
  const rows = abscissae.map((x, index) => [x, ...columns.map(({ values }) => values[index] ?? "")]);
  return csvOf([[over, ...columns.map(({ label }) => textCell(label))], ...rows]);
}

/** One row for each cycle of each run. */
export function cyclesCsv(runs: readonly { name: string; cycles: readonly Cycle[] }[]): string {
  const rows = runs.flatMap(({ name, cycles }) =>
    cycles.map((cycle) => [textCell(name), ...columns.map((column) => cycle[column] ?? "")]),
  );
  return csvOf([["run", ...columns], ...rows]);
}

/** Pictures side by side, each under its name. */
export async function pngRow(
  pictures: readonly { name: string; png: Blob }[],
  style: CSSStyleDeclaration,
): Promise<Blob> {
  if (pictures.length === 1) return pictures[0].png;
  const bitmaps = await Promise.all(pictures.map(({ png }) => createImageBitmap(png)));
  const width = Math.max(...bitmaps.map((bitmap) => bitmap.width));
  const line = Math.round(width / 12);
  const canvas = new OffscreenCanvas(
    width * bitmaps.length,
    line + Math.max(...bitmaps.map(({ height }) => height)),
  );
  const context = canvas.getContext("2d")!;
  context.fillStyle = style.getPropertyValue("--gm-surface");
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.fillStyle = style.getPropertyValue("--gm-text");
  context.font = `600 ${line / 2}px ${style.fontFamily}`;
  context.textAlign = "center";
  bitmaps.forEach((bitmap, index) => {
    context.fillText(pictures[index].name, (index + 0.5) * width, 0.7 * line, width);
    context.drawImage(bitmap, index * width, line);
  });
  return canvas.convertToBlob();
}

/** A title as a file's name, in letters that every system takes. */
export const fileStem = (title: string) =>
  (title.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ["goalmesh"]).join("-").slice(0, 60);

export function download(name: string, content: Blob): void {
  const address = URL.createObjectURL(content);
  Object.assign(document.createElement("a"), { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}
