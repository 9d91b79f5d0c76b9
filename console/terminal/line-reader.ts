/** Makes lines of the waiting text and gives them to the interpreter. What a person types goes through the editor. */
import { LONGEST_LINE } from "../language/words.js";
import { findUnprintable, NO_CONTROLS } from "../xs-search.js";
import { columns, replaceControls, isControl, isPrintable } from "./characters.js";
import type { Interpreter } from "./interpreter.js";
import { KeyDecoder } from "./keys.js";
import { LineEditor } from "./line-editor.js";
import { PromptRow } from "./prompt-row.js";
import { CTRL_C, STREAM_MARK, NOISE_MARK, PAUSE_MARK, type TypeAhead } from "./type-ahead.js";

/** Bounds the work of one call when the text must be read one character at a time. */
const MAX_KEYS_PER_CALL = 32;
const MAX_CANDIDATES_LISTED = 60;
const LIST_COLUMNS = 78;
/** So many take a Pico about as long as one other line. */
const QUICK_LINES_IN_A_SLICE = 3;

export class LineReader {
  human = false;
  /** Whether the prompt or the line has changed since it was drawn. */
  needsRedraw = true;

  readonly #input: TypeAhead;
  readonly #interpreter: Interpreter;
  readonly #promptRow: PromptRow;
  readonly #editor = new LineEditor();
  readonly #keys = new KeyDecoder();
  #afterCr = false;
  /** Whether the line has had its error already, so that the rest of it is skipped. */
  #skipping = false;
  #hasControl = false;

  /** `write` gets the echo. */
  constructor(input: TypeAhead, interpreter: Interpreter, write: (text: string) => void) {
    this.#input = input;
    this.#interpreter = interpreter;
    this.#promptRow = new PromptRow(write);
  }

