// Round numbers along an axis, with labels that stay short at any zoom.

import { scaleLinear } from "d3-scale";
import { formatNumber } from "./numbers.ts";

export interface Ticks {
  marks: { value: number; label: string }[];
  /** A label stands for (value − offset) / unit. */
  offset: number;
  unit: number;
}

const tenTo = (exponent: number) => Number(`1e${exponent}`);
const exponentOf = (value: number) => Number(value.toExponential(3).split("e")[1]);

/** About `count` ticks. Digits that all of them share move into the offset and the unit. */
export function linearTicks(low: number, high: number, count: number): Ticks {
  const scale = scaleLinear().domain([low, high]);
  let values = scale.ticks(count);
  for (let more = 1; values.length < 2 && more < 5; more++) values = scale.ticks(count + more);
  const [first, second] = values;
  if (first === undefined || second === undefined) {
    return { marks: [{ value: low, label: formatNumber(low) }], offset: 0, unit: 1 };
  }
  const lastDigit = exponentOf(second - first);
  const firstDigit = (offset: number) => exponentOf(Math.max(...values.map((v) => Math.abs(v - offset))));
  let offset = 0;
  if (firstDigit(0) - lastDigit > 4) {
    const length = (value: number) => value.toExponential(14).replace(/0*e.*/, "").length;
    offset = values.reduce((best, value) => (length(value) < length(best) ? value : best));
  }
  const size = firstDigit(offset);
  const power = offset !== 0 ? lastDigit : size < -3 || size > 4 ? size : 0;
  const unit = tenTo(power);
  const label = (value: number) =>
    String(Number(((value - offset) / unit).toFixed(Math.max(0, power - lastDigit)))).replace("-", "−");
  return { marks: values.map((value) => ({ value, label: label(value) })), offset, unit };
}

/** Powers of ten, thinned to at most `count`; a short range gets their doubles and fivefolds too. */
export function logTicks(low: number, high: number, count: number): Ticks {
  const [first, last] = [Math.floor(Math.log10(low)), Math.ceil(Math.log10(high))];
  const inside = (mantissas: number[], stride: number) =>
    Array.from({ length: last - first + 1 }, (_, i) => first + i)
      .filter((exponent) => exponent % stride === 0)
      .flatMap((exponent) => mantissas.map((mantissa) => Number(`${mantissa}e${exponent}`)))
      .filter((value) => value >= low * (1 - 1e-9) && value <= high * (1 + 1e-9));
  let values = inside([1], 1);
  if (values.length < 3) values = inside([1, 2, 5], 1);
  if (values.length > count) values = inside([1, 3], 1);
  for (let stride = 1; values.length > Math.max(count, 2); stride++) values = inside([1], stride);
  if (values.length < 2) return linearTicks(low, high, Math.min(count, 3));
  const plain = values.every((value) => value >= 1e-3 && value < 1e6);
  const label = (value: number) =>
    plain ? value.toLocaleString("en-US", { maximumFractionDigits: 3 }) : scientific(value);
  return { marks: values.map((value) => ({ value, label: label(value) })), offset: 0, unit: 1 };
}

/** 2.50×10⁴, with all its digits; with one digit, 10⁻³ in place of 1×10⁻³. */
export function scientific(value: number, digits = 1): string {
  if (value === 0) return "0";
  const [mantissa, exponent] = value.toExponential(digits - 1).split("e");
  const raised = String(Number(exponent)).replace(/./g, (sign) => "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"["-0123456789".indexOf(sign)]);
  return `${mantissa === "1" ? "" : `${mantissa.replace("-", "−")}×`}10${raised}`;
}

/** What the labels measure: x, x / 10⁻⁶ or (x − 1) / 10⁻⁶. */
export function axisTitle(name: string, { offset, unit }: Ticks): string {
  const shifted = offset ? `(${name} ${offset > 0 ? "−" : "+"} ${formatNumber(Math.abs(offset), 15)})` : name;
  return unit === 1 ? shifted : `${shifted} / ${scientific(unit)}`;
}
