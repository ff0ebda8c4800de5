// Numbers as a reader wants to see them.

const superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/** An f64 carries about 15 digits, and a sum over many cells fewer. */
const mostDigits = 13;

const withMinus = (text: string) => text.replace("-", "−");

function powerOfTen(exponent: number): string {
  const raised = String(exponent).replace(/\d/g, (digit) => superscripts.charAt(Number(digit)));
  return `10${raised.replace("-", "⁻")}`;
}

const exponentOf = (value: number) => Number(value.toExponential().split("e")[1]);

const needsExponent = (exponent: number) => exponent < -4 || exponent > 5;

/** A count with its thousands grouped: 12,345. */
export const formatCount = (count: number) => count.toLocaleString("en-US");

/** At most `digits` significant digits: 0.25, 10⁻⁶, 1.5 × 10⁷. */
export function formatNumber(value: number, digits = 3): string {
  const rounded = Number(value.toPrecision(digits));
  const exponent = exponentOf(rounded);
  if (!needsExponent(exponent)) return withMinus(String(rounded));
  const mantissa = Number(rounded.toExponential().split("e")[0]);
  return (mantissa === 1 ? "" : `${withMinus(String(mantissa))} × `) + powerOfTen(exponent);
}

/**
 * A value and its error bar, both cut after the bar's second digit: 0.1723 ± 0.0012.
 * The bar grows by what rounding moves the value, so the interval shown holds the one computed.
 */
export function formatInterval(value: number, bar: number): string {
  const size = Math.max(Math.abs(value), bar);
  if (size < 1e-290) return "0 ± 0";
  const exponent = exponentOf(size);
  const finest = exponent - mostDigits + 1;
  const place = bar > 0 ? Math.max(exponentOf(bar) - 1, finest) : finest;
  const unit = Number(`1e${place}`);
  const valueUnits = Math.round(value / unit);
  const widened = bar / unit + Math.abs(value / unit - valueUnits);
  const barUnits = Math.max(1, Math.ceil(widened - 1e-9));

  const shift = needsExponent(exponent) ? exponent : 0;
  const write = (units: number) =>
    withMinus(Number(`${units}e${place - shift}`).toFixed(Math.max(0, shift - place)));
  const interval = `${write(valueUnits)} ± ${write(barUnits)}`;
  return shift === 0 ? interval : `(${interval}) × ${powerOfTen(shift)}`;
}

/** The size of a cycle's error, for a goal that is itself an error. It is never less than the known one. */
export function formatError({ estimate, error }: { estimate: number; error: number | null }): string {
  return `about ${formatNumber(Math.max(Math.abs(estimate), Math.abs(error ?? 0)), 2)}`;
}
