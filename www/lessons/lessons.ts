// <gm-lessons>: the list of lessons, or one of them. "open-shared" asks for a figure's problem on the Solve screen.

import { html, LitElement, nothing, type PropertyValues } from "lit";
import { property } from "lit/decorators.js";
import { guard } from "lit/directives/guard.js";
import { keyed } from "lit/directives/keyed.js";
import { define } from "../components/define.ts";
import { latest } from "../components/results.ts";
import { controlStyles, type Theme } from "../components/theme.ts";
import "../element/index.ts";
import { readView, type View } from "../render/view.ts";
import { lessonNamed, lessons } from "./index.ts";
import type { FigureSpec, Lesson, LessonParts } from "./lesson.ts";
import "./prediction.ts";
import { lessonStyles } from "./styles.ts";

/** The figures of one row follow each other's camera. Their changes of view stay inside their shadow roots. */
function linkCameras(row: Element): void {
  const figures = [...row.querySelectorAll("goal-mesh")];
  const follow = (event: Event) => {
    const { camera } = (event as CustomEvent<View>).detail;
    for (const figure of figures) Object.assign(figure, { camera });
  };
  for (const figure of figures) figure.shadowRoot?.addEventListener("view-change", follow);
}

export class Lessons extends LitElement {
  static override styles = [controlStyles, lessonStyles];

  @property() lesson: string | null = null;
  @property() theme: Theme = "auto";

  private figure({ caption, problem, view: given, charts }: FigureSpec) {
    const view = readView(given);
    const detail = { problem, pinned: [], view, moment: latest };
    const open = () => this.dispatchEvent(new CustomEvent("open-shared", { detail, bubbles: true }));
    return html`
      <div class="figure" role="group" aria-label=${caption}>
        <div class="caption">
          <span>${caption}</span>
          <button
            class="quiet"
            aria-label="Explore: ${caption}"
            title="Open on the Solve screen"
            @click=${open}
          >
            Explore
          </button>
        </div>
        <goal-mesh
          theme=${this.theme}
          controls=${charts ? "full" : "compact"}
          .charts=${charts}
          field=${view.field}
          view=${view.style}
          mesh=${view.mesh}
          .camera=${guard([], () => view.camera)}
          .problem=${guard([problem], () => problem)}
        ></goal-mesh>
      </div>
    `;
  }

  private readonly parts: LessonParts = {
    figures: (...figures) => html`<div class="figures">${figures.map((figure) => this.figure(figure))}</div>`,
    predict: (question, choices, answer, outcome) =>
      html`<gm-prediction .question=${question} .choices=${choices} .answer=${answer}
        >${outcome}</gm-prediction
      >`,
  };

  private list() {
    const item = ({ name, title, summary }: Lesson) =>
      html`<li>
        <a href="#lesson=${name}"><b>${title}</b><span class="muted">${summary}</span></a>
      </li>`;
    return html`
      <h1>Lessons</h1>
      <p class="muted">A few minutes each. Every figure is solved in your browser as you read.</p>
      <ol>
        ${lessons.map(item)}
      </ol>
    `;
  }

  private article(lesson: Lesson) {
    const index = lessons.indexOf(lesson);
    const [previous, next] = [lessons[index - 1], lessons[index + 1]] as (Lesson | undefined)[];
    return html`
      <article>
        <p class="place"><a href="#lessons">Lessons</a> · ${index + 1} of ${lessons.length}</p>
        <h1>${lesson.title}</h1>
        ${lesson.text(this.parts)}
        <nav aria-label="Lessons">
          ${previous ? html`<a href="#lesson=${previous.name}"><span class="muted">Previous</span>${previous.title}</a>` : nothing}
          ${
            next
              ? html`<a class="next" href="#lesson=${next.name}"
                  ><span class="muted">Next</span>${next.title}</a
                >`
              : html`<a class="next" href="#problems"
                  ><span class="muted">Next</span>Try a problem yourself</a
                >`
          }
        </nav>
      </article>
    `;
  }

  protected override updated(changed: PropertyValues<this>): void {
    if (changed.has("lesson")) this.renderRoot.querySelectorAll(".figures").forEach(linkCameras);
  }

  override render() {
    const lesson = lessonNamed(this.lesson);
    return lesson ? keyed(lesson, this.article(lesson)) : this.list();
  }
}

define("gm-lessons", Lessons);
