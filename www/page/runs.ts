// Keeps the runs in step with the work: checks each new problem, and solves those that pass.

import type { ReactiveControllerHost } from "lit";
import { same, without, type JsonObject } from "../shared/json.ts";
import { Runner } from "../components/runner.ts";
import { describe, messageOf, scene, SolverError, type Description, type Scene } from "../solver/index.ts";

/** The frames that are kept of each run's cycles. */
const HISTORY_BYTES = 48e6;

/** The longest that a run waits for a picture. */
const MAX_PAUSE_MILLISECONDS = 400;

/** A problem that the solver has accepted. */
export interface Accepted {
  problem: JsonObject;
  description: Description;
  /** Only of a domain that was accepted without its problem, and so has no run to draw. */
  scene?: Scene;
}

const sameRun = (a: object | undefined, b: JsonObject) =>
  a !== undefined && same(without(a as JsonObject, "title", "notes"), without(b, "title", "notes"));

export const toSolverError = (error: unknown) =>
  error instanceof SolverError ? error : new SolverError(messageOf(error));

/** The simplest problem on the same domain. */
export function domainAlone({ domain, parameters, tables, time }: JsonObject): JsonObject {
  return {
    domain,
    diffusion: 1,
    decay: 1,
    ...(parameters && { parameters }),
    ...(tables && { tables }),
    ...(time && { time }),
  };
}

/** A new domain has to be seen, with its boundary names, before the rest of a problem can be made to fit it. */
async function acceptDomain(whole: JsonObject): Promise<Accepted | undefined> {
  const problem = domainAlone(whole);
  return Promise.all([describe(problem), scene(problem)]).then(
    ([description, scene]) => ({ problem, description, scene }),
    () => undefined,
  );
}

export class Runs {
  readonly current: Runner;
  pinned: readonly Runner[] = [];
  accepted: Accepted | undefined;
  /** The newest problem whose domain was accepted. If the rest was refused, it is only that domain. */
  domain: Accepted | undefined;
  /** What to solve if the first problem gives no picture: the one that did before a reload. */
  fallback: JsonObject | undefined;

  #refusal: SolverError | undefined;
  /** What ended the wanted problem's run, while the runner is busy with the fallback. */
  #lateError: SolverError | undefined;
  #wanted: JsonObject | undefined;
  #checking = false;
  #paused = false;

  constructor(private readonly host: Pick<ReactiveControllerHost, "requestUpdate">) {
    this.current = new Runner(host, {
      historyBytes: HISTORY_BYTES,
      onError: () => this.#fallBack(),
      onDone: () => this.current.error && this.#fallBack(),
    });
  }

  get all(): Runner[] {
    return [this.current, ...this.pinned];
  }

  /** Why the problem last asked for has no picture. */
  get error(): SolverError | undefined {
    return this.#refusal ?? this.#lateError ?? this.current.error;
  }

  /** That of the newest domain, on which new parts are placed. */
  get scene(): Scene | undefined {
    return this.domain?.scene ?? this.current.results?.scene ?? this.current.preview;
  }

  /** The last problem that gave a picture. */
  get solved(): JsonObject | undefined {
    return (this.current.results?.problem as JsonObject | undefined) ?? this.fallback;
  }

  follow(problem: JsonObject, pinned: readonly JsonObject[]): void {
    if (problem !== this.#wanted) {
      this.#wanted = problem;
      this.#lateError = undefined;
      // There is no earlier picture that a bad problem could replace, so the run starts before the check ends.
      if (!this.current.problem) this.current.solve(problem);
      void this.#check();
    }
    this.#pin(pinned);
  }

  /** Runs the current problem again, and any pinned one that was cut short. */
  start(): void {
    const problem = this.#wanted;
    this.#lateError = undefined;
    if (problem && !this.#refusal) this.current.solve(problem);
    else void this.#check();
    for (const runner of this.pinned) {
      const cutShort = (runner.results?.report?.stopped ?? "cancelled") === "cancelled";
      if (runner.problem && cutShort) runner.solve(runner.problem);
    }
  }

  stop(): void {
    for (const runner of this.all) runner.stop();
  }

  setPaused(paused: boolean): void {
    this.#paused = paused;
    for (const runner of this.all) {
      if (paused) runner.pause();
      else runner.resume();
    }
  }

  /** Holds a lone run while its picture is drawn. Among several, a paused run would lose its worker. */
  pauseUntil(drawn: Promise<void>): void {
    if (this.pinned.length > 0) return;
    this.current.pause();
    const timeout = new Promise((resolve) => setTimeout(resolve, MAX_PAUSE_MILLISECONDS));
    void Promise.race([drawn, timeout]).finally(() => this.setPaused(this.#paused));
  }

  #pin(problems: readonly JsonObject[]): void {
    const spare = new Set(this.pinned);
    this.pinned = problems.map((problem) => {
      const known = [...spare].find((runner) => same(runner.problem, problem));
      return known && spare.delete(known) ? known : this.#pinnedRunner(problem);
    });
    for (const runner of spare) runner.release();
  }

  #pinnedRunner(problem: JsonObject): Runner {
    const runner = new Runner(this.host, { historyBytes: HISTORY_BYTES });
    const { results } = this.current;
    if (this.#paused) runner.pause();
    if (results?.report && sameRun(results.problem, problem)) {
      runner.problem = problem;
      runner.results = { ...results, problem };
    } else runner.solve(problem);
    return runner;
  }

  /** Sends one query at a time, so that dragging a slider does not queue many. */
  async #check(): Promise<void> {
    const problem = this.#wanted;
    if (this.#checking || !problem) return;
    this.#checking = true;
    const outcome = await describe(problem).catch(toSolverError);
    const isNew = !same(problem.domain, this.accepted?.problem.domain);
    const domain = outcome instanceof SolverError && isNew ? await acceptDomain(problem) : undefined;
    this.#checking = false;
    const newest = problem === this.#wanted;
    if (outcome instanceof SolverError) {
      if (newest) this.#refusal = outcome;
      this.domain = domain ?? this.accepted;
      if (newest && !this.current.running) this.#fallBack();
    } else {
      this.#refusal = undefined;
      this.domain = this.accepted = { problem, description: outcome };
      if (!sameRun(this.current.problem, problem) && !this.#lateError) this.current.solve(problem);
    }
    this.host.requestUpdate();
    if (!newest) await this.#check();
  }

  #fallBack(): void {
    const { fallback, current } = this;
    if (!fallback || current.results || sameRun(current.problem, fallback)) return;
    this.#lateError = current.error;
    current.solve(fallback);
  }
}
