// The short queries that an engine answers.

import type { Bindings, CheckedProblem } from "../generated/bindings";
import type { Frame, Input } from "./types";

export function createQueries(bindings: Bindings) {
  function about<Answer>({ bytes, files }: Input, query: (problem: CheckedProblem) => Answer): Answer {
    const problem = new bindings.CheckedProblem(bytes, files);
    try {
      return query(problem);
    } finally {
      problem.free();
    }
  }

  return {
    describe: (input: Input) => about(input, (problem) => problem.description()),
    scene: (input: Input) => about(input, (problem) => problem.scene()),
    sampleExact: (input: Input, points: Float64Array, time: number) =>
      about(input, (problem) => problem.sampleExact(points, time) ?? null),
    vtu: (frame: Frame) => bindings.vtu(frame),
    normalize: (bytes: Uint8Array) => bindings.normalize(bytes),
  };
}

export type Queries = ReturnType<typeof createQueries>;
