/** Throws for a length, an argument or a table row that does not fit. The C twin refuses at the same point. */
export function refuse(): never {
  throw new RangeError("a buffer, an argument or a table row does not fit");
}
