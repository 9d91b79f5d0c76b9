/** Runs the SDK's tools and the flashing tools. */
import { spawn } from "node:child_process";
import { basename } from "node:path";
import { createInterface } from "node:readline";

const SHOWN_LINES = 25;
/** The SDK's makefiles announce each step with this. */
const STEP = /^# /;
/** The XS linker gives hundreds of these in every build, and in a parallel one they can follow the real error. */
const NOT_FROZEN_WARNING = /^### warning: .*: not frozen$/;

export interface RunOptions {
  readonly cwd?: string;
  readonly env: NodeJS.ProcessEnv;
  readonly onLine?: (line: string) => void;
  /** A line of output that means failure, whatever the exit status is. */
  readonly failureLine?: RegExp;
}

/** Runs a tool, with no shell. If it fails, the error ends with what the tool last complained of. */
export function runTool(program: string, values: string[], options: RunOptions): Promise<void> {
  const { cwd, env, onLine, failureLine } = options;
  return new Promise((resolve, reject) => {
    const child = spawn(program, values, { cwd, env, stdio: ["ignore", "pipe", "pipe"] });
    const complaints: string[] = [];
    for (const input of [child.stdout, child.stderr]) {
      createInterface({ input }).on("line", (line) => {
        if (!STEP.test(line) && !NOT_FROZEN_WARNING.test(line)) complaints.push(line);
        onLine?.(line);
      });
    }
    child.on("error", reject);
    child.on("close", (status) => {
      if (status === 0 && !complaints.some((line) => failureLine?.test(line))) resolve();
      else reject(new Error([`${basename(program)} failed:`, ...complaints.slice(-SHOWN_LINES)].join("\n")));
    });
  });
}
