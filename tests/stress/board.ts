// An empty emulated Pico under a program's control. It fails a test if the board restarts or leaves a line unanswered.
import assert from "node:assert/strict";
import { EmulatedPico } from "../../tools/emulator/pico/pico.js";
import { wiringOf } from "../../tools/emulator/wiring.js";
import { buildImage } from "../support/firmware.js";

/** A board that is as busy as it can be gives a long reply only a share of its time. */
const REPLY_LIMIT_MS = 120_000;

export const repeated = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index)).join("\n");

export const isOutOfMemory = (closing: string) => closing.startsWith("error: there is not enough memory");

/** The chips of `rig` are soldered on, but not defined. */
export async function emptyBoard(rig: string, target = "pico") {
  const pico = new EmulatedPico({ image: await buildImage({ show: "", target }), wiring: wiringOf(rig) });
  const events: string[] = [];

  function check(what: string) {
    assert.deepEqual(pico.endings, [], `${what}: ${pico.endings.length > 0 && pico.command("status")}`);
    assert.deepEqual(
      events.filter((event) => event.includes("internal error")),
      [],
      what,
    );
  }

  /** Gives the reply, with its closing line last. */
  function ask(line: string): string[] {
    const { usb } = pico;
    const isAnswered = () =>
      /(^|\n)(ok|error: [^\n]*)\n/.test(usb.text.slice(-4000)) || pico.endings.length > 0;
    usb.send(`${line}\n`);
    pico.runUntil(isAnswered, REPLY_LIMIT_MS, 2);
    pico.runUntil(() => usb.text.endsWith("\n") || pico.endings.length > 0, REPLY_LIMIT_MS);
    const lines = usb.text.split("\n").filter(Boolean);
    usb.take();
    events.push(...lines.filter((text) => text.startsWith("event: ")));
    check(line);
    return lines.filter((text) => !text.startsWith("event: "));
  }

  /** Types lines that must succeed, and gives the last one's output. */
  function type(text: string): string[] {
    let reply: string[] = [];
    for (const line of text.split("\n").filter((each) => /^\s*[^#\s]/.test(each))) {
      reply = ask(line);
      assert.equal(reply.pop(), "ok", line);
    }
    return reply;
  }

  /** Types lines until one is refused for want of memory, and gives that one's number, from 1. */
  function fill(text: string): number {
    const refused = text.split("\n").findIndex((line) => {
      const closing = ask(line).at(-1)!;
      assert.ok(closing === "ok" || isOutOfMemory(closing), `${line}: ${closing}`);
      return closing !== "ok";
    });
    assert.ok(refused >= 0, "the board took it all");
    ask("abort");
    return refused + 1;
  }

  function run(ms: number) {
    pico.run(ms);
    check(`after ${ms} ms`);
  }

  function connect() {
    pico.command("console plain", REPLY_LIMIT_MS);
  }

  /** Has a board pin go low and high again. */
  function press(pin: number) {
    for (const high of [false, true]) {
      pico.board.simulator.input(undefined, pin, high);
      run(60);
    }
  }

  connect();
  return {
    pico,
    events,
    ask,
    type,
    fill,
    run,
    connect,
    press,
    json: (line) => JSON.parse(type(`${line} format=json`)[0]),
  };
}
