/** Passes a person's keys to a console that does its own echo and editing. */
const CTRL_C = 0x03;
const CTRL_D = 0x04;

export const HOW_TO_LEAVE = "Type help for the commands. Ctrl-D leaves.";

/**
 * Takes over the terminal until the returned function is called. One Ctrl-C belongs to the console, where it
 * drops a line. A second in a row leaves, as Ctrl-D does.
 */
export function captureKeys(onKeys: (keys: Buffer) => void, onLeave: () => void): () => void {
  let previous = 0;
  const leaves = (key: number): boolean => {
    const repeated = key === previous;
    previous = key;
    return key === CTRL_D || (key === CTRL_C && repeated);
  };
  const onData = (keys: Buffer): void => {
    const end = keys.findIndex(leaves);
    onKeys(end < 0 ? keys : keys.subarray(0, end));
    if (end >= 0) onLeave();
  };
  process.stdin.setRawMode(true).on("data", onData).on("end", onLeave).on("error", onLeave);
  return () => process.stdin.off("data", onData).setRawMode(false).pause();
}