  /**
   * Takes some of the waiting text, up to one line or a few quick ones, and returns whether there was any to take. Until the input
   * has `settled`, a final tab is left waiting: only what follows can tell a pasted one from a typed one.
   */
  read(settled: boolean): boolean {
    if (this.readWholeLines()) return true;
    const input = this.#input;
    const text = input.text;
    if (text === "" || (text === "\t" && this.human && !settled)) return false;

    const leading = leadingText(text);
    const spaced = leading.replaceAll("\t", " ");
    if (this.#keys.inSequence || !isPrintable(spaced) || (leading === "" && !isLineEnd(text[0]))) {
      this.#readKeys(settled);
      return true;
    }
    const { length } = leading;
    const typed = this.human ? spaced : leading;
    const end = text[length];
    input.consume(length);
    if (length > 0) this.#afterCr = false;
    if (this.#insert(typed) && isLineEnd(end)) this.#readKeys(settled);
    return true;
  }

  /**
   * Runs the next line, or a few quick ones, if it has come whole and is printable ASCII. Such a line needs no editor.
   * Returns whether it ran any.
   */
  readWholeLines(): boolean {
    const input = this.#input;
    if (this.#afterCr && mayFollowCr(input.text[0])) {
      input.consume(1);
      this.#afterCr = false;
    }
    if (this.#editor.line !== "" || this.#skipping || this.#keys.inSequence) return false;
    const { text } = input;
    const isPlain = !this.human && !this.#hasControl;
    const quickLength = isPlain && this.#interpreter.executeQuickLines?.(text, QUICK_LINES_IN_A_SLICE);
    if (quickLength) {
      input.consume(quickLength);
      this.#afterCr = false;
      return true;
    }
    const length = findUnprintable(text, NO_CONTROLS);
    const end = length > 0 ? text[length] : "";
    if (end !== "\n" && end !== "\r") return false;
    input.consume(length + 1);
    this.#afterCr = end === "\r";
    if (isPlain) this.#interpreter.execute(text.slice(0, length));
    else this.#submit(text.slice(0, length));
    return true;
  }

  /** Acts on the Ctrl-C that is first in the waiting text. */
  interrupt(): void {
    this.#input.consume(1);
    this.#cancel();
  }

  /** Shows the prompt and the line. A long line that is still arriving waits, or a monitor would show it twice. */
  draw(settled: boolean): void {
    const { line, cursor } = this.#editor;
    if (this.human && !this.#skipping) {
      const prompt = replaceControls(this.#interpreter.prompt);
      if (!settled && PromptRow.overflows(prompt, line)) return;
      this.#promptRow.draw(prompt, replaceControls(line), cursor);
    }
    this.needsRedraw = false;
  }

  /** Takes the prompt and the line off the screen until the next `draw`. */
  hide(): void {
    this.#promptRow.erase();
    this.needsRedraw = true;
  }

  #readKeys(settled: boolean): void {
    const input = this.#input;
    for (let count = 0; count < MAX_KEYS_PER_CALL && input.text !== ""; count++) {
      if (input.text === "\t" && this.human && !settled) return;
      const character = String.fromCodePoint(input.text.codePointAt(0) ?? 0);
      input.consume(character.length);
      if (!this.#readKey(character)) return;
    }
  }

  /** Returns false once the interpreter has been called, which is enough for one turn. */
  #readKey(character: string): boolean {
    const completesCr = this.#afterCr && mayFollowCr(character);
    this.#afterCr = character === "\r";
    if (completesCr) return true;
    if (isLineEnd(character)) this.#submit(this.#editor.line);
    else if (character === CTRL_C) this.#cancel();
    else if (character === NOISE_MARK) this.#refuseNoise();
    else if (character === STREAM_MARK || (character === PAUSE_MARK && this.#skipping)) this.#reset();
    else return this.#edit(character);
    return false;
  }

  #edit(character: string): boolean {
    if (character === PAUSE_MARK) this.#keys.pause();
    else if (character === "\t") return this.#tab();
    else if (!isControl(character) && !this.#keys.inSequence) return this.#insert(character);
    else if (!this.human) this.#hasControl = true;
    else {
      const key = this.#keys.take(character);
      if (key === "redraw") this.hide();
      else if (key && !this.#skipping) this.#editor.press(key);
      this.needsRedraw = true;
    }
    return true;
  }

  #tab(): boolean {
    const editor = this.#editor;
    const start = editor.line.slice(0, editor.cursor);
    const typed = this.#input.text === "" || this.#input.text[0] === PAUSE_MARK;
    if (!this.human) return this.#insert("\t");
    if (!typed || start.trim() === "") return this.#insert(" ");

    const candidates = this.#interpreter.complete(start);
    if (!editor.complete(candidates) && candidates.length > 1) this.#list(candidates);
    this.needsRedraw = true;
    return false;
  }

  #list(candidates: readonly string[]): void {
    const words = candidates.slice(0, MAX_CANDIDATES_LISTED).map(replaceControls);
    if (candidates.length > words.length) words.push(`(${candidates.length - words.length} more)`);
    this.#echo("");
    let row = words[0];
    for (const word of words.slice(1)) {
      const fits = columns(row) + 2 + columns(word) <= LIST_COLUMNS;
      if (!fits) this.#promptRow.finish(row);
      row = fits ? `${row}  ${word}` : word;
    }
    this.#promptRow.finish(row);
  }

  /** Returns false if that made the line too long. */
  #insert(text: string): boolean {
    this.needsRedraw = true;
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
    else if (this.human) this.#promptRow.finish("^C");
    this.#reset();
    this.#interpreter.cancel();
  }

  #refuseNoise(): void {
    const answered = this.#skipping;
    this.#reset();
    if (!answered) this.#interpreter.reject("dropped input that was neither text nor a stream frame");
  }

  /** Shows the finished line, and moves to a new row. */
  #echo(ending: string, line = this.#editor.line): void {
    if (this.human) this.#promptRow.finish(replaceControls(this.#interpreter.prompt + line) + ending);
  }

  #reset(): void {
    this.#editor.clear();
    this.#keys.reset();
    this.#skipping = this.#hasControl = false;
    this.needsRedraw = true;
  }
}

/** Most senders end a line with CR LF, and Telnet with CR NUL. */
function mayFollowCr(character: string): boolean {
  return character === "\n" || character === "\0";
}

function isLineEnd(character: string): boolean {
  return character === "\n" || character === "\r";
}

/** The start of the text that can be taken in one piece: up to a line end, without a final tab or half a character. */
function leadingText(text: string): string {
  let leading = text;
  const lf = leading.indexOf("\n");
  if (lf >= 0) leading = leading.slice(0, lf);
  const cr = leading.indexOf("\r");
  if (cr >= 0) leading = leading.slice(0, cr);
  if (lf >= 0 || cr >= 0) return leading;
  const last = leading.charCodeAt(leading.length - 1);
  return last === 0x09 || (last >= 0xd800 && last < 0xdc00) ? leading.slice(0, -1) : leading;
}
