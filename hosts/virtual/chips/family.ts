/** Figures on which the data sheets of the constant-current parts agree. A part's table may override any. */
import { freezeTable } from "./model-table.js";

export const FAMILY_FIGURES = freezeTable({
  powerUpMs: 2,
  resetPulseMs: 0.0025,
  resetRecoveryMs: 1.5,
  oscillatorStartMs: 0.5,
  lowestPwm: 8,
  fastestBlinkHz: 15.26,
  // The data sheets give no such figure. They call a high pin voltage a short, and a faint LED drops less.
  lowestReliableGain: 4,
});
