/** Why a problem was refused, or why the solver cannot run here. */
export class SolverError extends Error {
  override readonly name = "SolverError";

  constructor(
    /** What is wrong and the remedy, without the field. */
    readonly reason: string,
    /** Path of the field at fault, such as `boundary[0].value`. Empty for the problem as a whole; null if the problem is not at fault. */
    readonly field: string | null = null,
    /** Index of the offending character within a formula. */
    readonly position: number | null = null,
  ) {
    super(field ? `${field}: ${reason}` : reason);
  }
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** Bad input, as the WebAssembly module throws it and as it passes between threads. */
export interface ErrorData {
  reason: string;
  field: string | null;
  position: number | null;
}

export const isErrorData = (error: unknown): error is ErrorData =>
  typeof error === "object" && error !== null && "reason" in error;

export const toSolverError = ({ reason, field, position }: ErrorData) =>
  new SolverError(reason, field, position);

/** Bad input that no single field is to blame for. */
export const badInput = (reason: string) => new SolverError(reason, "");
