/** Makes lines of the waiting text, through the editor for people, and gives them to the interpreter. */
import { LONGEST_LINE } from "../language/words.js";
import { columns, harmless, isControl, isPrintable } from "./characters.js";
import type { Interpreter } from "./interpreter.js";
import { Keys } from "./keys.js";
import { LineEditor } from "./line-editor.js";
import { Screen } from "./screen.js";
import { CTRL_C, DROP, NOISE, PAUSE, type TypeAhead } from "./type-ahead.js";

/** Bounds the work of one call where each character needs a look. */
const KEY_CHARACTERS = 32;
const MAX_CANDIDATES_LISTED = 60;
const LIST_COLUMNS = 78;

export class LineReader {
  human = false;
  /** Whether the prompt or the line has changed since it was drawn. */
  stale = true;

  readonly #input: TypeAhead;
  readonly #interpreter: Interpreter;
  readonly #screen: Screen;
  readonly #editor = new LineEditor();
  readonly #keys = new Keys();
  #afterCr = false;
  /** The line has had its error, and its rest is skipped. */
  #skipping = false;
  #hasControl = false;

  /** `write` gets the echo. */
  constructor(input: TypeAhead, interpreter: Interpreter, write: (text: string) => void) {
    this.#input = input;
    this.#interpreter = interpreter;
    this.#screen = new Screen(write);
  }

