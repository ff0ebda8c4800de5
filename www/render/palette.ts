// The theme's colours, for drawings that cannot use CSS directly.

/** For a component that stands outside any themed element. */
const fallbacks: Record<string, string> = {
  surface: "#ffffff",
  sunken: "#eeede8",
  text: "#1c2430",
  border: "#dcdcd6",
  "series-1": "#0f6674",
  "series-2": "#b4530a",
  "series-3": "#6b4bb0",
  "series-4": "#a3306e",
};

const fallback = (name: string) => fallbacks[name] ?? "#566070";

export const themeVariable = (name: string) => `var(--gm-${name}, ${fallback(name)})`;

export const themeColour = (style: CSSStyleDeclaration, name: string) =>
  style.getPropertyValue(`--gm-${name}`).trim() || fallback(name);

/** Light text means a dark theme. The colour may be computed as rgb(), lab(), lch(), oklab(), oklch() or color(). */
export function hasLightText({ color }: CSSStyleDeclaration): boolean {
  const [first = 0, second = 0] = color.match(/(?<=[( ])[\d.]+/g)?.map(Number) ?? [];
  if (color.startsWith("rgb")) return second > 140;
  if (color.startsWith("color")) return second > 0.55;
  return first > (color.startsWith("l") ? 55 : 0.55);
}
