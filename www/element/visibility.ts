const pollMilliseconds = 250;

/** Says when an element comes into sight and when it leaves. It counts as out of sight until it is first observed. */
export class Visibility {
  #seen: boolean | undefined;
  #poll: ReturnType<typeof setInterval> | undefined;

  // Slide shows keep the next slides in the viewport, but transparent, and no observer reports that.
  readonly #observer = new IntersectionObserver((entries) => {
    clearInterval(this.#poll);
    if (!this.element.isConnected || !entries[entries.length - 1].isIntersecting) return this.#report(false);
    const look = () =>
      this.#report(
        this.element.checkVisibility?.({ opacityProperty: true, visibilityProperty: true }) ?? true,
      );
    this.#poll = setInterval(look, pollMilliseconds);
    look();
  });

  constructor(
    private readonly element: Element,
    private readonly changed: (seen: boolean) => void,
    /** Called in place of `changed` if the first observation finds the element out of sight. */
    private readonly startsUnseen: () => void,
  ) {}

  get seen(): boolean {
    return this.#seen ?? false;
  }

  watch(): void {
    this.#observer.observe(this.element);
  }

  unwatch(): void {
    this.#observer.disconnect();
    clearInterval(this.#poll);
    this.#seen = undefined;
  }

  #report(seen: boolean): void {
    const before = this.#seen;
    this.#seen = seen;
    if (before === undefined && !seen) this.startsUnseen();
    else if (seen !== before) this.changed(seen);
  }
}
