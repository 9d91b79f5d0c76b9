import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { before, describe, test } from "node:test";
import { gunzipSync } from "node:zlib";
import { uploadLines } from "../../../cli/clips/transfer.js";
import { offerOnPseudoTerminal } from "../../../cli/ports/pseudo-terminal.js";
import { StreamPort } from "../../../hosts/desktop/stream-port.js";
import { EmulatedPico } from "../../../tools/emulator/pico/pico.js";
import { wiringOf } from "../../../tools/emulator/wiring.js";
import { framesOf, fseq, gif, randomFrom } from "../../cli/clips/files.js";
import { fileWith, glowbus, newFolder } from "../../cli/command.js";
import { whilePlugged } from "../../cli/plugged.js";
import { storedCopyOf } from "../../runner/clips/support.js";
import { buildImage, skipWithoutEmulator } from "../../support/firmware.js";
import { FULL_MICROAMPS } from "../../support/show.js";

const RIG = "bus wires i2c\nchip a pca9956b bus=wires address=0x15 rext=1k current=20mA\n";
const wiring = wiringOf(RIG);
const STORE_OFFSET = 0x1b8000;
const CLIP_BYTES = 256 * 1024;

const random = randomFrom(1);
/** Noise, so that it needs two sectors. */
const noise = framesOf(150, 24, () => random(256));
const sequence = fseq(noise, { packer: "zlib", stepMs: 100 });
const picture = storedCopyOf(gif(2, 2, [{ pixels: [1, 2, 3, 0] }]));
const stillOf = (value) => storedCopyOf(fseq(framesOf(1, 24, () => value)));

const shows = (pico, values) =>
  values.every(
    (value, i) => Math.abs((255 * pico.board.chip("a").currentMicroamps(i)) / FULL_MICROAMPS - value) <= 1,
  );

function enter(pico, lines) {
  for (const line of lines) assert.equal(pico.command(line).at(-1), "ok", line.slice(0, 40));
}

describe("clips on the emulated Pico", { skip: skipWithoutEmulator() }, () => {
  let image;
  before(async () => {
    const show = `${RIG}light m a color=rgb grid=4x2 serpentine=on\nclip pic file=${picture.name}\nplay pic on=m\n`;
    image = await buildImage({ show, clips: new Map([[picture.name, picture.bytes]]) });
  });

  test("a picture that is built in plays at power-up, and the image leaves 256 KB for more", () => {
    const pico = new EmulatedPico({ image, wiring });
    const [red, green, blue, black] = [
      [255, 0, 0],
      [0, 255, 0],
      [0, 0, 255],
      [0, 0, 0],
    ];
    pico.runUntil(() => shows(pico, [red, red, green, green, black, black, blue, blue].flat()));
    assert.deepEqual(pico.command("clips"), [
      `${picture.name}: ${picture.size} bytes, built in`,
      `${CLIP_BYTES} of ${CLIP_BYTES} bytes are free`,
      "ok",
    ]);
  });

  test("push, a power cycle and pull return the show and its clip, which plays frame by frame", async (t) => {
    const pico = new EmulatedPico({ image, wiring });
    const port = new StreamPort(true);
    const outlet = await offerOnPseudoTerminal(port);
    t.after(() => outlet.close());
    const call = async (...values) => {
      pico.command("version");
      const { status, stderr } = await whilePlugged(pico, port, glowbus([...values, "--port", port.address]));
      assert.equal(status, 0, stderr);
      return stderr;
    };
    const path = fileWith(`${RIG}clip noise file=noise.fseq\nplay noise\n`);
    writeFileSync(join(dirname(path), "noise.fseq"), sequence);

    assert.match(await call("push", path), /^Sent clip noise: [56] KB\.$/m);
    pico.powerCycle();
    for (const frame of noise.slice(1, 6)) pico.runUntil(() => shows(pico, [...frame]), 2000, 5);
    // The last frames lie in the second sector.
    enter(pico, ["speed 100"]);
    pico.runUntil(() => shows(pico, [...noise.at(-1)]), 500, 5);

    const pulled = join(newFolder(), "pulled.show");
    await call("pull", pulled);
    const { name, bytes } = storedCopyOf(sequence);
    assert.match(readFileSync(pulled, "utf8"), new RegExp(`^clip noise file=${name}$`, "m"));
    assert.deepEqual([...readFileSync(join(dirname(pulled), name))], [...bytes]);
    assert.deepEqual([pico.endings, pico.board.violations], [[], []]);
  });

  test("power lost while a clip is stored leaves the saved show with its own", () => {
    const [old, fresh] = [stillOf(100), stillOf(200)];
    const pico = new EmulatedPico({ image, wiring });
    enter(pico, [...uploadLines(old), `clip pic file=${old.name}`, "save"]);
    let cuts = 0;
    for (; !pico.command("clips").some((line) => line.startsWith(fresh.name)); cuts++) {
      pico.flash.cutPowerAt(cuts, 0.5);
      pico.usb.send(`${uploadLines(fresh).join("\r")}\r`);
      pico.runUntil(() => pico.endings.length > cuts || pico.usb.text.match(/^ok/gm)?.length === 3);
      pico.flash.cutPowerAt(Infinity, 0);
      pico.powerCycle();
      // As levels of an RGB light, the values are still shares of the current.
      pico.runUntil(() => shows(pico, new Array(24).fill(100)), 2000, 5);
    }
    assert.ok(cuts > 3, `${cuts} cuts`);
  });

  test("storing a clip leaves alone a show that the first release saved", () => {
    const store = gunzipSync(readFileSync(new URL("fixtures/first-release-store.gz", import.meta.url)));
    const pico = new EmulatedPico({
      image,
      wiring,
      flashBytes: Buffer.concat([Buffer.alloc(STORE_OFFSET, 0xff), store]),
    });
    enter(pico, ["clear", ...uploadLines(stillOf(100))]);
    pico.powerCycle();
    assert.match(pico.command("dump").join("\n"), /^scene night$[^]*^scene kept$[^]*^play kept$/m);
  });
});
