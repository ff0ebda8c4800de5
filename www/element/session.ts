// Decides when an element loads its problem, runs, pauses and frees its memory.

import type { ReactiveControllerHost } from "lit";
import { objectOf, type JsonObject } from "../shared/json";
import { withParameter } from "../components/parameters";
import { Runner } from "../components/runner";
import { describe, messageOf, scene, SolverError, type Report, type Scene, type Slider } from "../solver";
import type { Loaded } from "./load";

export interface SessionOptions {
  load(signal: AbortSignal): Promise<Loaded>;
  autostart(): boolean;
  historyBytes(): number;
  emit(type: "cycle" | "done" | "error", detail: unknown): void;
}

export class Session {
  readonly runner: Runner;
  /** With the parameters as they were set. */
  problem: JsonObject | undefined;
  sliders: readonly Slider[] = [];
  /** The domain, to be shown until there is a run. */
  preview: Scene | undefined;
  result: Report | null = null;

  #loaded: Loaded | undefined;
  /** Set from the start of loading, unless that failed. */
  #loading: AbortController | undefined;
  #error: SolverError | undefined;
  #parameters = new Map<string, number | string>();
  #active = false;
  /** Whether the session has been active since its problem was given. Until then, it only loads the preview. */
  #started = false;
  /** Set from the call of `preload` until `release`. */
  #preloadTimer: ReturnType<typeof setTimeout> | undefined;
  /** Whether to run once the problem is loaded. `autostart` gives the default, which Run and Stop override. */
  #wanted: boolean | undefined;
  #describing = false;

  constructor(
    private readonly host: Pick<ReactiveControllerHost, "requestUpdate">,
    private readonly options: SessionOptions,
  ) {
    this.runner = new Runner(host, {
      get historyBytes() {
        return options.historyBytes();
      },
      // A page of figures is to cost little more memory than its largest run.
      takeTurnsAboveBytes: 24e6,
      onCycle: (cycle) => options.emit("cycle", cycle),
      onDone: (report) => options.emit("done", (this.result = report)),
      onError: (error) => options.emit("error", error),
    });
    this.runner.pause();
  }

  get error(): SolverError | undefined {
    return this.#error ?? this.runner.error;
  }

  /** Whether a loaded problem is handed to the runner. */
  get #solves(): boolean {
    return this.#started && this.#wanted === true;
  }

  /** An inactive session does not compute. */
  setActive(active: boolean): void {
    this.#active = active;
    if (!active) return this.runner.pause();
    this.runner.resume();
    const isFirst = !this.#started;
    this.#started = true;
    if (isFirst && this.#loaded) this.#apply(this.#loaded);
    else this.#loadOnce();
  }

  /** Loads the problem and its preview while inactive, since a page that is being printed cannot wait for them. */
  preload(): void {
    clearTimeout(this.#preloadTimer);
    // The figures that are in view go first.
    this.#preloadTimer = setTimeout(() => this.#loadOnce());
  }

  run(): void {
    this.#wanted = true;
    this.#retry();
  }

  stop(): void {
    if (!this.#loaded || !this.#started) this.#wanted = false;
    this.runner.stop();
  }

  setParameter(name: string, value: number | string): void {
    // A host page's slider gives its value as text.
    const number = typeof value === "string" && value.trim() !== "" ? Number(value) : NaN;
    const setting = Number.isFinite(number) ? number : value;
    if (this.#parameters.get(name) === setting) return;
    this.#parameters.set(name, setting);
    if (this.#loaded) this.#retry();
  }

  /** The element has another problem. */
  reset(): void {
    this.#parameters.clear();
    this.#unload();
    this.setActive(this.#active);
    if (this.#preloadTimer !== undefined) this.preload();
  }

  /** Frees the worker and the frames. Parameters stay as they were set. */
  release(): void {
    clearTimeout(this.#preloadTimer);
    this.#preloadTimer = undefined;
    this.#unload();
    this.setActive(false);
  }

  #unload(): void {
    this.#loading?.abort();
    this.#loading = this.#loaded = this.#error = this.#wanted = this.problem = this.preview = undefined;
    this.#started = false;
    this.sliders = [];
    this.result = null;
    this.runner.release();
  }

  #retry(): void {
    this.#error = undefined;
    if (this.#loaded) this.#apply(this.#loaded);
    else this.setActive(this.#active);
  }

  #loadOnce(): void {
    if (!this.#loading && !this.#error) void this.#load();
  }

  async #load(): Promise<void> {
    const { signal } = (this.#loading = new AbortController());
    try {
      const loaded = await this.options.load(signal);
      if (!signal.aborted) this.#apply((this.#loaded = loaded));
    } catch (error) {
      if (signal.aborted) return;
      this.#loading = undefined;
      this.#fail(error);
    }
  }

  #apply({ problem: original, files }: Loaded): void {
    const known = Object.keys(objectOf(original.parameters));
    let problem = original;
    for (const [name, value] of this.#parameters) {
      if (known.includes(name)) problem = withParameter(problem, name, value);
      else this.#refuseParameter(name, known);
    }
    this.problem = problem;
    if (this.#started) this.#wanted ??= this.options.autostart();
    if (this.#solves) {
      this.result = null;
      this.runner.solve(problem, files);
    }
    void this.#describe();
    this.host.requestUpdate();
  }

  #refuseParameter(name: string, known: string[]): void {
    this.#parameters.delete(name);
    this.#fail(
      new SolverError(
        `There is no parameter "${name}". The problem has: ${known.join(", ") || "none"}.`,
        "parameters",
      ),
    );
  }

  /** Sends one query at a time, so that dragging a slider does not queue many. */
  async #describe(): Promise<void> {
    const { problem } = this;
    const files = this.#loaded?.files;
    if (this.#describing || !problem) return;
    this.#describing = true;
    try {
      const { sliders } = await describe(problem, files);
      const preview = this.#solves ? undefined : await scene(problem, files);
      if (problem === this.problem) [this.sliders, this.preview] = [sliders, preview ?? this.preview];
    } catch (error) {
      // A run reports the same error, now or when the session starts.
      if (problem === this.problem && this.#started && !this.#wanted) this.#fail(error);
    }
    this.#describing = false;
    this.host.requestUpdate();
    if (problem !== this.problem) await this.#describe();
  }

  #fail(error: unknown): void {
    this.#error = error instanceof SolverError ? error : new SolverError(messageOf(error));
    this.host.requestUpdate();
    this.options.emit("error", this.#error);
  }
}
