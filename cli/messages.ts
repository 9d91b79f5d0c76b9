/** What the command tells its user. Results go to standard output, and all else to standard error. */
import { getSystemErrorMap } from "node:util";
import { missingPackageAdvice, requireDependency } from "./package.js";

const { createColors } = requireDependency<typeof import("picocolors")>("picocolors");
const colors = createColors(process.stderr.isTTY === true && !process.env.NO_COLOR);

let diversion: ((text: string) => void) | undefined;

/** Hands messages to a view that has taken over the terminal, or gives them back to standard error. */
export function divertMessages(to: typeof diversion): void {
  diversion = to;
}

function write(text: string): void {
  if (diversion) diversion(text);
  else process.stderr.write(text);
}

/** Errors in a file. Each message starts with its place, as `FILE:LINE:` or `FILE:`. */
export class FileError extends Error {
  constructor(readonly messages: readonly string[]) {
    super(messages[0]);
  }
}

/** Spells out control characters, so that text from a file or a port cannot steer the terminal. */
export function printable(text: string): string {
  return text.replace(
    /[^\P{Cc}\t]/gu,
    (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, "0")}`,
  );
}

/** The cause of an error in plain words, such as "permission denied". */
export function reasonOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const { errno } = error as NodeJS.ErrnoException;
  return (errno !== undefined && getSystemErrorMap().get(errno)?.[1]) || adviceOrMessage(error);
}

function adviceOrMessage(error: Error): string {
  return missingPackageAdvice(error) ?? error.message;
}

/** Whether a system call failed with one of these codes. */
export function hasCode(error: unknown, ...codes: string[]): boolean {
  return codes.includes((error as NodeJS.ErrnoException).code ?? "");
}

export function note(text: string): void {
  write(`${printable(text)}\n`);
}

export function warn(place: string, text: string): void {
  write(`${printable(place)}: ${colors.yellow("warning:")} ${printable(text)}\n`);
}

/** Shows an error as a message, or with its stack when GLOWBUS_DEBUG is set. */
export function report(error: unknown): void {
  if (error instanceof FileError) {
    write(`${error.messages.map(printable).join("\n")}\n`);
    return;
  }
  const text =
    error instanceof Error
      ? (process.env.GLOWBUS_DEBUG && error.stack) || adviceOrMessage(error)
      : `${error}`;
  write(`${colors.red("error:")} ${text.split("\n").map(printable).join("\n")}\n`);
}

/** Shows what a long job is doing, on one line of a terminal. A pipe or a log gets nothing. */
export function showStep(text: string): void {
  const { isTTY, columns } = process.stderr;
  if (isTTY) process.stderr.write(`\r${printable(text).slice(0, (columns || 80) - 1)}\x1b[K`);
}

export function showProgress(label: string, done: number, total: number): void {
  const width = 24;
  showStep(`${label} [${"#".repeat(Math.floor((width * done) / total)).padEnd(width)}] ${done}/${total}`);
}

export function clearProgress(): void {
  showStep("");
}
