// Line charts for the docs, as SVG files.

import { scaleLinear, scaleLog } from "d3-scale";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../../scripts/programs.js";

/** @typedef {{ label: string, points: number[][], colour?: number, dashed?: boolean }} Series */
/** @typedef {{ title: string, x: string, y: string, linear?: "x" | "y", series: Series[] }} Panel */

/** The palette of Okabe and Ito, which people with any colour vision tell apart. */
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];
const [WIDTH, TOP, BOTTOM, LEFT, RIGHT] = [440, 34, 270, 64, 420];

/**
 * @param {number[]} values
 * @param {number[]} range
 * @param {boolean} linear
 */
function axis(values, range, linear) {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const scale = linear ? scaleLinear([low, high], range).nice() : scaleLog([low / 1.2, high * 1.2], range);
  const leading = high / low > 100 ? /^1e/ : /^[125]e/;
  const ticks = linear
    ? scale.ticks(5)
    : scale.ticks(20).filter((tick) => leading.test(tick.toExponential()));
  return { scale, ticks };
}

/** @param {number} value */
const tickLabel = (value) => (value > 0 && value < 0.01 ? value.toExponential() : value.toLocaleString("en"));

/** @param {Panel} panel */
function draw({ title, x: xLabel, y: yLabel, linear, series }) {
  const all = series.flatMap(({ points }) => points);
  const x = axis(
    all.map(([value]) => value),
    [LEFT, RIGHT],
    linear === "x",
  );
  const y = axis(
    all.map(([, value]) => value),
    [BOTTOM, TOP],
    linear === "y",
  );
  const across = x.ticks.map((tick) => {
    const at = x.scale(tick).toFixed(1);
    return `<path d="M${at} ${TOP}V${BOTTOM}" stroke="#e3e6ea"/><text x="${at}" y="${BOTTOM + 16}" text-anchor="middle">${tickLabel(tick)}</text>`;
  });
  const up = y.ticks.map((tick) => {
    const at = y.scale(tick).toFixed(1);
    return `<path d="M${LEFT} ${at}H${RIGHT}" stroke="#e3e6ea"/><text x="${LEFT - 6}" y="${at}" dy="4" text-anchor="end">${tickLabel(tick)}</text>`;
  });
  const lines = series.map(({ label, points, colour, dashed }, index) => {
    const stroke = `fill="none" stroke="${COLOURS[colour ?? index]}" stroke-width="2"${dashed ? ' stroke-dasharray="5 4"' : ""}`;
    const path = points.map(([a, b]) => `${x.scale(a).toFixed(1)} ${y.scale(b).toFixed(1)}`).join("L");
    const [left, row] = [LEFT + (index % 2) * 185, BOTTOM + 56 + 17 * Math.floor(index / 2)];
    return `<path d="M${path}M${left} ${row}h20" ${stroke}/><text x="${left + 26}" y="${row + 4}">${label}</text>`;
  });
  return [
    `<text x="${LEFT}" y="20" font-weight="600" font-size="13">${title}</text>`,
    `<text x="${(LEFT + RIGHT) / 2}" y="${BOTTOM + 34}" text-anchor="middle">${xLabel}</text>`,
    `<text transform="translate(14 ${(TOP + BOTTOM) / 2}) rotate(-90)" text-anchor="middle">${yLabel}</text>`,
    ...across,
    ...up,
    ...lines,
  ].join("\n");
}

/**
 * Writes docs/images/`name`.svg, with its panels side by side. Axes are logarithmic unless a panel says otherwise.
 * @param {string} name
 * @param {Panel[]} panels
 */
export function plot(name, panels) {
  const size = `width="${WIDTH * panels.length}" height="${BOTTOM + 110}"`;
  const groups = panels.map(
    (panel, index) => `<g transform="translate(${index * WIDTH})">\n${draw(panel)}\n</g>`,
  );
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="11" fill="#22272e">`;
  writeFileSync(
    join(root, "docs", "images", `${name}.svg`),
    `${svg}\n<rect ${size} fill="#fff"/>\n${groups.join("\n")}\n</svg>\n`,
  );
}
