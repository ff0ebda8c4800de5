// What an element shows at each level of controls, from the page's own parts.

import { html, nothing, type ReactiveControllerHost } from "lit";
import { guard } from "lit/directives/guard.js";
import type { ChartKind } from "../charts/plots";
import "../components/answer";
import "../components/charts";
import "../components/cycle-table";
import "../components/field-view";
import { textOf } from "../shared/json";
import { drawnQuantity } from "../shared/quantities";
import "../components/parameters";
import type { ParameterChange } from "../components/parameters";
import { latest, shownAt, type Moment } from "../components/results";
import "../components/run-controls";
import "../components/timeline";
import "../components/view-controls";
import { defaultView, readView, type View } from "../render/view";
import type { Snapshot } from "../solver";
import type { Session } from "./session";

export class Figure {
  #view = defaultView;
  #moment = latest;

  constructor(
    private readonly host: Pick<ReactiveControllerHost, "requestUpdate">,
    private readonly session: Session,
  ) {}

  changeView(change: Partial<View>): void {
    this.#view = readView({ ...this.#view, ...change });
    this.host.requestUpdate();
  }

  /** Resets the camera, the cut line and the sliders for cycle and time, for a new problem. */
  reset(): void {
    this.#moment = latest;
    this.changeView({ camera: defaultView.camera, cut: null });
  }

  #show(moment: Moment): void {
    this.#moment = moment;
    this.host.requestUpdate();
  }

  #run(): void {
    this.#show(latest);
    this.session.run();
  }

  /** With `charts`, the full controls have those alone, and neither title nor table. */
  render(controls: string, charts?: readonly ChartKind[]) {
    const { runner, problem, preview, error } = this.session;
    const { results } = runner;
    const { snapshot, frame } = shownAt(results, this.#moment);
    const [full, none] = [controls === "full", controls === "none"];
    const title = textOf(problem?.title);
    // Without controls there is no answer to say that a run broke off.
    const brokenOff =
      none && /failed|memory/.test(results?.report?.stopped ?? "") && results?.report?.message;
    const message = error?.message || brokenOff;
    return html`
      <figure
        aria-label=${title || "Transport problem"}
        @view-change=${(event: CustomEvent<View>) => this.changeView(event.detail)}
        @moment-change=${(event: CustomEvent<Moment>) => this.#show(event.detail)}
        @cycle-select=${(event: CustomEvent<number>) => this.#show({ ...this.#moment, cycle: event.detail })}
        @parameter-change=${({ detail }: CustomEvent<ParameterChange>) => this.session.setParameter(detail.name, detail.value)}
        @run-start=${() => this.#run()}
        @run-stop=${() => this.session.stop()}
      >
        ${title ? html`<div class="title ${full && !charts ? "" : "print-only"}">${title}</div>` : nothing}
        ${full ? html`<gm-view-controls .problem=${results?.problem} .view=${this.#view} .frame=${frame}></gm-view-controls>` : nothing}
        ${message ? html`<p class="error" role="alert">${message}</p>` : nothing}
        ${
          error && !results
            ? nothing
            : html`<gm-field-view
                .frame=${frame}
                .peers=${snapshot?.frames}
                .scene=${results?.scene ?? preview}
                .exact=${results?.exact}
                .view=${this.#view}
                .quantity=${drawnQuantity(results?.problem, this.#view.species)}
                .tools=${full}
              ></gm-field-view>`
        }
        ${none ? nothing : this.#controls(snapshot)}
        ${full && results ? this.#history(snapshot, charts) : nothing}
      </figure>
    `;
  }

  #controls(snapshot: Snapshot | undefined) {
    const { runner, sliders } = this.session;
    return html`
      <gm-timeline .results=${runner.results} .moment=${this.#moment}></gm-timeline>
      <div class="outcome">
        <gm-answer
          compact
          .results=${runner.results}
          .snapshot=${snapshot}
          .outdated=${runner.outdated}
        ></gm-answer>
        <gm-run-controls
          .running=${runner.running}
          .progress=${runner.progress}
          .again=${runner.results?.report !== undefined}
        ></gm-run-controls>
      </div>
      ${sliders.length > 0 ? html`<gm-parameters .sliders=${guard([sliders], () => sliders)}></gm-parameters>` : nothing}
    `;
  }

  #history(snapshot: Snapshot | undefined, charts: readonly ChartKind[] | undefined) {
    const snapshots = this.session.runner.results?.snapshots ?? [];
    return guard([snapshots, snapshot], () => {
      const cycles = snapshots.map(({ cycle }) => cycle);
      return html`
        <gm-charts
          .kinds=${charts}
          .runs=${[{ label: "This run", cycles, slabs: snapshot?.slabs }]}
        ></gm-charts>
        <gm-cycle-table
          ?hidden=${charts !== undefined}
          .cycles=${cycles}
          .selected=${snapshot?.cycle.cycle}
        ></gm-cycle-table>
      `;
    });
  }
}
