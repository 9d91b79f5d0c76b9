/** The latest lines, for the up and down keys. */

const MAX_LINES = 32;
const MAX_CHARACTERS = 1024;

export class History {
  readonly #lines: string[] = [];
  #characters = 0;
  /** How many lines back the user has gone, and what was typed before that. */
  #depth = 0;
  #draft = "";

  add(line: string): void {
    const lines = this.#lines;
    if (line.trim() === "" || line === lines[lines.length - 1]) return;
    lines.push(line);
    this.#characters += line.length;
    while (lines.length > MAX_LINES || (this.#characters > MAX_CHARACTERS && lines.length > 1)) {
      this.#characters -= lines.shift()?.length ?? 0;
    }
  }

  /** Goes one line back (1) or forward (-1) from `shown`, and returns the line to show. */
  move(steps: 1 | -1, shown: string): string {
    const depth = this.#depth + steps;
    if (depth < 0 || depth > this.#lines.length) return shown;
    if (this.#depth === 0) this.#draft = shown;
    this.#depth = depth;
    return depth === 0 ? this.#draft : this.#lines[this.#lines.length - depth];
  }

  /** Goes back to the line being typed, for a new prompt. */
  rewind(): void {
    this.#depth = 0;
    this.#draft = "";
  }
}
