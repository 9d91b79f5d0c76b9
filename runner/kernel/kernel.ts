/**
 * The kernel is the loops that touch every channel of a frame. XS is too slow for them, so boards run a copy in C,
 * their "twin", which tests hold bit-exact with the TypeScript. formats.ts defines the terms that they use.
 */
import { copy, disableMarkedSlots, fill, isFilled, mix, overlay, unpackStream, fillSlots } from "./blend.js";
import { addAwaChecksum } from "./checksum.js";
import { decodeClipFrame } from "./clip-frame.js";
import { dimUnpacked, findCells, samplePicture } from "./clip-picture.js";
import { addCrc32 } from "./crc.js";
import { measureAlong, rankDistances } from "./distances.js";
import { paintFlashes, paintLightFlashes, startFlashes } from "./flashes.js";
import { keepCurrents, mixLight } from "./currents.js";
import { litMask, applyCurve, writeDutyAndGain } from "./output.js";
import { paint } from "./paint.js";
import { listRuns } from "./runs.js";
import { clearPoints, copyPoints, layOutGrid, layOutRing, selectLeds } from "./points.js";
import {
  countLeds,
  fillRole,
  findChannel,
  findRepeatedChannel,
  groupIntoLeds,
  linkLeds,
  listLeds,
  sliceLeds,
} from "./slots.js";
import { fillWhiteRange } from "./tunable-white.js";

export interface Kernel {
  readonly fill: typeof fill;
  readonly isFilled: typeof isFilled;
  readonly copy: typeof copy;
  readonly fillSlots: typeof fillSlots;
  readonly paint: typeof paint;
  readonly mix: typeof mix;
  readonly overlay: typeof overlay;
  readonly unpackStream: typeof unpackStream;
  readonly disableMarkedSlots: typeof disableMarkedSlots;
  readonly applyCurve: typeof applyCurve;
  readonly writeDutyAndGain: typeof writeDutyAndGain;
  readonly litMask: typeof litMask;
  readonly addAwaChecksum: typeof addAwaChecksum;
  readonly findChannel: typeof findChannel;
  readonly findRepeatedChannel: typeof findRepeatedChannel;
  readonly countLeds: typeof countLeds;
  readonly fillRole: typeof fillRole;
  readonly groupIntoLeds: typeof groupIntoLeds;
  readonly linkLeds: typeof linkLeds;
  readonly listLeds: typeof listLeds;
  readonly fillWhiteRange: typeof fillWhiteRange;
  readonly listRuns: typeof listRuns;
  readonly mixLight: typeof mixLight;
  readonly keepCurrents: typeof keepCurrents;
  readonly sliceLeds: typeof sliceLeds;
  readonly startFlashes: typeof startFlashes;
  readonly paintLightFlashes: typeof paintLightFlashes;
  readonly paintFlashes: typeof paintFlashes;
  readonly layOutGrid: typeof layOutGrid;
  readonly layOutRing: typeof layOutRing;
  readonly selectLeds: typeof selectLeds;
  readonly copyPoints: typeof copyPoints;
  readonly clearPoints: typeof clearPoints;
  readonly measureAlong: typeof measureAlong;
  readonly rankDistances: typeof rankDistances;
  readonly addCrc32: typeof addCrc32;
  readonly decodeClipFrame: typeof decodeClipFrame;
  readonly findCells: typeof findCells;
  readonly samplePicture: typeof samplePicture;
  readonly dimUnpacked: typeof dimUnpacked;
}

export const typescriptKernel: Kernel = Object.freeze({
  fill,
  isFilled,
  copy,
  fillSlots,
  paint,
  mix,
  overlay,
  unpackStream,
  disableMarkedSlots,
  applyCurve,
  writeDutyAndGain,
  litMask,
  addAwaChecksum,
  findChannel,
  findRepeatedChannel,
  countLeds,
  fillRole,
  groupIntoLeds,
  linkLeds,
  listLeds,
  fillWhiteRange,
  listRuns,
  mixLight,
  keepCurrents,
  sliceLeds,
  startFlashes,
  paintLightFlashes,
  paintFlashes,
  layOutGrid,
  layOutRing,
  selectLeds,
  copyPoints,
  clearPoints,
  measureAlong,
  rankDistances,
  addCrc32,
  decodeClipFrame,
  findCells,
  samplePicture,
  dimUnpacked,
});
