import { hasCode, report } from "../messages.js";

/** Ends the process when its output cannot be written. A reader that has had enough, such as `head`, is no error. */
export function exitOnOutputErrors(): void {
  for (const stream of [process.stdout, process.stderr]) {
    stream.on("error", (error) => {
      const readerLeft = hasCode(error, "EPIPE", "EIO");
      if (!readerLeft && stream === process.stdout) report(error);
      process.exit(readerLeft ? undefined : 1);
    });
  }
}
