/** Milliseconds of work after which the event loop may run. */
const LENGTH = 12;

/** Splits long work into short tasks: `if (timeSlice.isOver(work)) await timeSlice.yield()`. */
export class TimeSlice {
  private start = performance.now();
  private work = 0;

  /** `work` counts small steps, so that the clock need not be read at each. */
  isOver(work: number): boolean {
    this.work += work;
    if (this.work < 2000) return false;
    this.work = 0;
    return performance.now() - this.start > LENGTH;
  }

  async yield(): Promise<void> {
    await new Promise((resolve) => setTimeout(resolve));
    this.start = performance.now();
  }
}
