const causes: Record<string, string> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  ERR_FS_EISDIR: "it is a folder",
  EACCES: "permission is denied",
  EEXIST: "a file has that name",
};

/** Why a file could not be read or written, as the end of a sentence. */
export const causeOf = (error: unknown) =>
  causes[(error as NodeJS.ErrnoException).code ?? ""] ?? (error as Error).message;
