// The picture at t = 0. The solver's frames are those of the ends of its time steps.

import type { Bindings } from "../generated/bindings";
import { objectOf, type Json, type JsonObject } from "../shared/json";
import { isErrorData } from "./error";
import type { Frame, Input } from "./types";

/** From the frame of the first step, the same with the initial values at its nodes. */
export type StartFrame = (first: Frame) => Frame | undefined;

type Sampler = (frame: Frame) => Float64Array;

/** The solver evaluates a formula for a caller only as the exact solution of a problem. */
function samplerOf(bindings: Bindings, { files }: Input, problem: JsonObject, formula: Json): Sampler {
  if (typeof formula === "number") return ({ solution }) => solution.map(() => formula);
  const { domain, parameters, tables, time } = problem;
  const text = JSON.stringify({ domain, parameters, tables, time, diffusion: 1, source: 0, exact: formula });
  const checked = new bindings.CheckedProblem(new TextEncoder().encode(text), files);
  return ({ points }) => checked.sampleExact(points, 0)!;
}

/** One for each species. */
function samplersOf(bindings: Bindings, input: Input): Sampler[] {
  const problem = objectOf(JSON.parse(bindings.normalize(input.bytes)));
  const species = Object.values(objectOf(problem.species)).map(objectOf);
  return (species.length > 0 ? species : [problem]).map((own) =>
    samplerOf(bindings, input, problem, own.initial ?? problem.initial ?? own.exact ?? problem.exact ?? 0),
  );
}

/** Initial values that use a computed flow cannot be evaluated by themselves, and get no frame. */
export function startFrameOf(bindings: Bindings, input: Input): StartFrame {
  let samplers: Sampler[] | undefined;
  return (first) => {
    try {
      samplers ??= samplersOf(bindings, input);
      const values = samplers.map((sample) => sample(first));
      if (!values.every((own) => own.every(Number.isFinite))) return undefined;
      const names = Object.keys(first.species ?? {});
      return {
        ...first,
        time: 0,
        solution: values[0].slice(),
        error: first.error?.fill(0),
        ...(first.species && { species: Object.fromEntries(names.map((name, i) => [name, values[i]])) }),
      };
    } catch (error) {
      if (isErrorData(error)) return undefined;
      throw error;
    }
  };
}
