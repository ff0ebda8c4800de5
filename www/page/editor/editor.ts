// <gm-editor>: the whole problem, as a form and as JSON. It fires "editor-close".

import { html, LitElement, nothing, type PropertyValues } from "lit";
import { property, state } from "lit/decorators.js";
import { live } from "lit/directives/live.js";
import { define } from "../../components/define.ts";
import "../../components/field-view.ts";
import { controlStyles } from "../../components/theme.ts";
import { defaultView } from "../../render/view.ts";
import { scene, type Scene, type SolverError } from "../../solver/index.ts";
import { icons } from "../icons.ts";
import { editableText } from "../problem-text.ts";
import type { Accepted } from "../runs.ts";
import type { Work } from "../state.ts";
import type { Store } from "../store.ts";
import { boundarySection, domainSection } from "./domain.ts";
import { aboutSection, equationSection, parametersSection, timeSection } from "./equation.ts";
import { Form } from "./form.ts";
import { goalSection, methodSection, stopSection } from "./method.ts";
import { editorStyles } from "./styles.ts";

interface Section {
  title: string;
  /** The problem's fields that it holds. */
  keys: string[];
  draw(form: Form, preview: unknown): unknown;
}

const sections: Section[] = [
  {
    title: "Equation",
    keys: ["diffusion", "velocity", "decay", "reaction", "source", "exact"],
    draw: equationSection,
  },
  { title: "Parameters", keys: ["parameters"], draw: parametersSection },
  { title: "Domain", keys: ["domain"], draw: domainSection },
  { title: "Boundary conditions", keys: ["boundary"], draw: boundarySection },
  { title: "Time", keys: ["time", "initial"], draw: timeSection },
  { title: "Goal", keys: ["goal", "probes"], draw: goalSection },
  { title: "When to stop", keys: ["stop"], draw: stopSection },
  { title: "Method", keys: ["method"], draw: methodSection },
  { title: "Title and notes", keys: ["title", "notes"], draw: aboutSection },
];

export class Editor extends LitElement {
  static override styles = [controlStyles, editorStyles];

  @property({ attribute: false }) store!: Store;
  /** The parts of the store whose changes redraw the editor. */
  @property({ attribute: false }) work!: Work;
  @property({ attribute: false }) accepted: Accepted | undefined;
  @property({ attribute: false }) error: SolverError | undefined;

  @state() private tab: "form" | "json" = "form";
  @state() private opened: ReadonlySet<Section> = new Set([sections[0]]);
  @state() private preview: Scene | undefined;
  private previewed: Accepted | undefined;

  protected override willUpdate(changed: PropertyValues<this>): void {
    if (changed.has("error") && this.error) {
      const form = new Form(this.store);
      const faulty = sections.filter(({ keys }) => keys.some((key) => form.faulty([key])));
      this.opened = new Set([...this.opened, ...faulty]);
      if (this.store.textUnreadable) this.tab = "json";
    }
    if (
      this.previewed !== this.store.runs.domain &&
      [...this.opened].some(({ draw }) => draw === domainSection)
    ) {
      void this.loadPreview();
    }
  }

  protected override firstUpdated(): void {
    const start =
      this.renderRoot.querySelector<HTMLElement>("[aria-invalid=true]") ??
      this.renderRoot.querySelector("h2");
    start?.focus();
  }

  private async loadPreview(): Promise<void> {
    const domain = (this.previewed = this.store.runs.domain);
    const preview = domain && (await scene(domain.problem).catch(() => undefined));
    if (domain === this.previewed) this.preview = preview;
  }

  private toggled(section: Section, event: Event): void {
    const { open } = event.target as HTMLDetailsElement;
    this.opened = new Set(
      open ? [...this.opened, section] : [...this.opened].filter((other) => other !== section),
    );
  }

  private form() {
    const form = new Form(this.store);
    const preview = html`<gm-field-view
      .scene=${this.preview}
      .view=${defaultView}
      .tools=${false}
    ></gm-field-view>`;
    const drawn = sections.map((section) => {
      const open = this.opened.has(section);
      const content = open ? section.draw(form, preview) : nothing;
      return html`
        <details .open=${open} @toggle=${(event: Event) => this.toggled(section, event)}>
          <summary>${section.title}</summary>
          <div class="fields">
            ${content} ${open ? section.keys.map((key) => form.message([key])) : nothing}
          </div>
        </details>
      `;
    });
    const unreadable = html`<div class="error">
      The JSON tab holds text that cannot be read. A change here replaces that text; Undo brings it back.
    </div>`;
    return html`${this.store.textUnreadable ? unreadable : form.message([])} ${drawn}`;
  }

  private json() {
    const { store, work, error } = this;
    const input = (event: Event) =>
      store.change({ text: (event.target as HTMLTextAreaElement).value }, { gesture: "text", typing: true });
    const message = error?.field === null ? undefined : error?.message;
    return html`
      <textarea
        class="json"
        aria-label="The problem as JSON"
        aria-invalid=${!!message}
        aria-describedby=${message ? "error" : nothing}
        spellcheck="false"
        autocapitalize="off"
        .value=${live(work.text ?? editableText(work.problem))}
        @input=${input}
        @change=${() => store.endGesture()}
      ></textarea>
      ${message ? html`<div class="error" id="error">${message}</div>` : nothing}
    `;
  }

  override render() {
    const tab = (name: typeof this.tab, label: string) =>
      html`<button class="quiet" aria-pressed=${this.tab === name} @click=${() => (this.tab = name)}>
        ${label}
      </button>`;
    const fire = (type: string) => () => this.dispatchEvent(new Event(type, { bubbles: true }));
    return html`
      <section aria-labelledby="heading">
        <div class="top">
          <h2 id="heading" tabindex="-1">Problem</h2>
          ${tab("form", "Form")} ${tab("json", "JSON")}
          <button
            class="quiet square"
            aria-label="Open a file"
            title="Open a file"
            @click=${fire("choose-files")}
          >
            ${icons.open}
          </button>
          <button
            class="quiet square"
            aria-label="Close the editor"
            title="Close"
            @click=${fire("editor-close")}
          >
            ${icons.close}
          </button>
        </div>
        <div class="body">${this.tab === "form" ? this.form() : this.json()}</div>
      </section>
    `;
  }
}

define("gm-editor", Editor);
