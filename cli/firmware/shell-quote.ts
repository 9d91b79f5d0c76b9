/** Spells `text` as one word of a POSIX shell, for a command that the user is to paste. */
export function shellQuote(text: string): string {
  return /^[\w./@+:,-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}
