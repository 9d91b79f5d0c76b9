/** The line being typed, and what each key does to it. It draws nothing. */
import { LONGEST_LINE } from "../language/words.js";
import { countCharacters, replaceControls, stepCursor } from "./characters.js";
import { History } from "./history.js";
import type { Key } from "./keys.js";

export class LineEditor {
  line = "";
  cursor = 0;
  readonly history = new History();
  #cutText = "";

  clear(): void {
    this.line = "";
    this.cursor = 0;
    this.history.rewind();
  }

  /** Inserts at the cursor, unless the line would be too long. Returns whether it did. */
  insert(text: string): boolean {
    return this.replace(this.cursor, this.cursor, text);
  }

  press(key: Key): void {
    const { line, cursor } = this;
    switch (key) {
      case "left":
      case "right":
        return this.moveTo(stepCursor(line, cursor, key === "left" ? -1 : 1));
      case "wordLeft":
        return this.moveTo(this.wordStart());
      case "wordRight":
        return this.moveTo(this.wordEnd());
      case "home":
        return this.moveTo(0);
      case "end":
        return this.moveTo(line.length);
      case "older":
      case "newer":
        this.line = this.history.move(key === "older" ? 1 : -1, line);
        return this.moveTo(this.line.length);
      case "backspace":
        return void this.replace(stepCursor(line, cursor, -1), cursor, "");
      case "delete":
        return void this.replace(cursor, stepCursor(line, cursor, 1), "");
      case "cutWord":
        return this.cut(this.wordStart(), cursor);
      case "cutStart":
        return this.cut(0, cursor);
      case "cutEnd":
        return this.cut(cursor, line.length);
      case "paste":
        return void this.insert(this.#cutText);
    }
  }

  /** Extends the word before the cursor as far as the candidates agree. Returns whether the line changed. */
  complete(candidates: readonly string[]): boolean {
    if (candidates.length === 0) return false;
    let shared = replaceControls(candidates[0]);
    for (const candidate of candidates) {
      while (!candidate.toLowerCase().startsWith(shared.toLowerCase())) {
        shared = shared.slice(0, stepCursor(shared, shared.length, -1));
      }
    }
    const { line, cursor } = this;
    const from = line.slice(0, cursor).lastIndexOf(" ") + 1;
    if (candidates.length > 1) return shared.length > cursor - from && this.replace(from, cursor, shared);
    // An option's value follows its "=" directly.
    if ("=.,".includes(shared.slice(-1))) return this.replace(from, cursor, shared);
    return this.replace(from, line[cursor] === " " ? cursor + 1 : cursor, shared + " ");
  }

  private moveTo(cursor: number): void {
    this.cursor = cursor;
  }

  private cut(from: number, to: number): void {
    if (to > from) this.#cutText = this.line.slice(from, to);
    this.replace(from, to, "");
  }

  private replace(from: number, to: number, text: string): boolean {
    const line = this.line.slice(0, from) + text + this.line.slice(to);
    if (line.length > LONGEST_LINE && countCharacters(line) > LONGEST_LINE) return false;
    this.line = line;
    this.cursor = from + text.length;
    return true;
  }

  private wordStart(): number {
    return this.line.slice(0, this.cursor).trimEnd().lastIndexOf(" ") + 1;
  }

  private wordEnd(): number {
    const line = this.line;
    const end = line.indexOf(" ", line.length - line.slice(this.cursor).trimStart().length);
    return end < 0 ? line.length : end;
  }
}