  /**
   * Takes some of the waiting text, one line at most, and returns whether there was any to take. Until the input
   * has `settled`, a final tab is left waiting: only what follows can tell a pasted one from a typed one.
   */
  read(settled: boolean): boolean {
    const input = this.#input;
    if (this.#afterCr && input.text[0] === "\n") {
      input.drop(1);
      this.#afterCr = false;
    }
    const text = input.text;
    if (text === "" || (text === "\t" && this.human && !settled)) return false;

    const run = firstRun(text);
    const spaced = run.replaceAll("\t", " ");
    if (this.#keys.open || !isPrintable(spaced) || (run === "" && !isLineEnd(text[0]))) {
      this.#readKeys(settled);
      return true;
    }
    const { length } = run;
    const typed = this.human ? spaced : run;
    const end = text[length];
    // A line that has come whole needs no editor.
    if (length > 0 && isLineEnd(end) && this.#editor.line === "" && !this.#skipping) {
      input.drop(length + 1);
      this.#afterCr = end === "\r";
      this.#submit(typed);
      return true;
    }
    input.drop(length);
    if (length > 0) this.#afterCr = false;
    if (this.#insert(typed) && isLineEnd(end)) this.#readKeys(settled);
    return true;
  }

  /** Acts on the Ctrl-C that is first in the waiting text. */
  interrupt(): void {
    this.#input.drop(1);
    this.#cancel();
  }

  /** Shows the prompt and the line. A long line that is still arriving waits, or a monitor would show it twice. */
  draw(settled: boolean): void {
    const { line, cursor } = this.#editor;
    if (this.human && !this.#skipping) {
      const prompt = harmless(this.#interpreter.prompt);
      if (!settled && Screen.overflows(prompt, line)) return;
      this.#screen.draw(prompt, harmless(line), cursor);
    }
    this.stale = false;
  }

  /** Takes the prompt and the line off the screen until the next `draw`. */
  hide(): void {
    this.#screen.erase();
    this.stale = true;
  }

  #readKeys(settled: boolean): void {
    const input = this.#input;
    for (let count = 0; count < KEY_CHARACTERS && input.text !== ""; count++) {
      if (input.text === "\t" && this.human && !settled) return;
      const character = String.fromCodePoint(input.text.codePointAt(0) ?? 0);
      input.drop(character.length);
      if (!this.#take(character)) return;
    }
  }

  /** Returns false once the interpreter has been called, which is enough for one turn. */
  #take(character: string): boolean {
    const endsCrLf = this.#afterCr && character === "\n";
    this.#afterCr = character === "\r";
    if (endsCrLf) return true;
    if (isLineEnd(character)) this.#submit(this.#editor.line);
    else if (character === CTRL_C) this.#cancel();
    else if (character === NOISE) this.#refuseNoise();
    else if (character === DROP || (character === PAUSE && this.#skipping)) this.#reset();
    else return this.#edit(character);
    return false;
  }

  #edit(character: string): boolean {
    if (character === PAUSE) this.#keys.pause();
    else if (character === "\t") return this.#tab();
    else if (!isControl(character) && !this.#keys.open) return this.#insert(character);
    else if (!this.human) this.#hasControl = true;
    else {
      const key = this.#keys.take(character);
      if (key === "redraw") this.hide();
      else if (key && !this.#skipping) this.#editor.press(key);
      this.stale = true;
    }
    return true;
  }

  #tab(): boolean {
    const editor = this.#editor;
    const start = editor.line.slice(0, editor.cursor);
    const typed = this.#input.text === "" || this.#input.text[0] === PAUSE;
    if (!this.human) return this.#insert("\t");
    if (!typed || start.trim() === "") return this.#insert(" ");

    const candidates = this.#interpreter.complete(start);
    if (!editor.complete(candidates) && candidates.length > 1) this.#list(candidates);
    this.stale = true;
    return false;
  }

  #list(candidates: readonly string[]): void {
    const words = candidates.slice(0, MAX_CANDIDATES_LISTED).map(harmless);
    if (candidates.length > words.length) words.push(`(${candidates.length - words.length} more)`);
    this.#echo("");
    let row = words[0];
    for (const word of words.slice(1)) {
      const fits = columns(row) + 2 + columns(word) <= LIST_COLUMNS;
      if (!fits) this.#screen.finish(row);
      row = fits ? `${row}  ${word}` : word;
    }
    this.#screen.finish(row);
  }

  /** Returns false if that made the line too long. */
  #insert(text: string): boolean {
    this.stale = true;
    if (this.#skipping || this.#editor.insert(text)) return true;
    this.#echo("...");
    this.#reset();
    this.#skipping = true;
    this.#interpreter.reject(`the line is longer than ${LONGEST_LINE} characters`);
    return false;
  }

  #submit(line: string): void {
    if (this.#skipping) return this.#reset();
    const hasControl = this.#hasControl;
    this.#echo("", line);
    this.#reset();
    if (this.human) this.#editor.history.add(line);
    if (hasControl) this.#interpreter.reject("the line holds a control character");
    else this.#interpreter.execute(line);
  }

  #cancel(): void {
    if (this.#interpreter.ready) this.#echo("^C");
    else if (this.human) this.#screen.finish("^C");
    this.#reset();
    this.#interpreter.cancel();
  }

  #refuseNoise(): void {
    const answered = this.#skipping;
    this.#reset();
    if (!answered) this.#interpreter.reject("dropped input that was neither text nor a stream frame");
  }

  /** Leaves the line on the screen, for good. */
  #echo(ending: string, line = this.#editor.line): void {
    if (this.human) this.#screen.finish(harmless(this.#interpreter.prompt + line) + ending);
  }

  #reset(): void {
    this.#editor.clear();
    this.#keys.reset();
    this.#skipping = this.#hasControl = false;
    this.stale = true;
  }
}

function isLineEnd(character: string): boolean {
  return character === "\n" || character === "\r";
}

/** The start of the text that can go in bulk: up to a line end, and without a final tab or half a character. */
function firstRun(text: string): string {
  let run = text;
  const lf = run.indexOf("\n");
  if (lf >= 0) run = run.slice(0, lf);
  const cr = run.indexOf("\r");
  if (cr >= 0) run = run.slice(0, cr);
  if (lf >= 0 || cr >= 0) return run;
  const last = run.charCodeAt(run.length - 1);
  return last === 0x09 || (last >= 0xd800 && last < 0xdc00) ? run.slice(0, -1) : run;
}
