/** The console's output that is still on the screen. The console moves the cursor only with CR, LF and backspace. */
import type { ColumnCounter } from "./columns.js";

/** One row of the screen. */
export interface ScreenRow {
  readonly text: string;
  /** Whether its line goes on in the next row. */
  readonly wraps?: boolean;
}

export class Transcript {
  /** The cursor's column in the last line. */
  column = 0;
  #lines: string[] = [];
  /** The last line, by column. A wide character is followed by an empty cell. */
  #cells: string[] = [];

  constructor(private readonly columns: ColumnCounter) {}

  write(text: string): void {
    for (const character of text) {
      if (character === "\n") this.#finishLine();
      else if (character === "\r") this.column = 0;
      else if (character === "\b") this.column = Math.max(0, this.column - 1);
      else if (character >= " ") this.#put(character);
    }
  }

  /** Adds a line above the one that is being typed. */
  insert(line: string): void {
    this.#lines.push(line);
  }

  /** The rows of the line that is being typed, with one for the cursor to be in. */
  typedRows(width: number): ScreenRow[] {
    return wrap(this.#cells.join("").trimEnd(), width, this.columns, this.column + 1);
  }

  /** The rows of the finished lines. All but the last `room` are returned as `leaving`, and forgotten. */
  takeRows(width: number, room: number): { leaving: ScreenRow[]; staying: ScreenRow[] } {
    const rows = this.#lines.flatMap((line) => wrap(line, width, this.columns));
    const leaving = rows.splice(0, Math.max(0, rows.length - room));
    this.#lines = rows.length > 0 ? joinRows(rows, "\n").split("\n") : [];
    return { leaving, staying: rows };
  }

  #finishLine(): void {
    this.#lines.push(this.#cells.join("").trimEnd());
    this.#cells = [];
    this.column = 0;
  }

  #put(character: string): void {
    const width = this.columns(character);
    if (width === 0 && this.column > 0) this.#cells[this.column - 1] += character;
    for (let i = 0; i < width; i++) this.#cells[this.column++] = i === 0 ? character : "";
  }
}

/** Rows as one text, in which a terminal wraps long lines itself, so that they can be copied whole. */
export function joinRows(rows: readonly ScreenRow[], lineEnd: string): string {
  return rows.map(({ text, wraps }, i) => (wraps || i === rows.length - 1 ? text : text + lineEnd)).join("");
}

/** Breaks a line where a terminal would, after padding it to `minColumns`. */
function wrap(line: string, width: number, columns: ColumnCounter, minColumns = 0): ScreenRow[] {
  const rows: ScreenRow[] = [];
  let text = "";
  let used = 0;
  for (const character of line + " ".repeat(Math.max(0, minColumns - columns(line)))) {
    if (used + columns(character) > width) {
      rows.push({ text, wraps: true });
      text = "";
      used = 0;
    }
    text += character;
    used += columns(character);
  }
  return [...rows, { text }];
}
