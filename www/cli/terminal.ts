// All output passes through here, so that text from a problem file cannot command the terminal.

/** Control characters other than the line feed, and those that reorder text. */
const unsafe = /(?!\n)[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu;

/** Written as JSON would, so JSON stays JSON. */
const safe = (text: string) =>
  text.replace(unsafe, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);

let statusShown = false;

/** Shows a line that the next output replaces. Only a terminal gets it. */
export function showStatus(text: string): void {
  if (!process.stderr.isTTY || process.env.TERM === "dumb" || !(text || statusShown)) return;
  process.stderr.write(`\r\x1b[K${text.slice(0, (process.stderr.columns || 80) - 1)}`);
  statusShown = text !== "";
}

export function print(text: string): void {
  showStatus("");
  process.stdout.write(`${safe(text)}\n`);
}

/** A message, which goes to standard error. */
export function tell(text: string): void {
  showStatus("");
  process.stderr.write(`${safe(text)}\n`);
}

/** Settles when standard output takes no more. A reader such as `head` may leave early, which is no failure. */
export const outputClosed = new Promise<void>((resolve) => {
  process.stdout.once("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") {
      tell(`goalmesh: cannot print: ${error.message}`);
      process.exitCode = 1;
    }
    resolve();
  });
});

// An error on either stream must not end the process, which may have files to write.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => undefined);
