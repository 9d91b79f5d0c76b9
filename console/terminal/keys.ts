/** Turns control characters and escape sequences into the editor's keys. */

export type Key =
  | "left"
  | "right"
  | "wordLeft"
  | "wordRight"
  | "home"
  | "end"
  | "older"
  | "newer"
  | "backspace"
  | "delete"
  | "cutWord"
  | "cutStart"
  | "cutEnd"
  | "paste"
  | "redraw";

const ESC = "\x1b";

/** xterm, VT100 application mode, the Linux console, PuTTY and rxvt each have their own Home and End. */
const KEYS: Readonly<Record<string, Key | undefined>> = Object.freeze({
  "\x01": "home",
  "\x02": "left",
  "\x04": "delete",
  "\x05": "end",
  "\x06": "right",
  "\b": "backspace",
  "\x0b": "cutEnd",
  "\x0c": "redraw",
  "\x0e": "newer",
  "\x10": "older",
  "\x15": "cutStart",
  "\x17": "cutWord",
  "\x19": "paste",
  "\x7f": "backspace",
  "\x1b\x7f": "cutWord",
  "\x1bb": "wordLeft",
  "\x1bf": "wordRight",
  "\x1b[A": "older",
  "\x1b[B": "newer",
  "\x1b[C": "right",
  "\x1b[D": "left",
  "\x1b[F": "end",
  "\x1b[H": "home",
  "\x1b[1~": "home",
  "\x1b[3~": "delete",
  "\x1b[4~": "end",
  "\x1b[7~": "home",
  "\x1b[8~": "end",
  "\x1b[1;3C": "wordRight",
  "\x1b[1;3D": "wordLeft",
  "\x1b[1;5C": "wordRight",
  "\x1b[1;5D": "wordLeft",
});
const LONGEST_SEQUENCE = 16;

export class KeyDecoder {
  /** The escape sequence so far. */
  #sequence = "";

  /** Whether the next character belongs to an escape sequence. */
  get inSequence(): boolean {
    return this.#sequence !== "";
  }

  reset(): void {
    this.#sequence = "";
  }

  /** Notes a pause in the input. An ESC with nothing after it was the Escape key, and starts no sequence. */
  pause(): void {
    if (this.#sequence === ESC) this.reset();
  }

  /** Takes a control character, or any character while `inSequence`. Returns the key that it completes, if any. */
  take(character: string): Key | undefined {
    const before = character < " " ? "" : this.#sequence;
    const sequence = before + (before === ESC && character === "O" ? "[" : character);
    const isParameter = before.length > 1 && character < "@" && sequence.length < LONGEST_SEQUENCE;
    const unfinished = sequence === ESC || sequence === ESC + "[" || isParameter;
    this.#sequence = unfinished ? sequence : "";
    return unfinished ? undefined : KEYS[sequence];
  }
}
