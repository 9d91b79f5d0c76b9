import assert from "node:assert/strict";
import { test } from "node:test";
import { fileWith, glowbus, launch, RIG, showWith, tour } from "./command.js";

const LINE = /^\d+\.\d{3} ([<>] .*|wires [0-9a-f]{2} [wr]( [0-9a-f]{2})*( nack)?|chain cs w( [0-9a-f]{2})+)$/;

async function trace(path: string, duration: string, input = "") {
  const { stdout, ...rest } = await glowbus(["trace", path, "--for", duration], input);
  return { lines: stdout.trimEnd().split("\n"), ...rest };
}

const timeOf = (lines: string[], text: string) => parseFloat(lines.find((line) => line.includes(text))!);
const consoleOf = (lines: string[]) => lines.flatMap((line) => /^\S+ ([<>] .*)/.exec(line)?.[1] ?? []);

test("the tour's trace keeps to the format and to time order, the same in each run", async () => {
  const { lines, status, stderr } = await trace(tour, "12s");
  assert.deepEqual([status, stderr], [0, ""]);
  assert.deepEqual(lines.filter((line) => !LINE.test(line)).slice(0, 3), []);
  assert.deepEqual(consoleOf(lines), []);
  const times = lines.map(parseFloat);
  assert.ok(times.every((time, index) => index === 0 || time >= times[index - 1]));
  assert.ok(times.at(-1)! > 11_900 && times.at(-1)! <= 12_000);
  assert.deepEqual((await trace(tour, "12s")).lines, lines);
});

test("each line of input is followed by its reply, and wait holds back the next", async () => {
  const { lines } = await trace(
    fileWith(RIG),
    "2s",
    `wait 500ms\r\n\r\n${"x".repeat(2000)}\r\nset sign.0 on`,
  );
  assert.deepEqual(
    consoleOf(lines).map((line) => line.slice(0, 8)),
    ["> wait 5", "< ok", "> ", "< ok", "> xxxxxx", "< error:", "> set si", "< ok"],
  );
  const waitedMs = timeOf(lines, "> set") - timeOf(lines, "> wait");
  assert.ok(waitedMs >= 499 && waitedMs < 520, `${waitedMs}`);
  // PWM0 of a PCA9956B is register 0Ah, which is 8Ah with auto-increment.
  const afterSet = lines.slice(lines.findIndex((line) => line.includes("> set")));
  assert.ok(afterSet.some((line) => / wires 15 w [08]a f[ef]/.test(line)));
});

test("a chip that is unplugged shows as nack, and as an event", async () => {
  const { lines } = await trace(fileWith(showWith("lit")), "2s", "sim unplug sign\n");
  assert.ok(lines.some((line) => /wires 15 w .*nack$/.test(line)));
  assert.ok(consoleOf(lines).some((line) => line.startsWith("< event: ")));
});

test("reboot starts the file again, or what was saved", async () => {
  const input = "clear\nreboot\ndump\nscene other\nend\nsave\nclear\nreboot\ndump\n";
  const scenes = consoleOf((await trace(fileWith(showWith("lit")), "5s", input)).lines).filter((line) =>
    line.startsWith("< scene"),
  );
  assert.deepEqual(scenes, ["< scene lit", "< scene lit", "< scene other"]);
});

test("a faulty file is reported as check reports it", async () => {
  const path = fileWith(`${RIG}play nothing\n`);
  assert.deepEqual(await glowbus(["trace", path, "--for", "1s"]), await glowbus(["check", path]));
});

test("input that the time does not reach gets a warning", async () => {
  const { stderr } = await trace(fileWith(RIG), "1s", "wait 2s\nstatus\n");
  assert.match(stderr, /^stdin:2: warning: the trace ended before this line/);
});

test("a reader that leaves ends a long trace quietly", async (context) => {
  const tracing = launch(context, ["trace", tour, "--for", "1000min"]);
  tracing.child.stdin.end();
  await tracing.says(/wires/);
  tracing.child.stdout.destroy();
  assert.deepEqual([await tracing.ended, tracing.stderr], [0, ""]);
});
