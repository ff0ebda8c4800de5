// <gm-editor>: the whole problem, as a form and as JSON. It fires "editor-close".

import { html, LitElement, nothing, type PropertyValues } from "lit";
import { property, state } from "lit/decorators.js";
import { live } from "lit/directives/live.js";
import { unsafeHTML } from "lit/directives/unsafe-html.js";
import { define } from "../../components/define.ts";
import "../../components/field-view.ts";
import { controlStyles } from "../../components/theme.ts";
import { defaultView } from "../../render/view.ts";
import { objectOf, textOf } from "../../shared/json.ts";
import { scene, type Scene, type SolverError } from "../../solver/index.ts";
import { icons } from "../icons.ts";
import { editableText } from "../problem-text.ts";
import type { Accepted } from "../runs.ts";
import type { Work } from "../state.ts";
import type { Store } from "../store.ts";
import { boundarySection } from "./boundary.ts";
import { domainSection } from "./domain.ts";
import { aboutSection, equationSection, parametersSection, timeSection } from "./equation.ts";
import { flowSection } from "./flow.ts";
import { Form, type Disclosure } from "./form.ts";
import { goalSection, probesSection } from "./goal.ts";
import { methodSection, stopSection } from "./method.ts";
import { pointSourcesSection } from "./point-sources.ts";
import { speciesSection } from "./species.ts";
import { editorStyles } from "./styles.ts";
import { tablesSection } from "./tables.ts";
import { termKeys } from "./terms.ts";

interface Section {
  title: string;
  /** The problem's fields that it holds. */
  keys: string[];
  draw(form: Form, preview: unknown): unknown;
}

const sections: Section[] = [
  { title: "Equation", keys: termKeys, draw: equationSection },
  { title: "Flow", keys: ["flow"], draw: flowSection },
  { title: "Point sources", keys: ["pointSources"], draw: pointSourcesSection },
  { title: "Species", keys: ["species"], draw: speciesSection },
  { title: "Domain", keys: ["domain"], draw: domainSection },
  { title: "Boundary conditions", keys: ["boundary"], draw: boundarySection },
  { title: "Time", keys: ["time", "initial"], draw: timeSection },
  { title: "Goal", keys: ["goal", "goals"], draw: goalSection },
  { title: "Probes and profiles", keys: ["probes", "lines"], draw: probesSection },
  { title: "Parameters", keys: ["parameters"], draw: parametersSection },
  { title: "Tables", keys: ["tables"], draw: tablesSection },
  { title: "When to stop", keys: ["stop"], draw: stopSection },
  { title: "Method", keys: ["method"], draw: methodSection },
  { title: "Title, notes and unit", keys: ["title", "notes", "label", "unit"], draw: aboutSection },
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
  private readonly disclosure: Disclosure = { shown: new Set(), redraw: (term) => void this.focusOn(term) };

  protected override willUpdate(changed: PropertyValues<this>): void {
    if (changed.has("error") && this.error) {
      const form = new Form(this.store, this.disclosure);
      const faulty = sections.filter(({ keys }) => keys.some((key) => form.faulty([key])));
      this.opened = new Set([...this.opened, ...faulty]);
      if (this.store.textUnreadable) this.tab = "json";
    }
    // A file that has just made a table shows where it went.
    const count = (work: Work | undefined) => Object.keys(objectOf(work?.problem.tables)).length;
    if (changed.has("work") && count(this.work) > count(changed.get("work")))
      this.opened = new Set([...this.opened, ...sections.filter(({ draw }) => draw === tablesSection)]);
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

  private async focusOn(term: string): Promise<void> {
    this.requestUpdate();
    await this.updateComplete;
    const part = this.renderRoot.querySelector<HTMLElement>(`[data-term="${CSS.escape(term)}"]`);
    (part?.querySelector<HTMLElement>("input, select") ?? part)?.focus();
  }

  private toggled(section: Section, event: Event): void {
    const { open } = event.target as HTMLDetailsElement;
    this.opened = new Set(
      open ? [...this.opened, section] : [...this.opened].filter((other) => other !== section),
    );
  }

  private form() {
    const form = new Form(this.store, this.disclosure);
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
    const notes = textOf(form.problem.notes);
    return html`${this.store.textUnreadable ? unreadable : form.message([])}
    ${notes ? html`<p class="hint about">${notes}</p>` : nothing} ${drawn}`;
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
    const equation = this.accepted?.description.equation;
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
        ${equation ? html`<div class="typeset equation" role="group" aria-label="The equation" tabindex="0">${unsafeHTML(equation)}</div>` : nothing}
        <div class="body">${this.tab === "form" ? this.form() : this.json()}</div>
      </section>
    `;
  }
}

define("gm-editor", Editor);
