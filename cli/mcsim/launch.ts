/** Starts mcsim with an image, and gives its console this command's input and output. */
import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { abortOnSignals } from "../process/signals.js";
import { findToolchain } from "../firmware/sdk.js";
import { captureKeys, HOW_TO_LEAVE } from "../process/keyboard.js";
import { note } from "../messages.js";
import { simulatorBeside } from "./install.js";

/** Resolves when the window is closed, or the user leaves the console. */
export async function runSimulator(imagePath: string): Promise<void> {
  if (process.platform === "linux" && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY) {
    throw new Error("mcsim needs a display, and there is none. In a terminal, use: glowbus run");
  }
  const { paths, environment } = findToolchain("mcsim");
  const program = paths.mcsim.endsWith(".app") ? join(paths.mcsim, "Contents/MacOS/mcsim") : paths.mcsim;
  const human = process.stdin.isTTY && process.stdout.isTTY;
  const shutdown = abortOnSignals();
  const cwd = makeStore(imagePath);
  const settings = makeSettings();
  note(human ? `Playing in mcsim. ${HOW_TO_LEAVE}` : "Playing in mcsim, until its window is closed.");

  const mcsim = spawn(program, [simulatorBeside(imagePath), imagePath], {
    cwd,
    env: {
      ...environment,
      XDG_CONFIG_HOME: settings,
      // On a session bus, an mcsim that is already open would take the image, and leave the console behind.
      DBUS_SESSION_BUS_ADDRESS: "disabled:",
      NO_AT_BRIDGE: "1",
      GLOWBUS_RAW_KEYS: human ? "1" : undefined,
    },
    stdio: [human ? "pipe" : "inherit", "inherit", "inherit"],
  });
  shutdown.signal.addEventListener("abort", () => mcsim.kill());
  // Keys that are typed as the window closes have nowhere to go.
  mcsim.stdin?.on("error", () => undefined);
  const release = human
    ? captureKeys(
        (keys) => mcsim.stdin?.write(keys),
        () => shutdown.abort(),
      )
    : undefined;
  try {
    const [status, signal] = await once(mcsim, "exit");
    if (status !== 0 && !shutdown.signal.aborted)
      throw new Error(`mcsim failed (${signal ?? `status ${status}`})`);
  } finally {
    release?.();
    if (human) process.stdout.write("\n");
    rmSync(settings, { recursive: true, force: true });
  }
}

/** The folder where `save` writes. Each image has its own, so an old save never hides a newly built show. */
function makeStore(imagePath: string): string {
  const digest = createHash("sha256").update(readFileSync(imagePath)).digest("hex");
  const folder = join(dirname(imagePath), "saved", digest.slice(0, 12));
  mkdirSync(folder, { recursive: true });
  return folder;
}

/** Makes throwaway settings for Linux, with a large, dark window. mcsim would save our simulator in the user's own. */
function makeSettings(): string {
  const folder = mkdtempSync(join(tmpdir(), "glowbus-mcsim-"));
  const prefix = join(folder, "tech.moddable.mcsim");
  writeFileSync(`${prefix}.ini`, "[window]\nwidth=1200\nheight=760\n");
  writeFileSync(
    `${prefix}.main.json`,
    JSON.stringify({ colors: 1, controlsCurrent: 340, infoStatus: false }),
  );
  return folder;
}
