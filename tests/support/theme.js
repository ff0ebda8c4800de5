import { until } from "./host.js";

/** Waits until an element's figure has the background of a theme. */
export const assertTheme = (element, theme) =>
  until(async () => {
    const red = await element
      .locator("figure")
      .first()
      .evaluate((figure) => Number(/\d+/.exec(getComputedStyle(figure).backgroundColor)));
    return theme === (red < 64 ? "dark" : red > 192 && "light");
  }, `the ${theme} theme`);
