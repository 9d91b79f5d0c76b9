/** `glowbus doctor`: what builds need, what is missing, and how to get it. */
import picocolors from "picocolors";
import { BOARD_NAMES, BOARDS, TARGET_NAMES, type BuildTarget } from "../boards/list.js";
import { diagnose, type Finding } from "../firmware/sdk.js";
import { findEsptool } from "../firmware/toolchains/esp-idf.js";
import { findPort } from "../link/find.js";
import { printable, reasonOf } from "../messages.js";
import { version } from "../package.js";

type Row = Pick<Finding, "name" | "path" | "advice">;

const NAME_WIDTH = 18;
const colors = picocolors.createColors(process.stdout.isTTY === true && !process.env.NO_COLOR);

/** Fails only when a target is named and cannot be built, as few people need all of them. */
export async function main(target: BuildTarget | undefined): Promise<void> {
  const targets = target ? [target] : TARGET_NAMES;
  const typescript = await rowFor(
    "TypeScript",
    async () => `version ${(await import("typescript")).default.version}`,
  );
  const findings = [{ ...typescript, targets }, ...diagnose(targets)];
  const rows: Row[] = [...findings];
  if (BOARD_NAMES.some((name) => targets.includes(name) && BOARDS[name].flashing.method === "esptool")) {
    rows.push(await rowFor("esptool", () => findEsptool().command.join(" ")));
  }
  rows.push(await rowFor("Board", findPort));

  console.log(
    `glowbus ${version} on Node ${process.versions.node}. Only \`build\` needs the SDK and its tools.\n`,
  );
  console.log(`${rows.map(format).join("\n")}\n`);
  for (const each of targets) {
    const missing = findings.filter((finding) => !finding.path && finding.targets.includes(each));
    const verdict = missing.length === 0 ? "ready" : `needs ${missing.map(({ name }) => name).join(", ")}`;
    console.log(`build ${each}: ${verdict}`);
    if (target && missing.length > 0) process.exitCode = 1;
  }
}

/** A row with what `find` gives, or else with the reason that it throws. */
async function rowFor(name: string, find: () => string | Promise<string>): Promise<Row> {
  try {
    return { name, path: await find(), advice: "" };
  } catch (error) {
    return { name, advice: reasonOf(error) };
  }
}

function format({ name, path, advice }: Row): string {
  const state = path ? colors.green("found  ") : colors.red("missing");
  return `${state} ${name.padEnd(NAME_WIDTH)} ${(path ?? advice).split("\n").map(printable).join("\n")}`;
}
