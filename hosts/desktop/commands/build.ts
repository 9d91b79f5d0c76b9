/** `glowbus build`: firmware that starts with a show. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { dirname } from "node:path";
import { endOnSignals } from "../ending.js";
import { findToolchain, type Target } from "../firmware/sdk.js";
import { makeImage, type ImageOptions } from "../image.js";
import { note, printable } from "../messages.js";

export async function main(
  target: Target,
  path: string | undefined,
  options: ImageOptions & { run?: boolean },
): Promise<void> {
  if (options.run && target !== "mcsim") {
    throw new Error(`--run is for mcsim. To start a board, use: glowbus flash ${target}`);
  }
  const imagePath = await makeImage(target, path, options);
  console.log(printable(imagePath));
  if (options.run) await runSimulator(imagePath);
  else if (target !== "mcsim") note(`Put it on a board with: glowbus flash ${target} --image IMAGE`);
}

async function runSimulator(imagePath: string): Promise<void> {
  if (process.platform === "linux" && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY) {
    throw new Error("mcsim needs a display, and there is none. In a terminal, use: glowbus run");
  }
  const { paths, environment } = findToolchain("mcsim");
  const values = [dirname(imagePath), imagePath];
  const mcsim =
    process.platform === "darwin"
      ? spawn("open", ["-W", "-a", paths.mcsim, ...values], { stdio: "inherit" })
      : spawn(paths.mcsim, values, { env: environment, stdio: "inherit" });
  const { signal } = endOnSignals();
  signal.addEventListener("abort", () => mcsim.kill());
  const [status] = await once(mcsim, "exit");
  if (status !== 0 && !signal.aborted) throw new Error("mcsim failed");
}
