const pollMilliseconds = 250;

/** Says when an element comes into sight and when it leaves. It starts out of sight. */
export class Visibility {
  #seen = false;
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
  ) {}

  watch(): void {
    this.#observer.observe(this.element);
  }

  unwatch(): void {
    this.#observer.disconnect();
    clearInterval(this.#poll);
    this.#seen = false;
  }

  #report(seen: boolean): void {
    if (seen !== this.#seen) this.changed((this.#seen = seen));
  }
}
