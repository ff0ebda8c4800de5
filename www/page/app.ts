// <gm-app>: the full page. It draws the store's state, and passes on what concerns the page as a whole.

import { html, LitElement, nothing, type PropertyValues } from "lit";
import { property, query, state } from "lit/decorators.js";
import { define } from "../components/define.ts";
import { textOf } from "../shared/json.ts";
import { controlStyles, themeStyles } from "../components/theme.ts";
import { lessonNamed } from "../lessons/index.ts";
import "../lessons/lessons.ts";
import { warmUp } from "../render/warm-up.ts";
import { appStyles } from "./app-styles.ts";
import { isDark, storedTheme, switchTheme } from "./colour-scheme.ts";
import { gallery, galleryStyles } from "./gallery.ts";
import { icons } from "./icons.ts";
import { screenHash } from "./link.ts";
import "./manual.ts";
import { openFiles } from "./open-files.ts";
import { readingsStyles } from "./readings.ts";
import "./share-dialog.ts";
import type { ShareDialog } from "./share-dialog.ts";
import type { Screen, Shared } from "./state.ts";
import { Store } from "./store.ts";
import { welcomeStyles } from "./welcome.ts";
import { workspace } from "./workspace.ts";
import { workspaceStyles } from "./workspace-styles.ts";

const screens: [Screen["name"], string][] = [
  ["solve", "Solve"],
  ["problems", "Problems"],
  ["lessons", "Lessons"],
  ["manual", "Manual"],
];

const carriesFiles = (event: DragEvent) => event.dataTransfer?.types.includes("Files") ?? false;

export class App extends LitElement {
  static override styles = [
    themeStyles,
    controlStyles,
    appStyles,
    workspaceStyles,
    welcomeStyles,
    readingsStyles,
    galleryStyles,
  ];

  @property({ reflect: true }) theme = storedTheme();
  @state() private dropping = false;
  @query("gm-share-dialog") private shareDialog!: ShareDialog;
  @query("input[type=file]") private fileInput!: HTMLInputElement;
  @query("main") private main!: HTMLElement;

  readonly store = new Store(this);
  /** What was drawn last. */
  private place: string | undefined;
  private pinnedCount: number | undefined;
  private hasPicture = false;

