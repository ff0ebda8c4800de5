// Follows the host page's own switch between light and dark, whatever class, attribute or style sheet it uses.

import { css, html } from "lit";
import { hasLightText } from "../render/palette";

/** The probe inherits the host page's text colour. The end of its transition signals that this colour has changed. */
export const hostThemeStyles = css`
  :host {
    color: inherit;
  }
  .theme-probe {
    position: absolute;
    transition: color 1ms !important;
  }
`;

/** Undefined for a page that sets no colours, on which the reader's system decides. */
function hostThemeOf(element: Element): "light" | "dark" | undefined {
  const style = getComputedStyle(element);
  if (hasLightText(style)) return "dark";
  const { documentElement, body } = element.ownerDocument;
  const setsColours = (style: CSSStyleDeclaration) =>
    style.colorScheme !== "normal" || style.backgroundColor !== "rgba(0, 0, 0, 0)";
  const isStyled =
    style.color !== "rgb(0, 0, 0)" ||
    [documentElement, body].some((one) => one && setsColours(getComputedStyle(one)));
  return isStyled ? "light" : undefined;
}

/** Sets the attribute that `themeStyles` reads where there is no `theme`. */
export function followHostTheme(element: Element): void {
  const theme = element.isConnected && hostThemeOf(element);
  if (theme) element.setAttribute("data-host-theme", theme);
  else element.removeAttribute("data-host-theme");
}

export const themeProbe = (element: Element) =>
  html`<span class="theme-probe" @transitionend=${() => followHostTheme(element)}></span>`;
