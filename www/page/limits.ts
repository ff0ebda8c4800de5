// The fields of `stop` by their names in the form, and the solver's messages in those names.

export const limitNames: Record<string, string> = {
  tolerance: "Tolerance",
  relativeTolerance: "Relative tolerance",
  maxDofs: "Unknowns",
  maxCycles: "Cycles",
  maxSeconds: "Seconds",
  maxMemoryMB: "Memory in MB",
};

/** The solver names a field of the problem file, such as stop.maxSeconds, which a reader of the form has never seen. */
export function inFormWords(message: string): string {
  const reworded = message.replace(/(?<=(?:raise|set) )stop\.(\w+)/gi, (field, key: string) =>
    Object.hasOwn(limitNames, key) ? `“${limitNames[key]}”` : field,
  );
  if (reworded !== message) return `${reworded} The limits are under Edit, in “When to stop”.`;
  return message.replace(
    /^The level is not reached.*Raise time\.end.*/,
    "Under Edit, raise “End time” in “Time”, or change “The level” in “Goal”.",
  );
}
