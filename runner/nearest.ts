/** Finds the word that a misspelt one was meant to be. */

/**
 * Edits between two words, the first of at most 31 characters; a swap of neighbours counts as one. This is the
 * bit-vector form (Myers, Hyyrö), with a bit for each character of `a`: the usual table would stall a Pico's show.
 */
export function distance(a: string, b: string): number {
  let edits = a.length;
  if (edits === 0) return b.length;
  const last = 1 << (edits - 1);
  // Where the table's present column rises and falls, and where its diagonal stays level.
  let rises = -1;
  let falls = 0;
  let level = 0;
  let matchedBefore = 0;
  for (let j = 0, count = b.length; j < count; j++) {
    const character = b[j];
    let matches = 0;
    for (let at = a.indexOf(character); at >= 0; at = a.indexOf(character, at + 1)) matches |= 1 << at;
    const swaps = ((~level & matches) << 1) & matchedBefore;
    level = swaps | (((matches & rises) + rises) ^ rises) | matches | falls;
    const gains = falls | ~(level | rises);
    const losses = level & rises;
    if (gains & last) edits++;
    if (losses & last) edits--;
    rises = (losses << 1) | ~(level | (gains << 1) | 1);
    falls = level & ((gains << 1) | 1);
    matchedBefore = matches;
  }
  return edits;
}

/** Only so many characters are compared, from where two words first differ. */
const COMPARED = 16;

/** A word that is only cut short is nearer than one with as many wrong letters. */
export function spellingCost(word: string, candidate: string): number {
  if (word.length > 1 && candidate.startsWith(word)) return candidate.length - word.length > 1 ? 1.5 : 0.5;
  let same = 0;
  while (same < word.length && word[same] === candidate[same]) same++;
  return distance(word.slice(same, same + COMPARED), candidate.slice(same, same + COMPARED));
}

/** Each comparison takes a board most of a millisecond, so a mistyped name is compared with no more than these. */
const MOST_COMPARISONS = 48;

const PRIVATE_USE = 0xe000;
const PRIVATE_USE_COUNT = 0x1900;

/** Node counts an emoji as two characters and a board as one, so on Node a private-use character stands in for it. */
function withOneUnitEach(word: string): string {
  if ("💡".length === 1) return word;
  const standIn = (character: string): string =>
    String.fromCharCode(PRIVATE_USE + ((character.codePointAt(0) ?? 0) % PRIVATE_USE_COUNT));
  return Array.from(word, (character) => (character.length > 1 ? standIn(character) : character)).join("");
}

/** Whether so little separates two words that the first is likely a slip for the second. */
function isClose(word: string, cost: number): boolean {
  return cost < word.length && cost <= Math.max(1.5, word.length / 3);
}

/** The known word that is most like the given one, if one is close to it, and whether there were any at all. */
export function findOffer(given: string, known: Iterable<string>): { offer?: string; anyKnown: boolean } {
  const word = withOneUnitEach(given);
  let offer: string | undefined;
  let bestRank = Infinity;
  let anyKnown = false;
  let comparisons = 0;
  for (const knownWord of known) {
    const candidate = withOneUnitEach(knownWord);
    anyKnown = true;
    const leastCost = candidate.startsWith(word) ? 0 : Math.abs(candidate.length - word.length);
    if (leastCost >= bestRank || !isClose(word, leastCost)) continue;
    if (++comparisons > MOST_COMPARISONS) break;
    const cost = spellingCost(word, candidate);
    // Of words that are equally near, the one from which letters were only left out is the likeliest.
    const rank = cost > candidate.length - word.length ? cost + 0.25 : cost;
    if (rank >= bestRank || !isClose(word, cost)) continue;
    offer = knownWord;
    bestRank = rank;
  }
  return { offer, anyKnown };
}

/** The known word of which `word` is likely a slip. */
export function nearest(word: string, known: Iterable<string>): string | undefined {
  return findOffer(word, known).offer;
}
