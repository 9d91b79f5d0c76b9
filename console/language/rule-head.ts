/** A rule is a head, which says when, and a command. */

/** The index of the verb that a `when` or `at` line runs. For any other line it is 0, the line's own verb. */
export function commandStart(words: readonly string[]): number {
  if (words[0] === "at") return words[2]?.startsWith("days=") ? 3 : 2;
  if (words[0] !== "when") return 0;
  const hasLevel = words[2] === "above" || words[2] === "below";
  return hasLevel || words[3]?.startsWith("every=") ? 4 : 3;
}
