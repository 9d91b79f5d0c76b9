/** The console's line protocol, as a program that talks to it sees it. */

/** Whether this line ends the reply to a command. */
export function endsReply(line: string): boolean {
  return line === "ok" || line.startsWith("error:");
}

/** Whether the board is about to restart. A line that is sent before the restart would be lost. */
export function announcesReboot(command: string, lastLine: string): boolean {
  return lastLine === "ok" && /^\s*reboot\b/i.test(command);
}

/** Ends a line and blanks its control characters, which would act as keys or start a stream frame. */
export function toConsoleLine(line: string): string {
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
export function newSyncMarker(): string {
  return `mark${Math.random().toString(36).slice(2, 10)}`;
}

/** Gives a line whose error quotes the marker. An unknown verb would too, but a board is slow to suggest another. */
export function requestSyncMarker(marker: string): string {
  return `wait ${marker}\n`;
}
