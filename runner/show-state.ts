/** All that a show file defines and starts. It touches no hardware, so one can be built aside and swapped in. */
import type { Pinout } from "./board.js";
import type { Rule } from "./inputs/rule.js";
import { FULL, ONE } from "./kernel/formats.js";
import type { Kernel } from "./kernel/kernel.js";
import { LAYER_COUNT } from "./limits.js";
import { Looks } from "./looks/looks.js";
import { Canvas } from "./play/canvas.js";
import { Layer } from "./play/layer.js";
import { Master } from "./play/master.js";
import { Overrides } from "./play/overrides.js";
import type { Picture, CoverageVisitor } from "./play/pictures.js";
import { Stream } from "./play/stream.js";
import { balance } from "./rig/light.js";
import { Rig } from "./rig/rig.js";

export const DEFAULT_FPS = 100;

export class ShowState {
  readonly rig: Rig;
  readonly looks: Looks;
  readonly canvas: Canvas;
  readonly layers: readonly Layer[];
  readonly overrides: Overrides;
  readonly stream = new Stream();
  readonly master = new Master();
  rules: Rule[] = [];
  fps = DEFAULT_FPS;
  speed = 1;
  limitMicroamps = Infinity;
  /** The runner's time at which this stage's own time is 0. */
  epochMs = 0;
  /** Set by whatever changes the stage, and cleared by `settle`. */
  changed = true;
  /** As of the last `settle`: whether it needs frames, and when it next changes by itself. */
  moving = false;
  dueMs = Infinity;
  /** A channel that a command has just set. The next frame sends its chip first. */
  urgentChannel: number | undefined;
  #pictures: Picture[] = [];
  #rigVersion = -1;
  /** The white balance, as a picture that only dims. */
  #balance: { onBlack: Uint16Array; onWhite: Uint16Array } | undefined;

  constructor(pinout: Pinout, kernel: Kernel, rig = new Rig(pinout), looks = new Looks()) {
    this.rig = rig;
    this.looks = looks;
    const canvas = (this.canvas = new Canvas(kernel));
    this.layers = Array.from({ length: LAYER_COUNT }, () => new Layer(canvas, looks));
    this.overrides = new Overrides(canvas);
  }

  get fading(): boolean {
    return this.layers.some((layer) => layer.fading) || this.overrides.fading || this.stream.moving;
  }

  /** Brings shows, fades and timers up to the present. */
  advance(nowMs: number): void {
    if (this.rig.version !== this.#rigVersion) this.#followRig();
    if (!this.changed && nowMs < this.dueMs) return;
    for (let i = 0, { layers } = this; i < LAYER_COUNT; i++)
      if (layers[i].used && layers[i].dueMs <= nowMs) layers[i].advance(nowMs);
    this.#advanceAboveLayers(nowMs);
  }

  /** Advances, and works out what frames will need until the next change. */
  settle(nowMs: number): void {
    if (this.rig.version !== this.#rigVersion) this.#followRig();
    this.#advanceAboveLayers(nowMs);
    const pictures: Picture[] = [];
    let dueMs = this.master.fade?.dueMs ?? Infinity;
    for (let i = 0, { layers } = this; i < LAYER_COUNT; i++) {
      const layer = layers[i];
      if (!layer.used) continue;
      let layerMs = layer.dueMs;
      if (layerMs <= nowMs) {
        layer.advance(nowMs);
        layerMs = layer.dueMs;
      }
      const { picture } = layer;
      if (picture) pictures.push(picture);
      if (layerMs < dueMs) dueMs = layerMs;
    }
    for (let i = 0; i < 2; i++) {
      const part = i === 0 ? this.stream : this.overrides;
      if (!part.active) continue;
      pictures.push(part);
      dueMs = Math.min(dueMs, part.dueMs);
    }
    this.#pictures = pictures;
    this.dueMs = dueMs;
    this.moving =
      !this.master.blackout && (this.master.fade !== undefined || pictures.some(({ moving }) => moving));
    this.changed = false;
  }

  /** Paints the layers, the stream and the overrides into the canvas's levels, and balances their white. */
  paint(nowMs: number): void {
    const { canvas } = this;
    const { levels } = canvas;
    canvas.kernel.fill(levels, 0);
    for (let i = 0, pictures = this.#pictures; i < pictures.length; i++)
      pictures[i].paint(canvas, levels, nowMs);
    const snapshot = this.#balance;
    if (snapshot) canvas.kernel.overlay(levels, snapshot.onBlack, snapshot.onWhite, ONE);
  }

  visitCoverage(visitor: CoverageVisitor): void {
    for (const picture of this.#pictures) picture.visitCoverage(visitor, true);
  }

  aimStream(): void {
    const { target } = this.stream.settings;
    this.stream.end();
    this.stream.slots = target === "off" ? new Uint16Array(0) : this.rig.resolve(target).slots;
  }

  #advanceAboveLayers(nowMs: number): void {
    if (this.overrides.active) this.overrides.advance(nowMs);
    if (this.stream.active) this.stream.advance(nowMs);
    this.master.advance(nowMs);
  }

  /** Targets such as `all` follow the rig as it grows. */
  #followRig(): void {
    const { rig } = this;
    this.#rigVersion = rig.version;
    this.canvas.fit(rig.skipped.length);
    for (const scene of this.looks.all("scene")) {
      if (scene.rigVersion === rig.version) continue;
      scene.rigVersion = rig.version;
      for (const cue of scene.cues) ({ slots: cue.slots, ledCount: cue.ledCount } = rig.resolve(cue.target));
    }
    this.aimStream();

    const balanced = rig.lights.filter(({ white }) => white !== undefined);
    this.#balance = undefined;
    if (balanced.length === 0) return;
    const onWhite = new Uint16Array(rig.skipped.length).fill(FULL);
    for (const light of balanced) balance(light, onWhite);
    this.#balance = { onBlack: new Uint16Array(onWhite.length), onWhite };
  }
}
