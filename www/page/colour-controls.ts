// The ends of the solution's colour bar, and its scale.

import { html } from "lit";
import { live } from "lit/directives/live.js";
import { automaticColours, readColours, type ColourScale } from "../render/view.ts";
import type { Store } from "./store.ts";

function remarkOn({ low, high, log }: ColourScale): string {
  if (low !== null && high !== null && low >= high)
    return "“From” must lie below “to”. Until it does, both are automatic.";
  if (log && [low, high].some((end) => end !== null && end <= 0))
    return "A logarithmic scale cannot reach zero, so an end that is not positive is automatic.";
  return "";
}

export function colourControls(store: Store) {
  const { view } = store.state;
  const scale = view.colours ?? automaticColours;
  const change = (part: Partial<ColourScale>) =>
    store.show({ view: { ...view, field: "solution", colours: readColours({ ...scale, ...part }) } });
  const end = (key: "low" | "high", label: string) => html`
    <label class="end"
      >${label}<input
        type="number"
        step="any"
        placeholder="automatic"
        .value=${String(scale[key] ?? "")}
        @change=${(event: Event) => change({ [key]: (event.target as HTMLInputElement).valueAsNumber })}
    /></label>
  `;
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
      <span class="muted" role="status">${remarkOn(scale)}</span>
    </div>
  `;
}
