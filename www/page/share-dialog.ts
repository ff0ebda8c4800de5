// <gm-share-dialog>: the link, the lines that embed the problem, and the files that can be saved.

import { css, html, LitElement, nothing } from "lit";
import { property, query, state } from "lit/decorators.js";
import { chartFile } from "../charts/chart.ts";
import { chartKinds, plotOf } from "../charts/plots.ts";
import { define } from "../components/define.ts";
import type { FieldView } from "../components/field-view.ts";
import { textOf } from "../shared/json.ts";
import { controlStyles } from "../components/theme.ts";
import { offlinePage } from "./offline.ts";
import { snippets, type Settings } from "./snippets.ts";
import { themeColour } from "../render/palette.ts";
import { messageOf, vtu } from "../solver/index.ts";
import { builtInName } from "./catalogue.ts";
import { cyclesCsv, download, fileStem, pngRow } from "./exports.ts";
import { icons } from "./icons.ts";
import { sharedHash } from "./link.ts";
import { chartOptionsOf, chartRunsOf, panelsOf, type Panel } from "./panels.ts";
import { problemText } from "./problem-text.ts";
import { sharedOf } from "./state.ts";
import type { Store } from "./store.ts";

/** A longer snippet is of no use in a course page's editor. */
const MAX_SNIPPET_LENGTH = 100_000;

interface Texts {
  link: string | undefined;
  element: string;
  iframe: string;
}

interface FileExport {
  label: string;
  extension: string;
  needsRun: boolean;
  make(panels: Panel[]): BlobPart | Promise<BlobPart>;
}

export class ShareDialog extends LitElement {
  static override styles = [
    controlStyles,
    css`
      dialog {
        width: min(38em, 100vw - 1em);
        max-width: none;
        padding: 1em 1.3em;
        border: 1px solid var(--gm-border);
        border-radius: calc(1.4 * var(--gm-radius));
        background: var(--gm-surface);
        color: inherit;
      }
      dialog::backdrop {
        background: rgb(10 14 20 / 0.55);
      }
      .top,
      .copy {
        display: flex;
        align-items: start;
        justify-content: space-between;
        gap: 0.5em;
      }
      h2 {
        margin: 0;
        font-size: 1.25em;
      }
      h3 {
        margin: 1em 0 0.1em;
        font-size: 1em;
      }
      p,
      label {
        display: block;
        margin: 0.3em 0;
        color: var(--gm-muted);
        font-size: 0.875em;
      }
      textarea {
        flex: 1;
        font-family: var(--gm-mono);
        font-size: 0.8em;
        resize: none;
        word-break: break-all;
      }
      .files {
        display: grid;
        grid-template-columns: repeat(auto-fill, minmax(8.5em, 1fr));
        gap: 0.4em;
        margin-top: 0.4em;
      }
      .files button {
        justify-content: start;
        padding-inline: 0.6em;
        font-size: 0.9em;
      }
      [role="status"] {
        position: sticky;
        bottom: -1.2em;
        min-height: 2.4em;
        margin: 0.4em 0 -0.6em;
        padding: 0.5em 0;
        background: var(--gm-surface);
        color: var(--gm-text);
        font-weight: 500;
      }
    `,
  ];

  @property({ attribute: false }) store!: Store;
  @property({ attribute: false }) pictures!: () => FieldView[];
  @state() private texts: Texts | undefined;
  @state() private status = "";
  @query("dialog") private dialog!: HTMLDialogElement;

  get open(): boolean {
    return this.texts !== undefined;
  }

  async show(): Promise<void> {
    const shared = sharedOf(this.store.state);
    const { problem, view } = shared;
    const hash = await sharedHash(shared);
    const settings: Settings = {
      ...(view.field !== "solution" && { field: view.field }),
      ...(view.style !== "flat" && { view: view.style }),
      ...(!view.mesh && { mesh: "false" }),
    };
    this.status = "";
    this.texts = {
      link: hash && location.href.split("#")[0] + hash,
      ...snippets(builtInName(problem) ?? problem, settings),
    };
    await this.updateComplete;
    this.dialog.showModal();
  }

  private readonly problemFile: FileExport = {
    label: "Problem file",
    extension: "json",
    needsRun: false,
    make: () => (this.store.textUnreadable && this.store.work.text) || problemText(this.store.work.problem),
  };

