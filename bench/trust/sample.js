// Draws problems from the families, solves them, and counts how often the error bar holds.

import { practice } from "./practice.js";
import { reactions } from "./reactions.js";
import { transport } from "./transport.js";

/**
 * @typedef {object} Dice
 * @property {(low: number, high: number) => number} between Evenly spread.
 * @property {(low: number, high: number) => number} scale Evenly spread in the logarithm.
 * @property {<T extends unknown[]>(...choices: T) => T[number]} oneOf
 * @typedef {(dice: Dice) => { goal: { reference: number } } & Record<string, unknown>} Family
 * @typedef {{ stopped: string, cycles: { error: number | null, errorBar: number }[] }} Outcome
 */

export const families = { ...transport, ...reactions, ...practice };

/** The generator of Park and Miller. @param {number} seed @returns {Dice} */
function dice(seed) {
  let state = 1 + ((seed * 2654435761) % 2147483646);
  const next = () => (state = (state * 48271) % 2147483647) / 2147483647;
  next();
  return {
    between: (low, high) => low + (high - low) * next(),
    scale: (low, high) => low * (high / low) ** next(),
    oneOf: (...choices) => choices[Math.floor(next() * choices.length)],
  };
}

/** A problem whose tolerance is 0.03% to 3% of its answer. @param {Family} family @param {number} seed */
export function draw(family, seed) {
  const own = dice(seed);
  const problem = family(own);
  return { ...problem, stop: { tolerance: Math.abs(problem.goal.reference) * own.scale(3e-4, 3e-2) } };
}

/** The formulas of the answers are good to this share of a tolerance. */
const SLACK = 1e-3;

/** @param {Outcome} outcome @param {number} tolerance */
export function judge({ stopped, cycles }, tolerance) {
  const errors = cycles.map(({ error }) => Math.abs(error ?? Infinity));
  const covered = cycles.map(({ errorBar }, index) => errors[index] <= errorBar + SLACK * tolerance);
  const [last, error] = [cycles.at(-1), errors.at(-1) ?? 0];
  return {
    stopped,
    isFalse: stopped === "tolerance" && error > tolerance,
    covered,
    excess: (last?.errorBar ?? 0) / error,
  };
}
