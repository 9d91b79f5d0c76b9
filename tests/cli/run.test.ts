import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import {
  bin,
  eventually,
  fileWith,
  glowbus,
  launch,
  newFolder,
  RIG,
  showWith,
  skipLoudly,
} from "./command.js";

const scenesIn = (dump: string) => [...dump.matchAll(/^scene (\S+)/gm)].map(([, name]) => name);

test("with no file it plays the tour, answers every line, and ends with its input", async () => {
  const { status, stdout } = await glowbus(["run"], `${"\n".repeat(100)}wait 200ms\ndump`);
  assert.equal(status, 0);
  assert.equal(stdout.match(/^ok$/gm)!.length, 102);
  assert.deepEqual(scenesIn(stdout), ["dawn", "day", "night"]);
  assert.ok(!stdout.includes("\x1b") && !stdout.includes("\r"));
});

test("the next run with no file starts with what was saved, but a file wins", async () => {
  const store = ["--store", join(newFolder(), "new", "store")];
  await glowbus(["run", fileWith(showWith("kept")), ...store], "save\n");
  assert.deepEqual(scenesIn((await glowbus(["run", ...store], "dump\n")).stdout), ["kept"]);
  const { stdout } = await glowbus(["run", fileWith(showWith("named")), ...store], "dump\nreboot\ndump\n");
  assert.deepEqual(scenesIn(stdout), ["named", "named"]);
});

test("reboot restarts in place with this run's save, and loses no line", async () => {
  const input = "scene saved\nend\nsave\nscene unsaved\nend\nreboot\ndump\n";
  const { stdout, stderr } = await glowbus(["run", fileWith(RIG)], input);
  assert.deepEqual(scenesIn(stdout), ["saved"]);
  assert.doesNotMatch(stderr, /forbidden/);
});

test("piped input may be UTF-16, or hold stream frames", async () => {
  const path = fileWith(RIG);
  const expected = (await glowbus(["run", path], "set sign.0 on\nwait 50ms\nget sign.0\n")).stdout;
  const wide = Buffer.from("\ufeffset sign.0 on\r\nwait 50ms\r\nget sign.0\r\n", "utf16le");
  assert.equal((await glowbus(["run", path], wide)).stdout, expected);

  const frame = Buffer.from("c9da0001ff36", "hex");
  const { stdout } = await glowbus(
    ["run", path],
    Buffer.concat([frame, Buffer.from("wait 300ms\nget sign.0\n")]),
  );
  assert.match(stdout, /sign\.0 .*100%.*\nok\n$/);
});

test("piped lines may come in pieces, also between CR and LF", async (context) => {
  const run = launch(context, ["run"]);
  await run.says(/Playing/);
  for (const piece of ["vers", "io", "n\r", "\nv", "ersion\nversion\nver", "sion"]) {
    run.child.stdin.write(piece);
    await sleep(50);
  }
  run.child.stdin.end();
  assert.equal(await run.ended, 0);
  assert.match(run.stdout, /^(glowbus \S+ on desktop\nok\n){4}$/);
});

test("--watch loads each edit, and keeps the old show after a faulty one", async (context) => {
  const path = fileWith(showWith("first"));
  const run = launch(context, ["run", path, "--watch"]);
  await run.says(/Playing/);
  writeFileSync(path, showWith("second"));
  await run.says(/Reloaded/);
  writeFileSync(path, `${showWith("third")}play nothing\n`);
  await run.says(/my\.show:7: .*\nThe old show plays on/);
  run.child.stdin.end("dump\n");
  await run.says(/^ok$/m);
  assert.deepEqual(scenesIn(run.stdout), ["second"]);
  assert.equal(await run.stop("SIGINT"), 0);
});

test("--for outlasts the input", async () => {
  const { stdout } = await glowbus(["run", fileWith(showWith("lit")), "--for", "2s"], "sim unplug sign\n");
  assert.match(stdout, /^event: .*sign/m);
});

test("a signal removes the link to the pseudo-terminal", async (context) => {
  const link = join(newFolder(), "tty");
  const run = launch(context, ["run", "--pty", link]);
  await run.says(/tty\n/);
  assert.ok(existsSync(link));
  assert.equal(await run.stop(), 0);
  assert.deepEqual(spawnSync("ls", [join(link, "..")], { encoding: "utf8" }).stdout, "");
});

test("the loopback port answers a client that has stopped sending, but not a browser", async (context) => {
  const run = launch(context, ["run", "--listen", "0"]);
  const [, port] = await run.says(/^tcp:\/\/127\.0\.0\.1:(\d+)\n/);
  const send = async (text: string) => {
    let reply = "";
    const socket = connect(Number(port), "127.0.0.1").end(text);
    await once(
      socket.on("data", (bytes) => (reply += bytes)),
      "close",
    );
    return reply;
  };
  assert.equal(await send("POST / HTTP/1.1\r\n\r\nclear\n"), "");
  assert.deepEqual(scenesIn(await send("dump\n")), ["dawn", "day", "night"]);
});

const noTmux = skipLoudly(spawnSync("tmux", ["-V"]).error && "tmux is not installed");

test("a terminal gets the editor, and is left as it was found", { skip: noTmux }, async (context) => {
  const folder = newFolder();
  const env = { ...process.env, NODE: process.execPath, BIN: bin, GLOWBUS_STORE: folder, SHELL: "/bin/sh" };
  const tmux = (...values: string[]) =>
    spawnSync("tmux", ["-S", join(folder, "tmux"), "-f", "/dev/null", ...values], { env, encoding: "utf8" })
      .stdout;
  const screen = () => tmux("capture-pane", "-p");
  const shows = (pattern: RegExp) => eventually(() => pattern.test(screen()), screen);
  context.after(() => tmux("kill-server"));

  const script =
    'a=$(stty -g); "$NODE" "$BIN" run; echo "exit $?"; [ "$a" = "$(stty -g)" ] && echo restored; read a';
  tmux("new-session", "-d", "-x", "80", "-y", "24", script);
  await shows(/^>/m);
  tmux("send-keys", "junk", "C-c", "versiom", "BSpace", "n", "Enter");
  await shows(/> version\nglowbus .* on desktop\nok\n/);
  tmux("send-keys", "C-d");
  await shows(/exit 0\nrestored/);
});
