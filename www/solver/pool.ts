/** A run, as the pool sees it. */
export interface Job {
  readonly paused: boolean;
  /** Of the jobs that are large, only one has a worker at a time. */
  readonly large: boolean;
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

  /** To be called when a job has paused, resumed or become large. */
  update(): void {
    const large = [...this.#active, ...this.#waiting].filter((job) => job.large);
    const turn = large.find(({ paused }) => !paused) ?? large[0];
    for (const job of large) if (job !== turn) this.#evict(job);

    for (const job of [...this.#waiting].filter((job) => !job.paused && (!job.large || job === turn))) {
      if (this.#active.size === this.size) {
        const idle = [...this.#active].find(({ paused }) => paused);
        if (!idle) return;
        this.#evict(idle);
      }
      this.#waiting.delete(job);
      this.#active.add(job);
      job.start();
    }
  }

  #evict(job: Job): void {
    if (!this.#active.delete(job)) return;
    this.#waiting.add(job);
    job.evict();
  }
}
