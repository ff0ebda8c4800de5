// What a lesson is made of.

import type { TemplateResult } from "lit";
import type { ChartKind } from "../charts/plots.ts";
import type { JsonObject } from "../shared/json.ts";
import type { View } from "../render/view.ts";

export interface FigureSpec {
  caption: string;
  problem: JsonObject;
  view?: Partial<View>;
  /** Adds these charts, and the choice of field. */
  charts?: ChartKind[];
}

export interface LessonParts {
  /** Live figures side by side, with one camera. */
  figures(...figures: FigureSpec[]): TemplateResult;
  /** `answer` is the index of the right choice; `outcome` stays hidden until the reader tries it. */
  predict(question: string, choices: string[], answer: number, outcome: TemplateResult): TemplateResult;
}

export interface Lesson {
  /** As in links: `#lesson=name`. */
  name: string;
  title: string;
  /** What it teaches, in one sentence. */
  summary: string;
  text(parts: LessonParts): TemplateResult;
}
