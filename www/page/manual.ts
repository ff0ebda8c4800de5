// <gm-manual>: the pages of docs/ that a user of the page needs. They are in the bundle, so they work offline.

import { css, html, LitElement, nothing, type PropertyValues } from "lit";
import { property } from "lit/decorators.js";
import { unsafeHTML } from "lit/directives/unsafe-html.js";
import { Marked } from "marked";
import { define } from "../components/define.ts";
import { controlStyles } from "../components/theme.ts";

const texts = import.meta.glob<string>(
  "../../docs/{tutorial,page,pictures,problem-file,formulas,tables,transport,geometry,flow,results,error-bar,embedding,glossary}.md",
  { eager: true, query: "?raw", import: "default" },
);

const titles: Record<string, string> = {
  tutorial: "Tutorial",
  page: "The page",
  pictures: "Pictures and charts",
  "problem-file": "The problem file",
  formulas: "Formulas",
  tables: "Tables",
  transport: "Transport and species",
  geometry: "Geometry",
  flow: "Computed flow",
  results: "Results",
  "error-bar": "The error bar",
  embedding: "Embedding",
  glossary: "Glossary",
};

/** As GitHub makes them, since the pages link to each other's headings. */
const anchorOf = (heading: string) =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\d -]/gu, "")
    .replaceAll(" ", "-");

/** A link to a file that is not in the bundle becomes plain text. */
function markupOf(page: string): string {
  const marked = new Marked({
    renderer: {
      link({ href, tokens }) {
        const words = this.parser.parseInline(tokens);
        if (href.startsWith("https://")) return false;
        const [file, anchor] = href.split("#") as [string, string?];
        const target = file.replace(/\.md$/, "") || page;
        return Object.hasOwn(titles, target)
          ? `<a href="#manual=${target}${anchor ? `/${anchor}` : ""}">${words}</a>`
          : words;
      },
      heading({ depth, text, tokens }) {
        return `<h${depth} id="${anchorOf(text)}">${this.parser.parseInline(tokens)}</h${depth}>`;
      },
      image: () => "",
    },
  });
  // What scrolls sideways must be within reach of the keyboard.
  return marked
    .parse(texts[`../../docs/${page}.md`], { async: false })
    .replace(/<(pre|table)>/g, '<$1 tabindex="0">')
    .replaceAll("<th></th>", "<td></td>");
}

export class Manual extends LitElement {
  static override styles = [
    controlStyles,
    css`
      :host {
        display: flex;
        flex-wrap: wrap;
        align-items: start;
        gap: 0 3em;
        max-width: 68em;
        margin: auto;
        padding-top: 1.2em;
      }
      nav {
        display: flex;
        flex: 1 1 100%;
        flex-wrap: wrap;
        gap: 0.2em;
      }
      nav a {
        padding: 0.3em 0.7em;
        border-radius: var(--gm-radius);
        color: inherit;
        text-decoration: none;
      }
      nav a:hover,
      nav a[aria-current] {
        background: var(--gm-accent-soft);
      }
      article {
        flex: 1 1 0;
        min-width: 0;
        line-height: 1.55;
        overflow-wrap: break-word;
      }
      h1 {
        margin-top: 0.3em;
        font-size: 1.7em;
        line-height: 1.2;
      }
      h2 {
        margin-top: 1.6em;
        font-size: 1.25em;
      }
      code {
        font-family: var(--gm-mono);
        font-size: 0.9em;
      }
      pre,
      table {
        display: block;
        overflow-x: auto;
      }
      pre {
        padding: 0.7em 1em;
        border-radius: var(--gm-radius);
        background: var(--gm-sunken);
      }
      table {
        margin: 1em 0;
        border-collapse: collapse;
        font-size: 0.93em;
      }
      th,
      td {
        padding: 0.35em 1.2em 0.35em 0;
        border-bottom: 1px solid var(--gm-border);
        text-align: left;
        vertical-align: top;
      }
      @media (width >= 50em) {
        nav {
          position: sticky;
          top: 1em;
          flex: none;
          flex-direction: column;
        }
      }
    `,
  ];

  /** The name of a page, and after a slash, a heading in it. */
  @property() place = "";

  protected override updated(changed: PropertyValues<this>): void {
    if (changed.has("place")) this.shadowRoot?.getElementById(this.place.split("/")[1])?.scrollIntoView();
  }

  override render() {
    const [wanted] = this.place.split("/");
    const page = Object.hasOwn(titles, wanted) ? wanted : "tutorial";
    return html`
      <nav aria-label="Manual">
        ${Object.entries(titles).map(([name, title]) => html`<a href="#manual=${name}" aria-current=${name === page ? "page" : nothing}>${title}</a>`)}
      </nav>
      <article>${unsafeHTML(markupOf(page))}</article>
    `;
  }
}

define("gm-manual", Manual);
