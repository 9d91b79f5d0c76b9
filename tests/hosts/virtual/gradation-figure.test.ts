// Figure 9 of the PCA9955B's data sheet: the waveform for each setting of the four enable bits.
import assert from "node:assert/strict";
import { test } from "node:test";
import { hex, single } from "./rig.js";

const GRAD_CNTL = 0x3e;

/** Every phase lasts 250 ms, and is sampled each 50 ms. These are the gains that each shape gives. */
const PHASE_MS = 250;
const STEP_MS = 50;
const SHAPES: Record<string, string> = {
  "0 0 0 0 0": "_",
  "240 240 240 240 240": "#",
  "0 50 100 150 200": "/",
  "240 190 140 90 40": "v",
};

/**
 * The traces have one character for each phase: _ is dark, # is at the final current, / rises and v falls.
 * In a single shot, | is the figure's arrow, where the start bit clears. Row 1 has no arrow.
 *
 * The columns are: ramp up, hold on, ramp down and hold off; the single shot in black and in red; and the
 * continuous waveform in black and in red. Black starts from zero, and red from the final current.
 */
const ROWS = `
  0000  ______   ######   ________  ########
  1000  /|#####  #|#####  /#######  ########
  0100  #|#####  #|#####  ########  ########
  1100  /#|####  ##|####  /#######  ########
  0010  _|_____  v|_____  ________  v_______
  1010  /v|____  #v|____  /v/v/v/v  #v/v/v/v
  0110  #v|____  #v|____  #v#v#v#v  #v#v#v#v
  1110  /#v|___  ##v|___  /#v/#v/#  ##v/#v/#
  0001  _|_____  _|_____  ________  ________
  1001  /_|____  #_|____  /_/_/_/_  #_/_/_/_
  0101  #_|____  #_|____  #_#_#_#_  #_#_#_#_
  1101  /#_|___  ##_|___  /#_/#_/#  ##_/#_/#
  0011  __|____  v_|____  ________  v_______
  1011  /v_|___  #v_|___  /v_/v_/v  #v_/v_/v
  0111  #v_|___  #v_|___  #v_#v_#v  #v_#v_#v
  1111  /#v_|__  ##v_|__  /#v_/#v_  ##v_/#v_
`;

/** Runs group 0 with these enable bits, and draws what LED0 does. */
function trace(part: string, enables: string, continuous: boolean, frozen: boolean): string {
  const { frame, send, clock, chip, violated } = single(part);
  const set = (register: number, value: number) =>
    part === "pca9745b" ? frame(hex([register << 1, value])) : send(hex([register, value]));
  const isRunning = () => (chip.register(GRAD_CNTL) & 0x02) !== 0;
  set(0x02, 0x01);
  set(0x18, 240);
  set(0x38, 0x01);
  set(0x2b, 240);
  if (frozen) {
    set(0x2a, 0x88);
    set(GRAD_CNTL, 0x03);
    clock.advance(10);
    set(GRAD_CNTL, 0x00);
  }
  const [rampUp, holdOn, rampDown, holdOff] = [...enables].map(Number);
  // A ramp to 240 in steps of 10 takes (24 + 1) × 10 ms, as long as the shortest hold.
  set(0x28, (rampUp << 7) | (rampDown << 6) | 9);
  set(0x29, 19);
  set(0x2a, (holdOn << 7) | (holdOff << 6) | 0x09);
  set(GRAD_CNTL, continuous ? 0x03 : 0x02);
  let drawing = "";
  for (let phase = 0; phase < (continuous ? 8 : 6); phase++) {
    const wasRunning = isRunning();
    const gains = [];
    for (let ms = 0; ms < PHASE_MS; ms += STEP_MS) {
      gains.push(chip.currentMicroamps(0) / 225);
      clock.advance(STEP_MS);
    }
    drawing += SHAPES[gains.join(" ")] ?? `(${gains.join(" ")})`;
    if (wasRunning && !isRunning()) drawing += "|";
  }
  violated();
  return drawing;
}

ROWS.trim()
  .split("\n")
  .forEach((line, index) => {
    const [enables, ...expected] = line.trim().split(/ +/);
    test(`row ${index + 1} of figure 9, single and continuous, from zero and from a frozen current`, () => {
      for (const part of ["pca9955b", "pca9745b"]) {
        const traces = [false, true].flatMap((continuous) =>
          [false, true].map((frozen) => trace(part, enables, continuous, frozen)),
        );
        assert.deepEqual(traces, expected, part);
      }
    });
  });
