/** The shape of what a console prints. */

/** Whether this line ends the reply to a command. */
export function isClosing(line: string): boolean {
  return line === "ok" || line.startsWith("error:");
}

/** Whether the board is about to restart. It would forget a line that came before it has. */
export function announcesReboot(command: string, closing: string): boolean {
  return closing === "ok" && /^\s*reboot\b/i.test(command);
}

/** A line as it can be sent: a control character would act as a key, or start a stream frame. */
export function sendable(line: string): string {
  return `${line.replace(/[^\P{Cc}\t]/gu, " ")}\n`;
}

/** More than any line that a console prints. A device that never ends its line cannot fill the memory. */
const MAX_LINE_LENGTH = 2 ** 20;

/** Gathers a console's output into lines. */
export class LineSplitter {
  readonly #decoder = new TextDecoder();
  #partial = "";

  /** The lines that these bytes complete. */
  split(bytes: Uint8Array): string[] {
    const text = this.#partial + this.#decoder.decode(bytes, { stream: true }).replaceAll("\r", "");
    const lines = text.split("\n");
    this.#partial = (lines.pop() ?? "").slice(-MAX_LINE_LENGTH);
    return lines;
  }
}

/** A word that no console has seen, to mark a place in its output. */
export function newMark(): string {
  return `mark${Math.random().toString(36).slice(2, 10)}`;
}

/** A line whose error names the mark. An unknown verb would too, but a board is slow to find the nearest. */
export function askForMark(mark: string): string {
  return `wait ${mark}\n`;
}
