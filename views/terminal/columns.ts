/**
 * Counts the columns that text takes in a terminal. The caller supplies it, because a view must count exactly as
 * the console's line editor does, or a backspace would land in the wrong cell.
 */
export type ColumnCounter = (text: string) => number;

/** Pads text to exactly `width` columns, or cuts it short with an ellipsis. */
export function padOrCut(text: string, width: number, columns: ColumnCounter): string {
  const spare = width - columns(text);
  if (spare >= 0) return text + " ".repeat(spare);
  let kept = "";
  let used = 0;
  for (const character of text) {
    if (used + columns(character) >= width) break;
    kept += character;
    used += columns(character);
  }
  return kept + "…".padEnd(width - used).slice(0, width);
}
