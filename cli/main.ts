/** The `glowbus` command: its arguments and help. Each subcommand's code loads only when it is called. */
import { Argument, Command, InvalidArgumentError, Option } from "commander";
import { partNames } from "../drivers/parts.js";
import { BOARD_NAMES, TARGET_NAMES } from "./boards/list.js";
import { report } from "./messages.js";
import { version } from "./package.js";
import { exitOnOutputErrors } from "./process/output-errors.js";

/** An action that loads a subcommand, and calls it with commander's arguments and options. */
function lazy<A extends unknown[]>(load: () => Promise<{ main(...args: A): Promise<void> | void }>) {
  return async (...args: A): Promise<void> => (await load()).main(...args);
}

function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${min} to ${max}.`);
  };
}

/** Opening a Pico's port at 1200 baud would send it to its boot loader. */
const baudRate = wholeNumber(2400, 12_000_000);

const program = new Command("glowbus")
  .description(`Plays LED shows on NXP's LED drivers: ${partNames.join(", ").toUpperCase()}.`)
  .version(version)
  .showSuggestionAfterError()
  .addHelpText("after", "\nStart with `glowbus run`, which needs no hardware.");

/** A subcommand that talks to a board. */
function remoteCommand(name: string): Command {
  return program
    .command(name)
    .addOption(
      new Option(
        "-p, --port <path>",
        "a serial port or tcp://HOST:PORT (default: the one attached board)",
      ).env("GLOWBUS_PORT"),
    )
    .option("--baud <rate>", "the port's speed, which a Pico ignores", baudRate, 115200);
}

program
  .command("run")
  .description("play a show on virtual chips, with the console")
  .argument("[file]", "a show file (default: the saved show, or else the tour)")
  .option("-w, --watch", "reload the file on each edit")
  .option("--for <time>", "stop after this long, such as 30s, and not at the end of input")
  .addOption(
    new Option("--store <folder>", "where `save` keeps the show (default: your data folder)").env(
      "GLOWBUS_STORE",
    ),
  )
  .option("--no-view", "do not draw the LEDs above the console")
  .option("--pty [link]", "put the console on a pseudo-terminal, with a symbolic link to it")
  .addOption(
    new Option("--listen <port>", "put the console on a TCP port of 127.0.0.1; 0 picks one")
      .argParser(wholeNumber(0, 65535))
      .conflicts("pty"),
  )
  .action(lazy(() => import("./commands/run.js")));

program
  .command("check")
  .description("find the errors in show files, and give their worst-case current")
  .argument("<file...>", "a show file, or - for standard input")
  .addOption(
    new Option("--board <board>", "check the pins against this board (default: any board)").choices(
      BOARD_NAMES,
    ),
  )
  .action(lazy(() => import("./commands/check.js")));

program
  .command("trace")
  .description("print the bus traffic of a show, in virtual time")
  .argument("<file>", "a show file")
  .requiredOption("--for <time>", "how long to play, such as 12s")
  .addHelpText(
    "after",
    "\nConsole lines come from standard input:\n  echo status | glowbus trace my.show --for 1s",
  )
  .action(lazy(() => import("./commands/trace.js")));

program
  .command("preview")
  .description("draw what the LEDs do")
  .argument("<file>", "a show file, or - for standard input")
  .requiredOption("--for <time>", "how long to play, such as 12s")
  .requiredOption("-o, --out <picture>", "a .gif for an animation, or a .png or .svg for a timeline")
  .option("--from <time>", "start the picture this long after power-up", "0s")
  .action(lazy(() => import("./commands/preview.js")));

program
  .command("bake")
  .description("write what a show does as an xLights sequence, to play as a clip")
  .argument("<file>", "a show file, or - for standard input")
  .requiredOption("--for <time>", "how long to play, such as 12s")
  .requiredOption("-o, --out <sequence>", "a .fseq file")
  .option("--fps <rate>", "frames a second (default: the show's own)", wholeNumber(4, 1000))
  .action(lazy(() => import("./commands/bake.js")));