  constructor() {
    super();
    void warmUp();
    void this.store.start();
    addEventListener("keydown", (event) => this.shortcut(event));
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.requestUpdate());
    this.addEventListener("click", (event) => this.followLink(event));
    this.addEventListener("dragover", (event) => this.drag(event, true));
    this.addEventListener("dragleave", (event) => this.drag(event, event.relatedTarget !== null));
    this.addEventListener("drop", (event) => {
      this.drag(event, false);
      void openFiles(this.store, [...(event.dataTransfer?.files ?? [])]);
    });
  }

  private drag(event: DragEvent, over: boolean): void {
    if (!carriesFiles(event)) return;
    event.preventDefault();
    this.dropping = over;
  }

  /** A text field keeps the keys for its own undo. */
  private shortcut(event: KeyboardEvent): void {
    const [target] = event.composedPath();
    const typing = target instanceof Element && target.matches("textarea, input[type=text]");
    if (typing || !(event.ctrlKey || event.metaKey) || event.altKey) return;
    if (this.store.state.screen.name !== "solve" || this.shareDialog.open) return;
    const key = event.key.toLowerCase();
    if (key !== "z" && key !== "y") return;
    event.preventDefault();
    if (key === "y" || event.shiftKey) this.store.redo();
    else this.store.undo();
  }

  private followLink(event: MouseEvent): void {
    const anchor = event.composedPath().find((node) => node instanceof HTMLAnchorElement);
    const hash = anchor?.getAttribute("href");
    if (!hash?.startsWith("#") || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    void this.store.go(hash);
  }

  private filesChosen(): void {
    void openFiles(this.store, [...(this.fileInput.files ?? [])]);
    this.fileInput.value = "";
  }

  private async openShared({ detail }: CustomEvent<Shared & { editing?: boolean }>): Promise<void> {
    await this.store.go("#solve", detail);
    if (detail.editing) this.store.show({ editing: true });
  }

  private pageTitle(): string {
    const { screen } = this.store.state;
    if (screen.name === "solve") return textOf(this.store.work.problem.title) || "Untitled problem";
    if (screen.name === "manual") return "Manual";
    return screen.name === "problems" ? "Problems" : (lessonNamed(screen.lesson)?.title ?? "Lessons");
  }

  protected override updated(changed: PropertyValues<this>): void {
    if (changed.has("theme"))
      document.documentElement.style.colorScheme = this.theme === "auto" ? "" : this.theme;
    if (!this.store.ready) return;
    const title = `${this.pageTitle()} · goalmesh`;
    if (document.title !== title) document.title = title;
    const place = screenHash(this.store.state.screen);
    if (this.place !== undefined && place !== this.place) {
      scrollTo(0, 0);
      this.main.focus({ preventScroll: true });
    }
    this.place = place;
    // The buttons that add runs may be far from the pictures.
    const { length } = this.store.work.pinned;
    const stage = length > (this.pinnedCount ?? length) && this.renderRoot.querySelector(".stage");
    if (stage && stage.getBoundingClientRect().top < 0) stage.scrollIntoView();
    this.pinnedCount = length;
    this.hurryFirstPicture();
  }

  /** Without a GPU, the second cycle would take the processor from the drawing of the first. */
  private hurryFirstPicture(): void {
    const { runs } = this.store;
    const [view] = this.hasPicture || !runs.current.results ? [] : this.pictures();
    if (!view) return;
    this.hasPicture = true;
    runs.pauseUntil(view.drawn);
  }

  private header() {
    const { store } = this;
    const { screen, work } = store.state;
    const tool = (name: string, symbol: unknown, possible: boolean, act: () => void) =>
      html`<button
        class="quiet square"
        aria-label=${name}
        title=${name}
        aria-disabled=${!possible}
        @click=${() => possible && act()}
      >
        ${symbol}
      </button>`;
    const solving = screen.name === "solve";
    return html`
      <header>
        <span class="brand">${icons.logo}goalmesh</span>
        <nav aria-label="Main">
          ${screens.map(([name, label]) => html`<a href="#${name}" aria-current=${screen.name === name ? "page" : nothing}>${label}</a>`)}
        </nav>
        <span class="tagline muted">Ask for one number. The mesh adapts to it.</span>
        <div class="tools">
          ${solving ? tool("Undo", icons.undo, work.past.length > 0 || !!store.state.sketch?.corners.length, () => store.undo()) : nothing}
          ${solving ? tool("Redo", icons.redo, work.future.length > 0, () => store.redo()) : nothing}
          ${tool(isDark(this.theme) ? "Light theme" : "Dark theme", icons.moon, true, () => (this.theme = switchTheme(this.theme)))}
          ${solving ? html`<button aria-label="Share" @click=${() => this.shareDialog.show()}>${icons.share}<span>Share</span></button>` : nothing}
        </div>
      </header>
    `;
  }

  private screen() {
    const { screen } = this.store.state;
    if (screen.name === "solve") return workspace(this.store);
    if (screen.name === "problems") return gallery();
    if (screen.name === "manual") return html`<gm-manual .place=${screen.place}></gm-manual>`;
    return html`<gm-lessons .lesson=${screen.lesson} .theme=${this.theme}></gm-lessons>`;
  }

  override render() {
    const { store } = this;
    return html`
      ${this.header()}
      <main tabindex="-1" @choose-files=${() => this.fileInput.click()} @open-shared=${this.openShared}>
        <div role="alert">
          ${
            store.notice
              ? html`<div class="notice">
                  ${icons.alert}
                  <p>${store.notice}</p>
                  <button class="quiet square" aria-label="Dismiss" @click=${() => store.tell(undefined)}>
                    ${icons.close}
                  </button>
                </div>`
              : nothing
          }
        </div>
        ${store.ready ? this.screen() : nothing}
        <input type="file" multiple hidden @change=${this.filesChosen} />
        <gm-share-dialog .store=${store} .pictures=${this.pictures}></gm-share-dialog>
      </main>
      ${this.dropping ? html`<div class="drop">Drop a problem file, a Gmsh mesh or a CSV table</div>` : nothing}
    `;
  }

  private readonly pictures = () => [...this.renderRoot.querySelectorAll("gm-field-view")];
}

define("gm-app", App);