  private readonly fileExports: FileExport[] = [
    { label: "Picture, PNG", extension: "png", needsRun: true, make: (panels) => this.png(panels) },
    { label: "Charts, SVG", extension: "svg", needsRun: true, make: (panels) => this.svg(panels) },
    { label: "Table, CSV", extension: "csv", needsRun: true, make: (panels) => this.csv(panels) },
    {
      label: "Fields, VTU",
      extension: "vtu",
      needsRun: true,
      make: ([{ frame }]) => vtu(frame!) as Promise<BlobPart>,
    },
    this.problemFile,
    {
      label: "Offline page",
      extension: "html",
      needsRun: false,
      make: () => offlinePage(sharedOf(this.store.state)),
    },
  ];

  private async png(panels: Panel[]): Promise<Blob> {
    const pictures = this.pictures().map(async (view, index) => ({
      name: panels[index].name,
      png: await view.toPng(),
    }));
    return pngRow(await Promise.all(pictures), getComputedStyle(this));
  }

  private svg(panels: Panel[]): string {
    const [runs, style] = [chartRunsOf(panels), getComputedStyle(this)];
    const options = chartOptionsOf(panels, this.store.runs.accepted?.description);
    return chartFile(
      chartKinds.flatMap((kind) => plotOf(kind, runs, options) ?? []),
      (name) => themeColour(style, name),
    );
  }

  private csv(panels: Panel[]): string {
    const title = textOf(this.store.work.problem.title);
    return cyclesCsv(
      panels.map(({ name, results }) => ({
        name: panels.length > 1 ? name : title,
        cycles: results?.snapshots.map(({ cycle }) => cycle) ?? [],
      })),
    );
  }

  private async save(fileExport: FileExport): Promise<void> {
    const { state, work, runs } = this.store;
    const name = `${fileStem(textOf(work.problem.title))}.${fileExport.extension}`;
    try {
      download(name, new Blob([await fileExport.make(panelsOf(runs.all, state.moment))]));
      // A frame's sandbox blocks a download silently.
      const hint = " If no file arrives, this site blocks downloads: open the link in a tab of its own.";
      this.status = `Saving ${name}.${parent === window ? "" : hint}`;
    } catch (error) {
      this.status = `Could not save ${name}: ${messageOf(error)}`;
    }
  }

  private async copy(id: string): Promise<void> {
    const field = this.renderRoot.querySelector<HTMLTextAreaElement>(`#${id}`)!;
    try {
      await navigator.clipboard.writeText(field.value);
      this.status = "Copied.";
    } catch {
      field.focus();
      field.select();
      this.status = "This page may not use the clipboard. The text is selected: copy it with Ctrl+C or ⌘C.";
    }
  }

  private copyable(id: string, label: string, text: string, rows: number) {
    return html`
      <label for=${id}>${label}</label>
      <div class="copy">
        <textarea id=${id} readonly rows=${rows} .value=${text}></textarea>
        <button aria-label="Copy the ${id}" @click=${() => this.copy(id)}>Copy</button>
      </div>
    `;
  }

  private saveButton(fileExport: FileExport) {
    const missing = fileExport.needsRun && !this.store.runs.current.results;
    return html`<button ?disabled=${missing} @click=${() => this.save(fileExport)}>
      ${icons.save}${fileExport.label}
    </button>`;
  }

  private content({ link, element, iframe }: Texts) {
    return html`
      <div class="top">
        <h2 id="title">Share</h2>
        <button class="quiet square" aria-label="Close" @click=${() => this.dialog.close()}>
          ${icons.close}
        </button>
      </div>
      <h3>Link</h3>
      ${
        link
          ? this.copyable("link", "It holds the problem and the view. Nothing is sent to a server.", link, 2)
          : html`<p>This problem is too large for a link. Send it as a file instead.</p>
              ${this.saveButton(this.problemFile)}`
      }
      <h3>Save</h3>
      <div class="files">${this.fileExports.map((fileExport) => this.saveButton(fileExport))}</div>
      <h3>Embed in a course page</h3>
      ${
        element.length > MAX_SNIPPET_LENGTH
          ? html`<p>
              This problem is too large to paste. Put its file beside your page, and name it in the element's
              src attribute.
            </p>`
          : html`${this.copyable("element", "For a page that allows scripts", element, 3)}
            ${link ? this.copyable("iframe", "For a platform that allows only iframes", iframe, 3) : nothing}`
      }
      <p role="status">${this.status}</p>
    `;
  }

  override render() {
    return html`<dialog aria-labelledby="title" closedby="any" @close=${() => (this.texts = undefined)}>
      ${this.texts ? this.content(this.texts) : nothing}
    </dialog>`;
  }
}

define("gm-share-dialog", ShareDialog);
