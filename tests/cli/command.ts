/** Runs the real `glowbus` command, in folders that are removed when the test file ends. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { TestContext } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../../", import.meta.url));
export const bin = join(root, "bin/glowbus.js");
export const tour = join(root, "shows/tour.show");

const scratch = mkdtempSync(join(tmpdir(), "glowbus-test-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

/** One PCA9956B whose 100 % is IREF step 80: 80 × 225 µA at 1 kΩ. */
export const RIG = "bus wires i2c\nchip sign pca9956b bus=wires address=0x15 rext=1k current=18mA\n";

export const showWith = (scene: string) => `${RIG}scene ${scene}\n  set sign.0 on\nend\nplay ${scene}\n`;

export const newFolder = () => mkdtempSync(join(scratch, "a folder "));

export function fileWith(content: string | Uint8Array, name = "my.show") {
  const path = join(newFolder(), name);
  writeFileSync(path, content);
  return path;
}

/** For a test's `skip` option. */
export function skipLoudly(reason: string | false | undefined) {
  if (reason) console.warn(`SKIPPED: ${reason}`);
  return reason ?? false;
}

/** Polls until `probe` gives something, and returns that. */
export async function eventually<T>(probe: () => T | Promise<T>, story = () => "", limitMs = 30_000) {
  for (const startMs = Date.now(); Date.now() - startMs < limitMs; await sleep(20)) {
    const found = await probe();
    if (found) return found;
  }
  throw new Error(`still waiting for ${probe}\n${story()}`);
}

export interface LaunchOptions {
  readonly cwd?: string;
  readonly env?: NodeJS.ProcessEnv;
  /** Another copy of the command. */
  readonly program?: string;
}

export class Launched {
  stdout = "";
  stderr = "";
  readonly child;
  readonly ended: Promise<number | null>;

  constructor(values: string[], { cwd, env, program = bin }: LaunchOptions = {}) {
    // Never the store or the board of whoever runs the tests.
    const settings = { GLOWBUS_STORE: newFolder(), GLOWBUS_PORT: join(scratch, "no port"), ...env };
    this.child = spawn(process.execPath, [program, ...values], { cwd, env: { ...process.env, ...settings } });
    this.child.stdout.setEncoding("utf8").on("data", (text) => (this.stdout += text));
    this.child.stderr.setEncoding("utf8").on("data", (text) => (this.stderr += text));
    this.child.stdin.on("error", () => undefined);
    this.ended = once(this.child, "close").then(([status]) => status);
  }

  /** Waits for the pattern on either output. */
  says(pattern: RegExp) {
    return eventually(
      () => pattern.exec(this.stdout) ?? pattern.exec(this.stderr),
      () => `${pattern}\n${this.stdout}${this.stderr}`,
    );
  }

  stop(signal: NodeJS.Signals = "SIGTERM") {
    this.child.kill(signal);
    return this.ended;
  }
}

/** Starts the command, and has the test's end stop it. */
export function launch(test: TestContext, values: string[], options?: LaunchOptions) {
  const launched = new Launched(values, options);
  test.after(() => launched.stop("SIGKILL"));
  return launched;
}

export async function glowbus(values: string[], input: string | Uint8Array = "", options?: LaunchOptions) {
  const launched = new Launched(values, options);
  launched.child.stdin.end(input);
  const status = await launched.ended;
  return { status, stdout: launched.stdout, stderr: launched.stderr };
}
