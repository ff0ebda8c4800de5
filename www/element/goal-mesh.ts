// <goal-mesh>: one problem as a live figure. public.d.ts declares its public interface.

import { html, type PropertyValues } from "lit";
import { property } from "lit/decorators.js";
import type { ChartKind } from "../charts/plots";
import { Component } from "../components/component";
import { controlStyles, themeStyles } from "../components/theme";
import { viewOfField, type View } from "../render/view";
import type { UncheckedSource } from "../solver";
import { Figure } from "./figure";
import { followHostTheme, hostThemeStyles, themeProbe } from "./host-theme";
import { shieldKeys } from "./keys";
import { loadProblem } from "./load";
import { Session } from "./session";
import { elementStyles } from "./styles";
import { Visibility } from "./visibility";

/** An attribute that is on unless it says otherwise. */
const onByDefault = { converter: (text: string | null) => !/^(false|no|off|0)$/i.test(text ?? "") };

/** The memory for stored frames: of all elements on a page together, and of one element. */
const pageHistoryBytes = 32e6;
const mostHistoryBytes = 24e6;

let connectedCount = 0;

export class GoalMesh extends Component {
  static override styles = [themeStyles, hostThemeStyles, controlStyles, elementStyles];

  @property() problem: UncheckedSource | null = null;
  @property() src: string | null = null;
  @property() controls: "none" | "compact" | "full" = "compact";
  @property() field = "solution";
  @property() view: View["style"] = "flat";
  @property(onByDefault) mesh = true;
  @property(onByDefault) autostart = true;
  /** For the lessons, whose figures share a camera and show chosen charts. These two are not public. */
  @property({ attribute: false }) camera: View["camera"] | undefined;
  @property({ attribute: false }) charts: readonly ChartKind[] | undefined;

  readonly #session = new Session(this, {
    load: (signal) => loadProblem(this, signal),
    autostart: () => this.autostart,
    // Without controls only the newest picture can be seen.
    historyBytes: () =>
      this.controls === "none" ? 1 : Math.min(mostHistoryBytes, pageHistoryBytes / connectedCount),
    // An `error` that bubbled would reach the host page's window.onerror.
    emit: (type, detail) => this.dispatchEvent(new CustomEvent(type, { detail, bubbles: type !== "error" })),
  });
  readonly #figure = new Figure(this, this.#session);
  readonly #visibility = new Visibility(
    this,
    (seen) => {
      this.#session.setActive(seen);
      if (!seen) this.#session.preload();
      // A hidden element has no transitions, and so may have missed a change of theme.
      followHostTheme(this);
      this.#dropCachesIfUnseen();
    },
    () => this.#session.preload(),
  );
  readonly #content = new MutationObserver(() => this.problem || this.src || this.#session.reset());

  get result() {
    return this.#session.result;
  }

  run(): void {
    this.#flush();
    this.#session.run();
    this.#session.setActive(this.isConnected);
  }

  stop(): void {
    this.#flush();
    this.#session.stop();
  }

  setParameter(name: string, value: number | string): void {
    this.#flush();
    this.#session.setParameter(name, value);
  }

  /** Lets a change of the problem that was made just before take effect first. */
  #flush(): void {
    if (this.hasUpdated) this.performUpdate();
  }

  #dropCachesIfUnseen(): void {
    const picture = this.renderRoot.querySelector("gm-field-view");
    if (!this.#visibility.seen) void picture?.drawn.then(() => picture.dropCaches());
  }

  override connectedCallback(): void {
    super.connectedCallback();
    connectedCount++;
    followHostTheme(this);
    this.#visibility.watch();
    this.#content.observe(this, { childList: true, characterData: true, subtree: true });
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    connectedCount--;
    this.#visibility.unwatch();
    this.#content.disconnect();
    this.#session.release();
  }

  protected override createRenderRoot() {
    const root = super.createRenderRoot();
    shieldKeys(root);
    return root;
  }

  protected override willUpdate(changed: PropertyValues<this>): void {
    // MkDocs Material runs `element.src = element.src` on a page that it has fetched, before the element is upgraded.
    // That leaves a property of `undefined`, which would hide the attribute.
    if (this.src === undefined) this.src = this.getAttribute("src");
    if (this.hasUpdated && (changed.has("problem") || changed.has("src"))) {
      this.#session.reset();
      this.#figure.reset();
    }
    if (changed.has("field")) this.#figure.changeView(viewOfField(this.field));
    if (changed.has("view")) this.#figure.changeView({ style: this.view });
    if (changed.has("camera")) this.#figure.changeView({ camera: this.camera });
    if (changed.has("mesh")) this.#figure.changeView({ mesh: this.mesh });
  }

  protected override updated(): void {
    this.#dropCachesIfUnseen();
  }

  protected override render() {
    return html`${this.#figure.render(this.controls, this.charts)}${themeProbe(this)}`;
  }
}
