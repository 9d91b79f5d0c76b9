/** Finds a command's reply in what the console has sent, in its human mode and its plain mode alike. */

const CLOSING_LINE = /^(ok$|error: )/;

/**
 * The whole lines of `output` as a terminal shows them, without the prompt and the echo of `typed`. It is
 * undefined until the closing `ok` or `error:` has come.
 */
export function replyTo(typed: string, output: string): string[] | undefined {
  const sent = output.split("\n").slice(0, -1);
  // A carriage return within a line starts it afresh.
  const lines = sent.map((line) => line.replace(/\r+$/, "").replace(/^.*\r/s, ""));
  const closing = lines.findIndex((line) => CLOSING_LINE.test(line));
  if (closing < 0) return undefined;
  // Only the human mode echoes, and only it ends its lines with CRLF.
  const candidates = [...lines.keys()].filter(
    (index) => index < closing && sent[index].endsWith("\r") && !lines[index].startsWith("event: "),
  );
  const echo = candidates.find((index) => lines[index].endsWith(typed)) ?? candidates[0];
  return lines.filter((_, index) => index !== echo);
}
