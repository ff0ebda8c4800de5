// What a lesson is made of.

import type { TemplateResult } from "lit";
import type { JsonObject } from "../components/json.ts";
import type { View } from "../render/view.ts";

export interface Figure {
  caption: string;
  problem: JsonObject;
  view?: Partial<View>;
  /** Adds the choice of field, the charts and the table. */
  full?: boolean;
}

export interface Parts {
  /** Live figures side by side, with one camera. */
  figures(...figures: Figure[]): TemplateResult;
  /** `answer` is the index of the right choice; `outcome` stays hidden until the reader tries it. */
  predict(question: string, choices: string[], answer: number, outcome: TemplateResult): TemplateResult;
}

export interface Lesson {
  /** As in links: `#lesson=name`. */
  name: string;
  title: string;
  /** What it teaches, in one sentence. */
  summary: string;
  text(parts: Parts): TemplateResult;
}
