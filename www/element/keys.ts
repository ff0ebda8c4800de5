/** Keeps the keys that a control uses from the host page's shortcuts. Other keys still turn its slides. */
export function shieldKeys(root: EventTarget): void {
  const shield = (event: Event) => {
    const { key, defaultPrevented } = event as KeyboardEvent;
    const target = event.composedPath()[0] as Element;
    const typed = target.matches("input, select, textarea") && key !== "Tab" && key !== "Escape";
    const pressed = target.matches("button, summary") && (key === " " || key === "Enter");
    if (typed || pressed || defaultPrevented) event.stopPropagation();
  };
  for (const type of ["keydown", "keypress", "keyup"]) root.addEventListener(type, shield);
}
