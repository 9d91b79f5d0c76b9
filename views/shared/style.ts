/** The colours and words that the views have in common. Colours are 0xRRGGBB. */
import type { RunnerStatus } from "../../runner/inspect/status.js";
import { peakComponent } from "./leds.js";

export const COLORS = Object.freeze({
  background: 0x0b0d12,
  /** An LED that is off, and dividing lines. */
  unlit: 0x20242e,
  faint: 0x8089a0,
  text: 0xe4e8f2,
  fault: 0xff4d6a,
});

/** An LED's lens: its light over the grey of an unlit one, so that a dim LED is never darker than a dark one. */
export function lensColor(color: number, unlit: number = COLORS.unlit): number {
  const through = 1 - peakComponent(color) / 255;
  let lens = 0;
  for (let shift = 16; shift >= 0; shift -= 8)
    lens = (lens << 8) | Math.round(((color >> shift) & 0xff) + ((unlit >> shift) & 0xff) * through);
  return lens;
}

export function currentText(microamps: number): string {
  if (microamps >= 999_500) return `${(microamps / 1e6).toFixed(2)} A`;
  return `${(microamps / 1000).toFixed(microamps < 9950 && microamps > 0 ? 1 : 0)} mA`;
}

/** Such as "cycle 2/3 day + marker". */
export function playingText({ layers, stream, overrides, blackout }: RunnerStatus): string {
  const parts = layers.map(({ name, scene, step, steps, state }) => {
    const place = name === scene ? name : `${name} ${step}/${steps} ${scene}`;
    return state === "paused" ? `${place} (paused)` : place;
  });
  if (stream.active) parts.push("stream");
  if (overrides) parts.push("overrides");
  return `${blackout ? "blackout: " : ""}${parts.join(" + ") || "nothing is playing"}`;
}

/** The frame rate, the total current, and the master if it is down. */
export function meterText({ fps, master }: RunnerStatus, microamps: number): string {
  const dimmed = master < 1 ? `master ${Math.round(master * 100)}% · ` : "";
  return `${dimmed}${Math.round(fps)} fps · ${currentText(microamps)}`;
}
