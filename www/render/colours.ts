// Colour maps whose lightness changes evenly with the value.

import { interpolateMagma, interpolateViridis } from "d3-scale-chromatic";
import type { Field } from "./field.ts";
import { clamp } from "./view.ts";

export type Rgb = [number, number, number];

export const RAMP_SIZE = 255;

/** Colours that are on no sequential map. */
export const markColours = { under: "#ff5fb0", over: "#e8401c" };

export const fromHex = (hex: string) => [1, 3, 5].map((i) => parseInt(hex.slice(i, i + 2), 16)) as Rgb;

/** Björn Ottosson's Oklab, by lightness, chroma and hue. */
function fromOklch(lightness: number, chroma: number, degrees: number): Rgb {
  const [a, b] = [Math.cos, Math.sin].map((part) => chroma * part((degrees * Math.PI) / 180));
  const l = (lightness + 0.3963377774 * a + 0.2158037573 * b) ** 3;
  const m = (lightness - 0.1055613458 * a - 0.0638541728 * b) ** 3;
  const s = (lightness - 0.0894841775 * a - 1.291485548 * b) ** 3;
  return [
    4.0767416621 * l - 3.3077115913 * m + 0.2309699292 * s,
    -1.2684380046 * l + 2.6097574011 * m - 0.3413193965 * s,
    -0.0041960863 * l - 0.7034186147 * m + 1.707614701 * s,
  ].map(
    (linear) => 255 * clamp(linear < 0.0031308 ? 12.92 * linear : 1.055 * linear ** (1 / 2.4) - 0.055, 0, 1),
  ) as Rgb;
}

/** Blue to red, through a grey near the page's own lightness; opposite values are equally light. */
function diverging(share: number, dark: boolean): Rgb {
  const size = Math.abs(2 * share - 1);
  const lightness = dark ? 0.3 + 0.53 * size : 0.96 - 0.54 * size;
  const chroma = dark ? 0.13 * Math.sin(2.35 * size) : 0.16 * Math.sin(1.95 * size);
  const warmth = dark ? size : 1 - size;
  return fromOklch(lightness, chroma, share < 0.5 ? 262 - 24 * warmth : 24 + 26 * warmth);
}

function colourAt(map: Field["map"] | undefined, share: number, dark: boolean): Rgb {
  if (map === "sequential") return fromHex(interpolateViridis(share));
  if (map === "size") return fromHex(interpolateMagma(0.98 - 0.8 * share));
  return diverging(map ? share : 0.5, dark);
}

const ramps = new Map<string, Uint8ClampedArray<ArrayBuffer>>();

/** RGBA along a colour bar; without a map, the plain colour of a preview. */
export function rampOf(map: Field["map"] | undefined, dark: boolean): Uint8ClampedArray<ArrayBuffer> {
  const key = `${map} ${dark}`;
  if (!ramps.has(key)) {
    const colours = Array.from({ length: RAMP_SIZE }, (_, i) => [
      ...colourAt(map, i / (RAMP_SIZE - 1), dark),
      255,
    ]);
    ramps.set(key, new Uint8ClampedArray(colours.flat()));
  }
  return ramps.get(key)!;
}

/** How cell edges are inked. Sizes are in CSS pixels. */
export const INK = {
  width: 0.8,
  opacity: 0.35,
  /** Between these heights of a cell, its edges fade to a uniform tint, so that a dense mesh keeps its colour. */
  fade: [1.5, 6],
  haze: 0.16,
  /** Ink is white on colours darker than this, and black on the others. */
  turn: 0.56,
  /** Black looks stronger than white, and is thinned by this factor. */
  black: 0.85,
};