remoteCommand("push")
  .description("replace everything on a board with a show, save it there, and set the time")
  .argument("<file>", "a show file, or - for standard input")
  .option("-w, --watch", "send the file again on each edit, and do not save")
  .option("--clear", "drop the old show and its clips first, for a board that has no room for both")
  .action(lazy(() => import("./commands/push.js")));

remoteCommand("pull")
  .description("print a board's show as a show file")
  .argument("[file]", "write it to this file, with its clips beside it")
  .option("-f, --force", "replace the file if it exists")
  .action(lazy(() => import("./commands/pull.js")));

remoteCommand("time")
  .description("set a board's clock from this computer's")
  .action(lazy(() => import("./commands/time.js")));

remoteCommand("identify")
  .description("light a board's channels one by one, ask what each is, and write the light lines")
  .argument("[file]", "the show file to write, or - for standard output", "wiring.show")
  .option("--target <target>", "the channels to ask about", "all")
  .option("-f, --force", "replace the file if it exists")
  .action(lazy(() => import("./commands/identify.js")));

remoteCommand("console")
  .description("type at a board's console, or pipe lines to it")
  .action(lazy(() => import("./commands/console.js")));

program
  .command("init")
  .description("write a first show file for a part")
  .argument("<part>", `one of ${partNames.join(", ")}`)
  .argument("[file]", "the file to write, or - for standard output", "first.show")
  .option("--address <address>", "the chip's 7-bit I²C address, such as 0x15")
  .option("--rext <resistance>", "the resistor on the chip's REXT pin, such as 1k")
  .option("--current <current>", "one LED's current at 100 %, such as 10mA")
  .option("-f, --force", "replace the file if it exists")
  .action(lazy(() => import("./commands/init.js")));

/** A subcommand that builds firmware. */
function buildingCommand(name: string, targets: readonly string[]): Command {
  return program
    .command(name)
    .addArgument(new Argument("<target>", "what the firmware is for").choices(targets))
    .argument("[file]", "the show to start with while none is saved (default: the tour)")
    .option("-o, --out <folder>", "where the image goes (default: build/TARGET)")
    .option("--i2c <pins>", "the pins of an I²C bus that names none, such as data=6,clock=7")
    .option("--spi <pins>", "the same for SPI, such as clock=10,out=11,in=12,select=13")
    .option("--baud <rate>", "the speed of an ESP32's console (default: 115200)", baudRate)
    .option("--app <module>", "a TypeScript or JavaScript module of your own to run as main")
    .option("--no-type-check", "build an app in spite of its type errors");
}

buildingCommand("build", TARGET_NAMES)
  .description("make firmware that starts with a show")
  .option("--run", "start mcsim with it")
  .action(lazy(() => import("./commands/build.js")));

buildingCommand("flash", BOARD_NAMES)
  .description("build firmware and put it on a board")
  .addOption(
    new Option("--image <file>", "flash this image, and build nothing").conflicts([
      "out",
      "i2c",
      "spi",
      "baud",
      "app",
      "effects",
      "typeCheck",
    ]),
  )
  .option("-p, --port <path>", "an ESP32's serial port")
  .option("--drive <folder>", "where a Pico's RPI-RP2 or RP2350 drive is mounted")
  .action(lazy(() => import("./commands/flash.js")));

program
  .command("doctor")
  .description("say what builds need, what is missing and how to get it")
  .addArgument(
    new Argument("[target]", "look at one target, and fail if it cannot be built").choices(TARGET_NAMES),
  )
  .action(lazy(() => import("./commands/doctor.js")));

for (const command of program.commands) {
  if (!["run", "check", "trace", "preview", "bake", "push", "build", "flash"].includes(command.name()))
    continue;
  command
    .option("--effects <module>", "a TypeScript or JavaScript module whose functions are effects of your own")
    .hook("preAction", async () => {
      const { effects } = command.opts<{ effects?: string }>();
      if (effects !== undefined) await (await import("./options/effects.js")).loadEffects(effects);
    });
}

for (const command of program.commands)
  if (["run", "trace", "preview"].includes(command.name()))
    command.option("--at <time>", "the local time at power-up, such as 2026-12-25T18:00");

exitOnOutputErrors();
await program.parseAsync().catch((error: unknown) => {
  report(error);
  process.exitCode = 1;
});
