/** A display of the test's own, which it can look at and click on. */
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { skipLoudly } from "../../cli/command.js";

const [WIDTH, HEIGHT] = [1200, 800];

export function skipWithoutDisplay() {
  const missing = ["Xvfb", "xdotool", "import"].find((tool) => spawnSync(tool, ["-help"]).error);
  return skipLoudly(
    missing && `${missing} is not installed; mcsim's test needs Xvfb, xdotool and ImageMagick`,
  );
}

export type ColorTest = (red: number, green: number, blue: number) => boolean;

export async function openDisplay() {
  const values = ["-displayfd", "1", "-screen", "0", `${WIDTH}x${HEIGHT}x24`, "-nolisten", "tcp"];
  const xvfb = spawn("Xvfb", values, { stdio: ["ignore", "pipe", "ignore"] });
  const name = `:${String(await once(xvfb.stdout, "data")).trim()}`;
  const options = { env: { ...process.env, DISPLAY: name }, maxBuffer: 4 * WIDTH * HEIGHT };
  return {
    name,
    click: ([x, y]: readonly number[]) =>
      execFileSync("xdotool", ["mousemove", `${x}`, `${y}`, "sleep", "0.1", "click", "1"], options),
    /** The places of the pixels that `matches` takes, row by row. */
    find(matches: ColorTest) {
      const rgb = execFileSync("import", ["-window", "root", "-depth", "8", "rgb:-"], options);
      const places: number[][] = [];
      for (let at = 0; at < WIDTH * HEIGHT; at++)
        if (matches(rgb[3 * at], rgb[3 * at + 1], rgb[3 * at + 2]))
          places.push([at % WIDTH, Math.floor(at / WIDTH)]);
      return places;
    },
    close: () => xvfb.kill(),
  };
}
