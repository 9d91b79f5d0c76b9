/** `glowbus doctor`: what builds need, what is missing, and how to get it. */
import picocolors from "picocolors";
import { TARGET_NAMES, type BuildTarget } from "../boards/list.js";
import { diagnose, type Finding } from "../firmware/sdk.js";
import { findPort } from "../link/find.js";
import { printable, reasonOf } from "../messages.js";
import { version } from "../package.js";

const NAME_WIDTH = 18;
const colors = picocolors.createColors(process.stdout.isTTY === true && !process.env.NO_COLOR);

/** Fails only when a target is named and cannot be built, as few people need all of them. */
export async function main(target: BuildTarget | undefined): Promise<void> {
  const findings = diagnose().filter(({ targets }) => !target || targets.includes(target));
  const port = await findPort().then(
    (path): Row => ({ name: "Board", path, advice: "" }),
    (error): Row => ({ name: "Board", advice: reasonOf(error) }),
  );
  console.log(
    `glowbus ${version} on Node ${process.versions.node}. Only \`build\` needs the SDK and its tools.\n`,
  );
  for (const row of [...findings, port]) console.log(format(row));

  console.log();
  for (const each of target ? [target] : TARGET_NAMES) {
    const missing = findings.filter(({ path, targets }) => !path && targets.includes(each));
    const verdict = missing.length === 0 ? "ready" : `needs ${missing.map(({ name }) => name).join(", ")}`;
    console.log(`build ${each}: ${verdict}`);
    if (target && missing.length > 0) process.exitCode = 1;
  }
}

type Row = Pick<Finding, "name" | "path" | "advice">;

function format({ name, path, advice }: Row): string {
  const state = path ? colors.green("found  ") : colors.red("missing");
  return `${state} ${name.padEnd(NAME_WIDTH)} ${(path ?? advice).split("\n").map(printable).join("\n")}`;
}
