/** A reply line that is being sent in parts, and the other output that waits for its end. */

/** Events beyond this many characters are counted, not kept. */
const MAX_HELD_CHARACTERS = 1024;

export class PartialLine {
  /** Whether some of the line has been queued for the port, and its line end has not. */
  open = false;
  /** Whether a part was lost. The later parts are then dropped too, so that the line has no hole. */
  truncated = false;
  /** The label of the latest Enttec request, which is answered after the line. */
  enttecLabel: number | undefined;
  readonly heldEvents: string[] = [];
  lostEvents = 0;
  #heldCharacters = 0;

  holdEvent(line: string): void {
    if (this.#heldCharacters + line.length > MAX_HELD_CHARACTERS) this.lostEvents++;
    else {
      this.#heldCharacters += line.length;
      this.heldEvents.push(line);
    }
  }
}
