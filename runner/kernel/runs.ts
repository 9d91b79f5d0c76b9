/** The table of runs, which tells the loops that keep colours which channels make an LED. formats.ts has its columns. */
import {
  CHANNEL_MASK,
  FULL,
  RUN_BALANCES,
  RUN_CHANNELS,
  RUN_LED_COUNT,
  RUN_SIZE,
  RUN_WIDTH,
} from "./formats.js";
import { refuse } from "./refuse.js";

const WIDEST_LED = RUN_BALANCES - RUN_CHANNELS;

/** Refuses a table that has part of a row, or a run that reaches beyond `channelCount`. */
export function checkRuns(runs: Uint16Array, channelCount: number): void {
  if (runs.length % RUN_SIZE !== 0) refuse();
  for (let row = 0; row < runs.length; row += RUN_SIZE) {
    const width = runs[row + RUN_WIDTH];
    const ledCount = runs[row + RUN_LED_COUNT];
    if (width < 1 || width > WIDEST_LED || ledCount < 1) refuse();
    for (let i = 0; i < width; i++)
      if (runs[row + RUN_CHANNELS + i] + (ledCount - 1) * width >= channelCount) refuse();
  }
}

/** Makes `led` the run of just the LED of that channel. Its channels are in rising order, whatever their colours. */
function describeLed(led: Uint16Array, channel: number, links: Uint16Array, balances: Uint16Array): void {
  led.fill(0);
  let width = 0;
  let own = channel;
  do {
    if (width === WIDEST_LED || own >= links.length) refuse();
    let at = width++;
    for (; at > 0 && led[RUN_CHANNELS + at - 1] > own; at--)
      led[RUN_CHANNELS + at] = led[RUN_CHANNELS + at - 1];
    led[RUN_CHANNELS + at] = own;
    own = links[own] === 0 ? channel : links[own] & CHANNEL_MASK;
  } while (own !== channel);
  led[RUN_WIDTH] = width;
  led[RUN_LED_COUNT] = 1;
  for (let i = 0; i < WIDEST_LED; i++)
    led[RUN_BALANCES + i] = i < width ? balances[led[RUN_CHANNELS + i]] : FULL;
}

function continuesRun(run: Uint16Array, led: Uint16Array): boolean {
  const width = led[RUN_WIDTH];
  if (run[RUN_WIDTH] !== width) return false;
  for (let i = 0; i < width; i++) {
    const nextChannel = run[RUN_CHANNELS + i] + run[RUN_LED_COUNT] * width;
    if (led[RUN_CHANNELS + i] !== nextChannel || led[RUN_BALANCES + i] !== run[RUN_BALANCES + i])
      return false;
  }
  return true;
}

/**
 * Lists the runs of the LEDs that `linkLeds` has recorded, and of the plain channels between them. `balances` has each
 * channel's white balance. It writes the rows that fit, and returns how many there are.
 */
export function listRuns(runs: Uint16Array, links: Uint16Array, balances: Uint16Array): number {
  if (balances.length < links.length || links.length > CHANNEL_MASK) refuse();
  const run = new Uint16Array(RUN_SIZE);
  const led = new Uint16Array(RUN_SIZE);
  let count = 0;
  for (let channel = 0; channel < links.length; channel++) {
    describeLed(led, channel, links, balances);
    if (led[RUN_CHANNELS] !== channel) continue;
    if (continuesRun(run, led)) run[RUN_LED_COUNT]++;
    else {
      run.set(led);
      count++;
    }
    if (count * RUN_SIZE <= runs.length) runs.set(run, (count - 1) * RUN_SIZE);
  }
  return count;
}
