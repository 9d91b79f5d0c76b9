/** What tells the four Picos apart. It is pure, so that the desktop can check a show for any of them. */

export interface PicoBoard {
  readonly title: string;
  readonly chip: "rp2040" | "rp2350";
  /** Glowbus never switches the radio on, but it has pins of its own. */
  readonly hasRadio: boolean;
}

export const PICOS = Object.freeze({
  pico: Object.freeze({ title: "Pico", chip: "rp2040", hasRadio: false }),
  picow: Object.freeze({ title: "Pico W", chip: "rp2040", hasRadio: true }),
  pico2: Object.freeze({ title: "Pico 2", chip: "rp2350", hasRadio: false }),
  pico2w: Object.freeze({ title: "Pico 2 W", chip: "rp2350", hasRadio: true }),
}) satisfies Record<string, PicoBoard>;

export type PicoName = keyof typeof PICOS;
