/** Makes a firmware image from the options that `build` and `flash` share. */
import { join } from "node:path";
import type { PinSettings } from "../../hosts/xs/pins.js";
import type { Pinout } from "../../runner/board.js";
import { findAppModules } from "./app/modules.js";
import { checkTypes } from "./app/type-check.js";
import { buildFirmware } from "./build.js";
import { findToolchain } from "./sdk.js";
import { clearProgress, FileError, note, reasonOf, showStep, warn } from "../messages.js";
import { tourPath } from "../package.js";
import { BOARDS, type BuildTarget } from "../boards/list.js";
import { anyBoard } from "../boards/pinouts.js";
import { clipRoomError, distinctCopies, linesForBoard } from "../clips/room.js";
import { errorsIn, readStorableShow } from "../show-file.js";

export interface ImageOptions {
  readonly out?: string;
  readonly i2c?: string;
  readonly spi?: string;
  readonly baud?: number;
  readonly app?: string;
  readonly effects?: string;
  /** False to build an app whatever its types. */
  readonly typeCheck?: boolean;
}

const PIN_ROLES = { i2c: ["data", "clock"], spi: ["clock", "out", "in", "select"] };

/** Checks the show for the target, builds, and returns the image's path. */
export async function makeImage(
  target: BuildTarget,
  path: string | undefined,
  options: ImageOptions,
): Promise<string> {
  const { out = join("build", target), i2c, spi, baud, app, effects, typeCheck = true } = options;
  const pins = { i2c: parsePins("i2c", i2c), spi: parsePins("spi", spi) } as PinSettings;
  const pinout = pinoutFor(target, pins);
  // An app that is built without a show file gets no built-in show, as it sets up its own.
  const show =
    app !== undefined && path === undefined ? undefined : await readStorableShow(path ?? tourPath, pinout);
  const roomError = show && target !== "mcsim" && clipRoomError(show.clips, BOARDS[target]);
  if (roomError) throw errorsIn(show, [roomError]);
  if (app !== undefined && typeCheck) await checkAppTypes(app);
  if (baud !== undefined && target !== "mcsim" && BOARDS[target].console === "usb") {
    warn("--baud", `the ${BOARDS[target].title} has its console on USB, which has no baud rate`);
  }
  findToolchain(target);

  note(`Building for ${target}. A first build takes a few minutes.`);
  const text = (show ? linesForBoard(show) : []).map((line) => `${line}\n`).join("");
  const clips = new Map(distinctCopies(show?.clips ?? []).map(({ name, bytes }) => [name, bytes]));
  const settings = {
    target,
    show: text,
    clips,
    pins,
    baud,
    app,
    effects,
    outDirectory: out,
    onProgress: showStep,
  };
  return (await buildFirmware(settings).finally(clearProgress)).imagePath;
}

/** Prints the warnings. Throws a FileError that lists the errors, if there are any. */
async function checkAppTypes(app: string): Promise<void> {
  const { errors, warnings } = await checkTypes(await findAppModules(app));
  for (const { place, message } of warnings) warn(place, message);
  if (errors.length === 0) return;
  const messages = errors.map(({ place, message }) => `${place}: ${message}`);
  throw new FileError([
    ...messages,
    `${app}: not built, for its type errors; --no-type-check builds it anyway`,
  ]);
}

/** Reads a setting such as `data=6,clock=7`. */
function parsePins(kind: keyof typeof PIN_ROLES, setting: string | undefined): object | undefined {
  if (setting === undefined) return undefined;
  const roles = PIN_ROLES[kind];
  const entries = setting.split(/\s*,\s*|\s+/).map((entry) => {
    const [, role, pin] = /^(\w+)=(\d+|none)$/.exec(entry.toLowerCase()) ?? [];
    if (roles.includes(role) && (pin !== "none" || role === "in"))
      return [role, pin === "none" ? pin : Number(pin)];
    throw new Error(`--${kind} takes ${roles.map((each) => `${each}=PIN`).join(",")}, not ${entry}`);
  });
  return Object.fromEntries(entries);
}

/** Checks the pin settings even if the show has no such bus, since a show with one may be pushed later. */
function pinoutFor(target: BuildTarget, pins: PinSettings): Pinout {
  if (target === "mcsim") {
    if (pins.i2c || pins.spi) throw new Error("mcsim has no pins to set");
    return anyBoard;
  }
  const pinout = BOARDS[target].pinout(pins);
  for (const kind of ["i2c", "spi"] as const) {
    const bus = { name: kind, kind, hz: 400_000 };
    try {
      pinout.busPins(bus, []);
    } catch (error) {
      throw new Error(`--${kind}: ${reasonOf(error)}`);
    }
    const warning = pins[kind] && pinout.busWarning?.(bus);
    if (warning) warn(`--${kind}`, warning);
  }
  return pinout;
}
