/** All that a show file defines and starts. It touches no hardware, so one can be built aside and swapped in. */
import type { Pinout } from "./board.js";
import type { Rule } from "./inputs/rule.js";
import { FULL, ONE } from "./kernel/formats.js";
import type { Kernel } from "./kernel/kernel.js";
import { LAYER_COUNT } from "./limits.js";
import { Looks } from "./looks/looks.js";
import type { Curve } from "./output/curve.js";
import { Canvas } from "./play/canvas.js";
import { Layer } from "./play/layer.js";
import { Master } from "./play/master.js";
import { Overrides } from "./play/overrides.js";
import type { CoverageVisitor, Picture } from "./play/pictures.js";
import { Stream } from "./play/stream.js";
import type { ReadonlyShow } from "./readonly-show.js";
import { writeWhiteBalance } from "./rig/light.js";
import { Rig } from "./rig/rig.js";

export const DEFAULT_FPS = 100;

/** What every show on one board shares. */
export interface ShowEnvironment {
  readonly pinout: Pinout;
  readonly kernel: Kernel;
}

/** All times here are the show's own, which start at 0. */
export class ShowState implements ReadonlyShow {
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
  /** The runner's time at which the show's own time is 0. */
  epochMs = 0;
  /** Whether the light changes with time, as of the last `update`. */
  moving = false;
  /** When a step, fade or timer next ends. It is -Infinity from a change until the next `update`. */
  nextChangeMs = -Infinity;
  readonly #environment: ShowEnvironment;
  /** What a frame paints, from the bottom up. */
  #pictures: Picture[] = [];
  /** The version of the rig for which the targets were resolved. */
  #resolvedVersion = -1;
  /** The white balance, as an overlay that only dims. */
  #whiteBalance: { onBlack: Uint16Array; onWhite: Uint16Array } | undefined;

  constructor(environment: ShowEnvironment, rig = new Rig(environment.pinout), looks = new Looks()) {
    this.#environment = environment;
    this.rig = rig;
    this.looks = looks;
    const canvas = (this.canvas = new Canvas(environment.kernel));
    this.layers = Array.from({ length: LAYER_COUNT }, () => new Layer(canvas, looks));
    this.overrides = new Overrides(canvas);
  }

  get curve(): Curve {
    return this.canvas.curve;
  }

  get fading(): boolean {
    return this.layers.some((layer) => layer.fading) || this.overrides.fading || this.stream.moving;
  }

  /** An empty show for the same board. */
  emptyLike(): ShowState {
    return new ShowState(this.#environment);
  }

  /** A show that shares this one's rig and looks, and plays nothing. */
  withSameDefinitions(): ShowState {
    return new ShowState(this.#environment, this.rig, this.looks);
  }

  /** Brings shows, fades and timers up to the present, so that a command acts on what plays now. */
  prepareChange(nowMs: number): void {
    if (this.rig.version !== this.#resolvedVersion) this.#resolveTargets();
    if (nowMs >= this.nextChangeMs) {
      for (let i = 0, { layers } = this; i < LAYER_COUNT; i++)
        if (layers[i].everUsed && layers[i].dueMs <= nowMs) layers[i].advance(nowMs);
      this.#advanceAboveLayers(nowMs);
    }
    this.nextChangeMs = -Infinity;
  }

  /** Brings everything up to the present, and works out what frames will paint until the next change. */
  update(nowMs: number): void {
    if (this.rig.version !== this.#resolvedVersion) this.#resolveTargets();
    this.#advanceAboveLayers(nowMs);
    const { master, layers, stream, overrides } = this;
    this.#pictures = [];
    this.nextChangeMs = master.fade?.dueMs ?? Infinity;
    for (let i = 0; i < LAYER_COUNT; i++) if (layers[i].everUsed) this.#updateLayer(layers[i], nowMs);
    if (stream.active) this.#addPicture(stream, stream.dueMs);
    if (overrides.active) this.#addPicture(overrides, overrides.dueMs);
    this.moving =
      !master.blackout && (master.fade !== undefined || this.#pictures.some(({ moving }) => moving));
  }

  /** Paints the layers, the stream and the overrides into the canvas's levels, and balances their white. */
  paint(nowMs: number): void {
    const { canvas } = this;
    const { levels } = canvas;
    canvas.kernel.fill(levels, 0);
    for (let i = 0, pictures = this.#pictures; i < pictures.length; i++)
      pictures[i].paint(canvas, levels, nowMs);
    const balance = this.#whiteBalance;
    if (balance) canvas.kernel.overlay(levels, balance.onBlack, balance.onWhite, ONE);
  }

  visitCoverage(visitor: CoverageVisitor): void {
    for (const picture of this.#pictures) picture.visitCoverage(visitor, true);
  }

  /** Ends any stream, and gives the next one the channels that its target means now. */
  resolveStreamTarget(): void {
    const { target } = this.stream.settings;
    this.stream.end();
    this.stream.slots = target === "off" ? new Uint16Array(0) : this.rig.resolve(target).slots;
  }

  #updateLayer(layer: Layer, nowMs: number): void {
    let { dueMs } = layer;
    if (dueMs <= nowMs) {
      layer.advance(nowMs);
      dueMs = layer.dueMs;
    }
    this.#addPicture(layer.picture, dueMs);
  }

  #addPicture(picture: Picture | undefined, changesAtMs: number): void {
    if (picture) this.#pictures.push(picture);
    if (changesAtMs < this.nextChangeMs) this.nextChangeMs = changesAtMs;
  }

  #advanceAboveLayers(nowMs: number): void {
    if (this.overrides.active) this.overrides.advance(nowMs);
    if (this.stream.active) this.stream.advance(nowMs);
    this.master.advance(nowMs);
  }

  /** Targets such as `all` follow the rig as it grows. */
  #resolveTargets(): void {
    const { rig } = this;
    this.#resolvedVersion = rig.version;
    this.canvas.fit(rig.skipped.length);
    for (const scene of this.looks.all("scene")) {
      if (scene.rigVersion === rig.version) continue;
      scene.rigVersion = rig.version;
      for (const cue of scene.cues) ({ slots: cue.slots, ledCount: cue.ledCount } = rig.resolve(cue.target));
    }
    this.resolveStreamTarget();
    this.#gatherWhiteBalance();
  }

  #gatherWhiteBalance(): void {
    const { lights, skipped } = this.rig;
    const balanced = lights.filter(({ white }) => white !== undefined);
    this.#whiteBalance = undefined;
    if (balanced.length === 0) return;
    const onWhite = new Uint16Array(skipped.length).fill(FULL);
    for (const light of balanced) writeWhiteBalance(light, onWhite);
    this.#whiteBalance = { onBlack: new Uint16Array(onWhite.length), onWhite };
  }
}
