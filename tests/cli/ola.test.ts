/** The Open Lighting Architecture, as Debian ships it, feeds two boards. docs/ola.md has the same steps. */
import assert from "node:assert/strict";
import { execFile, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { test, type TestContext } from "node:test";
import { promisify } from "node:util";
import { eventually, RIG, skipLoudly } from "./command.js";
import { standIn } from "./stand-in.js";

/** Every plugin of OLA 0.10 and 0.11 but usbserial. Most of them would use the network. */
const OTHER_PLUGINS =
  `artnet dummy e131 espnet ftdidmx gpio karate kinet milinst nanoleaf opendmx openpixelcontrol
  osc pathport renard sandnet shownet spi spidmx stageprofi uartdmx usbdmx`.split(/\s+/);

/** olad listens here, on 127.0.0.1 only, and its clients know no other port. */
const RPC_PORT = 9010;

const tools = process.env.PATH!.split(delimiter).find((folder) => fs.existsSync(join(folder, "olad")));

async function portIsTaken() {
  const server = createServer().listen(RPC_PORT, "127.0.0.1");
  const failure = await once(server, "listening").then(
    () => false,
    () => true,
  );
  server.close();
  return failure;
}

const skip = skipLoudly(
  (!tools && "OLA is not installed") ||
    ((await portIsTaken()) && "another olad is running, and is left alone"),
);

/** With no PATH, a client that finds no olad cannot start one of its own, with every plugin on. */
async function ola(client: string, ...values: string[]) {
  return (await promisify(execFile)(join(tools!, client), values, { env: { PATH: "/nonexistent" } })).stdout;
}

/** olad refuses to run as root. */
function plainUser() {
  const id = (flag: string) => Number(execFileSync("id", [flag, "nobody"], { encoding: "utf8" }));
  return process.getuid!() === 0 ? { uid: id("-u"), gid: id("-g") } : undefined;
}

function startOlad(context: TestContext, folder: string, prefix: string) {
  for (const plugin of OTHER_PLUGINS)
    fs.writeFileSync(join(folder, `ola-${plugin}.conf`), "enabled = false\n");
  const settings = `enabled = true\ndevice_dir = ${folder}\ndevice_prefix = ${prefix}\n`;
  fs.writeFileSync(join(folder, "ola-usbserial.conf"), settings);
  const user = plainUser();
  if (user)
    for (const name of ["", ...fs.readdirSync(folder)]) fs.chownSync(join(folder, name), user.uid, user.gid);

  const values = ["--config-dir", folder, "--no-http", "--no-register-with-dns-sd", "--log-level", "3"];
  const olad = spawn(join(tools!, "olad"), values, { ...user, stdio: ["ignore", "ignore", "pipe"] });
  const closed = once(olad, "close");
  let log = "";
  olad.stderr.on("data", (text) => (log += text));
  context.after(async () => {
    olad.kill();
    await closed;
    fs.rmSync(folder, { recursive: true });
  });
  return () => log;
}

test("OLA finds two boards as Enttec widgets, and each gets its own universe", { skip }, async (context) => {
  const folder = fs.mkdtempSync(join(tmpdir(), "glowbus-ola-"));
  // OLA's lock files go by the link's name alone.
  const prefix = `glowbus${process.pid}-`;
  const boards = [];
  for (const name of ["a", "b"]) boards.push(await standIn(context, RIG, join(folder, prefix + name)));
  const models = boards.map(({ simulation }) => simulation.firmware.host.board);
  const log = startOlad(context, folder, prefix);

  await eventually(() => log().includes("Started Serial USB"), log);
  assert.deepEqual(log().match(/(?<=: Started )(?!thread).*/g), ["Serial USB"]);
  let devices: string[] = [];
  await eventually(async () => {
    devices = (await ola("ola_dev_info")).match(/(?<=^Device )\d+(?=: Enttec Usb Pro)/gm) ?? [];
    return devices.length === 2;
  }, log);
  for (const [index, device] of devices.entries())
    await ola("ola_patch", "-d", device, "-p", "0", "-u", `${index + 1}`);

  // Streams are linear, so a level is that share of the rig's 18 mA. Which board OLA found first is open.
  const milliamps = () =>
    models
      .map((board) =>
        [0, 1, 23].map((channel) => Math.round(board.chip("sign").currentMicroamps(channel) / 1000)).join(),
      )
      .sort();
  await eventually(
    async () => {
      await ola("ola_streaming_client", "-u", "1", "-d", `255,128,${"0,".repeat(21)}85`);
      await ola("ola_streaming_client", "-u", "2", "-d", `0,170,${"10,".repeat(509)}255`);
      return milliamps().join(" ") === "0,12,1 18,9,6";
    },
    () => milliamps().join(" "),
  );
  for (const board of models) assert.deepEqual(board.violations, []);
});
