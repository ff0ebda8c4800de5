// The lessons, in the order in which they build on each other.

import { conservation } from "./conservation.ts";
import { dual } from "./dual.ts";
import { flowError } from "./flow-error.ts";
import { goals } from "./goals.ts";
import { hump } from "./hump.ts";
import { ownProblem } from "./own-problem.ts";
import { shockCapturing } from "./shock-capturing.ts";
import { stretchedCells } from "./stretched-cells.ts";
import { trust } from "./trust.ts";
import { wiggles } from "./wiggles.ts";

export const lessons = [
  wiggles,
  dual,
  goals,
  hump,
  shockCapturing,
  trust,
  stretchedCells,
  ownProblem,
  conservation,
  flowError,
];

export const lessonNamed = (name: string | null) => lessons.find((lesson) => lesson.name === name);
