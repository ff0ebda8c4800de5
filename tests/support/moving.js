// Moving an element into another document. The steps run inside the page, so they need no browser driver.

import assert from "node:assert/strict";
import { humpFigure, script } from "./host.js";

export const pageWithFrame = `${script}${humpFigure('autostart="false"')}
  <iframe style="position: fixed; inset: 0" width="700" height="700"></iframe>`;

/** Moves a finished figure into the iframe, where it runs again and makes new components. */
export async function moveIntoFrame() {
  const element = document.querySelector("goal-mesh");
  const solve = () =>
    new Promise((resolve, reject) => {
      element.addEventListener("done", resolve);
      element.addEventListener("error", ({ detail }) => reject(detail));
      element.run();
    });
  await solve();
  document.querySelector("iframe").contentDocument.body.append(element);
  element.setAttribute("controls", "full");
  await solve();
  await element.updateComplete;
  const picture = element.shadowRoot.querySelector("gm-field-view");
  await picture.drawn;
  const canvas = picture.shadowRoot.querySelector("canvas");
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  const parts = [element, ...element.shadowRoot.querySelectorAll("*")].filter(({ localName }) =>
    localName.includes("-"),
  );
  return {
    sheetCounts: Object.fromEntries(
      parts.map((part) => [part.localName, part.shadowRoot?.adoptedStyleSheets.length ?? 0]),
    ),
    background: getComputedStyle(element.shadowRoot.querySelector("figure")).backgroundColor,
    paintedShare: data.filter((value, index) => index % 4 === 3 && value > 0).length / (data.length / 4),
  };
}

/** Checks what `moveIntoFrame` returned. */
export function assertKeptStyles({ sheetCounts, background, paintedShare }) {
  assert.ok("gm-cycle-table" in sheetCounts);
  for (const [name, count] of Object.entries(sheetCounts)) assert.ok(count > 0, `${name} has no styles`);
  assert.equal(background, "rgb(255, 255, 255)");
  assert.ok(paintedShare > 0.1, "the picture is drawn");
}
