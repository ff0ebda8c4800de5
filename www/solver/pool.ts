/** A run, as the pool sees it. */
export interface Job {
  readonly paused: boolean;
  /** Take a worker. */
  start(): void;
  /** Give the worker up; `start` may follow later. */
  evict(): void;
}

/** Bounds the number of workers, and so their memory. A paused job keeps its worker until another job needs one. */
export class Pool {
  readonly #waiting = new Set<Job>();
  readonly #active = new Set<Job>();

  constructor(readonly size: number) {}

  add(job: Job): void {
    this.#waiting.add(job);
    this.update();
  }

  remove(job: Job): void {
    this.#waiting.delete(job);
    this.#active.delete(job);
    this.update();
  }

  /** To be called when a job has paused or resumed. */
  update(): void {
    for (const job of [...this.#waiting].filter(({ paused }) => !paused)) {
      if (this.#active.size === this.size && !this.#evictPaused()) return;
      this.#waiting.delete(job);
      this.#active.add(job);
      job.start();
    }
  }

  #evictPaused(): boolean {
    const job = [...this.#active].find(({ paused }) => paused);
    if (!job) return false;
    this.#active.delete(job);
    this.#waiting.add(job);
    job.evict();
    return true;
  }
}
