// The page's theme follows the reader's system until the reader chooses one.

import type { Theme } from "../components/theme.ts";

const KEY = "goalmesh.theme";

const systemIsDark = () => matchMedia("(prefers-color-scheme: dark)").matches;

export const isDark = (theme: Theme) => (theme === "auto" ? systemIsDark() : theme === "dark");

export function storedTheme(): Theme {
  try {
    const stored = localStorage.getItem(KEY);
    return stored === "light" || stored === "dark" ? stored : "auto";
  } catch {
    return "auto";
  }
}

/** The other theme. If that is the system's, the page follows the system again. */
export function switchTheme(theme: Theme): Theme {
  const dark = !isDark(theme);
  const next = dark === systemIsDark() ? "auto" : dark ? "dark" : "light";
  try {
    localStorage.setItem(KEY, next);
  } catch {
    // A sandboxed frame has no storage: the choice then lasts until the page is left.
  }
  return next;
}
