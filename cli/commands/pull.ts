/** `glowbus pull`: a board's show, as a show file with its clips beside it. */
import { dirname, join } from "node:path";
import { Readable } from "node:stream";
import { toWords } from "../../console/language/words.js";
import { clipLine } from "../../console/reports/clips.js";
import type { ClipSpec } from "../../runner/index.js";
import { fetchClip } from "../clips/transfer.js";
import { replaceFile } from "../files/replace.js";
import { checkNotReplacing, writeText } from "../files/write.js";
import type { PortOptions } from "../link/open.js";
import { RemoteConsole } from "../link/remote.js";
import { note, printable, warn } from "../messages.js";

/** What `list format=json` says of a clip. A missing one has no stored copy. */
interface ListedClip {
  readonly name: string;
  readonly storedCopy?: string;
  readonly bytes: number;
}

const isClipLine = (line: string): boolean => line.startsWith("clip ");

export async function main(
  path: string | undefined,
  options: PortOptions & { force?: boolean },
): Promise<void> {
  const isFile = path !== undefined && path !== "-";
  const lines = await RemoteConsole.use(options, async (remote) => {
    const dump = await remote.expectOk("dump");
    if (!dump.some(isClipLine)) return dump;
    if (!isFile) {
      warn("pull", "the show's clips are not fetched; name a file, and they are written beside it");
      return dump;
    }
    checkNotReplacing(path, options.force);
    return pullClips(remote, dump, dirname(path));
  });
  writeText(path ?? "-", lines.map(printable), options.force);
  if (isFile) note(`Wrote ${lines.length} lines to ${path}.`);
}

/** Writes the stored copies to the folder, and returns the dump with each clip naming its copy. */
async function pullClips(remote: RemoteConsole, dump: readonly string[], folder: string): Promise<string[]> {
  const { clips }: { clips: ListedClip[] } = JSON.parse((await remote.expectOk("list format=json")).join(""));
  const written = new Set<string>();
  for (const { name, storedCopy, bytes } of clips) {
    if (storedCopy === undefined) warn("pull", `clip ${name} is missing on the board`);
    else if (!written.has(storedCopy)) {
      const clip = await fetchClip(remote, name, storedCopy, bytes);
      await replaceFile(join(folder, storedCopy), Readable.from([clip.bytes]));
      written.add(storedCopy);
      note(`Wrote clip ${name} to ${join(folder, storedCopy)}.`);
    }
  }
  return dump.map((line) => {
    const [, name, ...options] = isClipLine(line) ? toWords(line) : [];
    const file = clips.find((clip) => clip.name === name)?.storedCopy;
    const curve = options
      .find((word) => word.startsWith("curve="))
      ?.slice("curve=".length) as ClipSpec["curve"];
    return file === undefined ? line : clipLine({ name, file, curve }, name);
  });
}
