// Solves one problem after another for a component. The last results stay until new ones replace them.

import type { ReactiveControllerHost } from "lit";
import { messageOf, sampleExact, scene, SolverError, startRun } from "../solver/index.ts";
import type {
  Cycle,
  Files,
  UncheckedProblem,
  Progress,
  Report,
  RunHandle,
  Scene,
  Snapshot,
} from "../solver/types.ts";
import { withinBudget, type Results } from "./results.ts";

/** How long a new problem waits for the last one's first picture. Without the wait, a dragged slider would show none. */
const THROTTLE_MILLISECONDS = 400;

/** A first cycle that comes sooner than this needs no preview, which would only flicker and delay it. */
const PREVIEW_MILLISECONDS = 400;

export interface RunnerOptions {
  /** Bound on the frames that are kept of all cycles; only a newest mesh that is larger by itself exceeds it. */
  historyBytes: number;
  /** See `RunOptions`. */
  takeTurnsAboveBytes?: number;
  onCycle?: (cycle: Cycle) => void;
  /** A run has ended, for any reason but bad input or a newer problem. */
  onDone?: (report: Report) => void;
  onError?: (error: SolverError) => void;
}

export class Runner {
  /** The problem last asked for. */
  problem: UncheckedProblem | undefined;
  running = false;
  progress: Progress | undefined;
  /** The results of `problem` once it has a cycle. Until then, those of an earlier problem. */
  results: Results | undefined;
  /** The domain of the run that is under way, to be shown until its first cycle. */
  preview: Scene | undefined;
  /** Why `problem` was refused, or failed before its first cycle. */
  error: SolverError | undefined;

  #handle: RunHandle | undefined;
  #paused = false;
  /** Runs while a new problem has to wait. */
  #throttle: ReturnType<typeof setTimeout> | undefined;
  #pending: (() => void) | undefined;

  constructor(
    private readonly host: Pick<ReactiveControllerHost, "requestUpdate">,
    private readonly options: RunnerOptions,
  ) {}

  /** Whether the results are of an earlier problem than the one last asked for. */
  get outdated(): boolean {
    return this.results !== undefined && this.results.problem !== this.problem;
  }

  solve(problem: UncheckedProblem, files?: Files): void {
    this.problem = problem;
    this.running = true;
    this.error = this.progress = this.preview = undefined;
    this.#pending = () => void this.#run(problem, files);
    if (this.#throttle === undefined) this.#startPending();
    this.host.requestUpdate();
  }

  /** Ends the run at once. Its finished cycles stay. */
  stop(): void {
    this.#pending = undefined;
    this.#handle?.stop();
  }

  /** Holds this run and later ones until `resume`. */
  pause(): void {
    this.#paused = true;
    this.#handle?.pause();
  }

  resume(): void {
    this.#paused = false;
    this.#handle?.resume();
  }

  /** Ends the run without calling `onDone`, and frees its results. */
  release(): void {
    this.stop();
    this.#startPending();
    this.#handle = this.problem = this.results = this.progress = this.preview = this.error = undefined;
    this.running = false;
    this.host.requestUpdate();
  }

  #startPending(): void {
    const start = this.#pending;
    clearTimeout(this.#throttle);
    this.#throttle = this.#pending = undefined;
    start?.();
  }

  #showPreview(problem: UncheckedProblem, scene: Scene): void {
    if (problem !== this.problem) return;
    this.preview = scene;
    if (!this.results) this.host.requestUpdate();
  }

  async #run(problem: UncheckedProblem, files: Files | undefined): Promise<void> {
    const { historyBytes, onCycle, onDone, onError } = this.options;
    let results: Results = {
      problem,
      scene: undefined,
      exact: (points, time) => sampleExact(problem, files, points, time),
      snapshots: [],
    };
    const publish = (change: Partial<Results>) => {
      const shown = this.results === results;
      results = { ...results, ...change };
      if (results.snapshots.length > 0 && (shown || this.#handle === handle)) this.results = results;
      this.host.requestUpdate();
    };
    const receive = (snapshot: Snapshot) => {
      publish({ snapshots: withinBudget([...results.snapshots, snapshot], historyBytes) });
      onCycle?.(snapshot.cycle);
      if (this.#handle === handle) this.#startPending();
    };
    const onProgress = (progress: Progress) => {
      this.progress = progress;
      this.host.requestUpdate();
    };

    this.#handle?.stop();
    const handle = startRun(problem, {
      files,
      snapshotBytes: historyBytes / 4,
      takeTurnsAboveBytes: this.options.takeTurnsAboveBytes,
      onProgress,
      onCycle: receive,
    });
    this.#handle = handle;
    if (this.#paused) handle.pause();
    this.#throttle = setTimeout(() => this.#startPending(), THROTTLE_MILLISECONDS);
    // The run reports what is wrong with the problem.
    scene(problem, files).then(
      (scene) => {
        publish({ scene });
        setTimeout(() => this.#showPreview(problem, scene), PREVIEW_MILLISECONDS);
      },
      () => undefined,
    );

    const outcome = await handle.result.catch((error: unknown) =>
      error instanceof SolverError ? error : new SolverError(messageOf(error)),
    );
    if (this.#handle !== handle) return;
    if (!(outcome instanceof SolverError)) publish({ report: outcome });
    this.#startPending();
    if (this.#handle !== handle) return;

    this.#handle = this.progress = undefined;
    this.running = false;
    this.host.requestUpdate();
    if (outcome instanceof SolverError) {
      this.error = outcome;
      return onError?.(outcome);
    }
    if (results.snapshots.length === 0 && outcome.stopped !== "cancelled" && outcome.message) {
      this.error = new SolverError(outcome.message);
    }
    onDone?.(outcome);
  }
}
