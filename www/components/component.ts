// The base class of the components that <goal-mesh> is made of.

import { LitElement, type CSSResult, type CSSResultOrNative } from "lit";

/** Each document's own copies of the style sheets. */
const sheetsByDocument = new WeakMap<Document, Map<CSSResultOrNative, CSSStyleSheet>>();

function sheetFor(style: CSSResultOrNative, view: Window & typeof globalThis): CSSStyleSheet {
  const sheets = sheetsByDocument.get(view.document) ?? new Map();
  sheetsByDocument.set(view.document, sheets);
  if (!sheets.has(style)) {
    const sheet = new view.CSSStyleSheet();
    sheet.replaceSync((style as CSSResult).cssText);
    sheets.set(style, sheet);
  }
  return sheets.get(style);
}

/**
 * A LitElement that keeps its styles in another document, such as an iframe or a pop-up window. A constructed style
 * sheet belongs to one document, and Lit makes its sheets only for the document that loaded the script.
 */
export class Component extends LitElement {
  protected override createRenderRoot(): HTMLElement | DocumentFragment {
    return this.attachShadow({ mode: "open" });
  }

  override connectedCallback(): void {
    super.connectedCallback();
    const view = this.ownerDocument.defaultView;
    const { elementStyles } = this.constructor as typeof Component;
    if (view) this.shadowRoot!.adoptedStyleSheets = elementStyles.map((style) => sheetFor(style, view));
  }
}
