// The ends of the solution's colour bar, its scale, and its contour lines.

import { html, nothing } from "lit";
import { live } from "lit/directives/live.js";
import { automaticColours, readColours, readContours, type ColourScale } from "../render/view.ts";
import type { Store } from "./store.ts";

function remarkOn({ low, high, log }: ColourScale): string {
  if (low !== null && high !== null && low >= high)
    return "“From” must lie below “to”. Until it does, both are automatic.";
  if (log && [low, high].some((end) => end !== null && end <= 0))
    return "A logarithmic scale cannot reach zero, so an end that is not positive is automatic.";
  return "";
}

const numberField = (label: string, value: number | null | undefined, set: (value: number) => void) => html`
  <label class="end"
    >${label}<input
      type="number"
      step="any"
      placeholder="automatic"
      .value=${String(value ?? "")}
      @change=${(event: Event) => set((event.target as HTMLInputElement).valueAsNumber)}
  /></label>
`;

export function colourControls(store: Store) {
  const { view } = store.state;
  const scale = view.colours ?? automaticColours;
  const change = (part: Partial<ColourScale>) =>
    store.show({ view: { ...view, field: "solution", colours: readColours({ ...scale, ...part }) } });
  const end = (key: "low" | "high", label: string) =>
    numberField(label, scale[key], (value) => change({ [key]: value }));
  const draw = (contours: unknown) =>
    store.show({ view: { ...view, field: "solution", contours: readContours(contours) } });
  const spacing = numberField("every", view.contours === "auto" ? null : view.contours, draw);
  return html`
    <div class="line">
      ${end("low", "From")} ${end("high", "to")}
      <label class="check"
        ><input
          type="checkbox"
          .checked=${live(scale.log)}
          @change=${() => change({ log: !scale.log })}
        />Logarithmic</label
      >
      <label class="check"
        ><input
          type="checkbox"
          .checked=${live(view.contours !== undefined)}
          @change=${() => draw(view.contours ? undefined : "auto")}
        />Contours</label
      >
      ${view.contours && !scale.log ? spacing : nothing}
      <span class="muted" role="status">${remarkOn(scale)}</span>
    </div>
  `;
}
