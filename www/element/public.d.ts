import type { Cycle, ProblemSource, Report, SolverError } from "../solver/public";

export interface GoalMeshEventMap extends Omit<HTMLElementEventMap, "error"> {
  cycle: CustomEvent<Cycle>;
  done: CustomEvent<Report>;
  error: CustomEvent<SolverError>;
}

/** `<goal-mesh>`. Importing this module defines it. */
export interface GoalMeshElement extends HTMLElement {
  problem: ProblemSource | null;
  src: string | null;
  controls: "none" | "compact" | "full";
  /** One of these, the name of a species, or a computed flow's `speed` or `pressure`. */
  field: "solution" | "dual" | "indicators" | "size" | "error" | (string & {});
  view: "flat" | "surface";
  mesh: boolean;
  autostart: boolean;
  /** The result of the last run, once it has ended. */
  readonly result: Report | null;
  /** Starts the run afresh, even out of view. */
  run(): void;
  /** Ends the run at once. Its finished cycles stay. */
  stop(): void;
  /** Gives one of the problem's parameters a number or a formula, and solves again. */
  setParameter(name: string, value: number | string): void;
  addEventListener<Type extends keyof GoalMeshEventMap>(
    type: Type,
    listener: (event: GoalMeshEventMap[Type]) => void,
    options?: boolean | AddEventListenerOptions,
  ): void;
  addEventListener(...args: Parameters<HTMLElement["addEventListener"]>): void;
}

declare global {
  interface HTMLElementTagNameMap {
    "goal-mesh": GoalMeshElement;
  }
}
