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
