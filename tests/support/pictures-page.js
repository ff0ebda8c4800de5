// Runs in the page of pictures.js, where tests reach it as `window.pictures`.

import "../../www/components/charts.ts";
import "../../www/components/cycle-table.ts";
import "../../www/components/field-view.ts";
import { themeStyles } from "../../www/components/theme.ts";
import { readView } from "../../www/render/view.ts";
import * as frames from "./frames.js";

const host = document.body.appendChild(document.createElement("main"));
host.attachShadow({ mode: "open" }).adoptedStyleSheets = [themeStyles.styleSheet];
host.shadowRoot.append(document.createElement("slot"));
host.style.cssText = "display: flex; flex-wrap: wrap; background: var(--gm-surface)";

window.pictures = {
  ...frames,
  host,
  readView,

  /** Adds a component and waits until it is drawn. `view` may be partial. */
  async show(name, { view, ...properties }, style = "width: 400px; height: 300px") {
    const element = Object.assign(document.createElement(name), properties, view && { view: readView(view) });
    element.style.cssText = style;
    host.append(element);
    await (element.drawn ?? element.updateComplete);
    return element;
  },

  /** RGBA of a field view, at shares of its width and height. */
  pixel(element, across, down) {
    const canvas = element.shadowRoot.querySelector("canvas");
    return [...canvas.getContext("2d").getImageData(across * canvas.width, down * canvas.height, 1, 1).data];
  },
};
