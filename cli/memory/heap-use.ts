/**
 * Estimates what a show takes of a board's XS heap. The desktop builds the same objects as a board does, so it walks
 * them and charges each what XS would on a 32-bit processor. A test holds the result against the emulated Pico.
 */
import type { ReadonlyShow } from "../../runner/index.js";
import { FLASH_ROW_SIZE } from "../../runner/kernel/flashes.js";
import { isTunableWhite, WHITE_RANGE_BYTES } from "../../runner/rig/white-range.js";

/** XS keeps two kinds of memory, which can run out apart. */
export interface HeapUse {
  /** Its "slots": each object, and each property of one. */
  objectBytes: number;
  /** Its "chunks": strings, and the elements of arrays. */
  bufferBytes: number;
}

const SLOT_BYTES = 16;
const CHUNK_HEADER_BYTES = 8;
/** The slots of an object before its own properties, by its kind. */
const OBJECT_SLOTS = 1;
const ARRAY_SLOTS = 2;
const TYPED_ARRAY_SLOTS = 7;
const MAP_ENTRY_SLOTS = 3;
const MAP_BUCKET_BYTES = 6;
/** A rule's action, with the variables that it closes over. */
const CLOSURE_SLOTS = 15;
/** What reads an input, and what keeps the time and the remembered state. */
const CONTACT_SLOTS = 20;
const KNOB_SLOTS = 26;
const TIMED_WORK_SLOTS = 80;
/** A track, with its playback, its place in the show and its line of the dump. */
const TRACK_SLOTS = 42;
/** What drives a bus, apart from its chips. */
const OPEN_BUS_SLOTS = 140;
/** What drives a chip: its objects, and its shadow registers with its row of the planner's table. */
const DRIVER = { slots: 22, bytes: 280 };
/** A clip's stored copy with its list of sectors, which the desktop has not looked up, and what paints it. */
const CLIP_SLOTS = 40;
/** What keeps track of the flash, and the values of one frame. */
const CLIP_STORE_BYTES = { bytes: 2048, bytesPerChannel: 2 };
/** The buffers of a frame, and the target `all`. */
const FRAME_BYTES_PER_CHANNEL = 13;
/** These properties hold words of the language, which stay in flash. */
const KEYWORD_PROPERTIES = new Set(["kind", "ease", "order", "pull", "active", "condition", "from"]);

class HeapCounter implements HeapUse {
  objectBytes = 0;
  bufferBytes = 0;
  readonly #seen = new Set<object>();

  addSlots(count: number): void {
    this.objectBytes += count * SLOT_BYTES;
  }

  addChunk(bytes: number): void {
    if (bytes > 0) this.bufferBytes += CHUNK_HEADER_BYTES + Math.ceil(bytes / 4) * 4;
  }

  add(value: unknown): void {
    if (typeof value === "string") return this.addChunk(Buffer.byteLength(value) + 1);
    // What is frozen was preloaded, and is in flash.
    if (typeof value !== "object" || value === null || Object.isFrozen(value) || this.#seen.has(value))
      return;
    this.#seen.add(value);
    if (ArrayBuffer.isView(value)) {
      this.addSlots(TYPED_ARRAY_SLOTS);
      this.addChunk(value.byteLength);
    } else if (Array.isArray(value)) {
      this.addSlots(ARRAY_SLOTS);
      this.addChunk(value.length * SLOT_BYTES);
      for (const element of value) this.add(element);
    } else this.#addObject(value);
  }

  #addObject(object: object): void {
    const entries = Object.entries(object);
    this.addSlots(OBJECT_SLOTS + entries.length);
    for (const [key, value] of entries)
      if (!KEYWORD_PROPERTIES.has(key) && key !== "partTable") this.add(value);
  }
}

/** The reserve for playing covers one plain look on each layer, but not those that `start` adds, nor the flashes. */
function addStartedLooks(counter: HeapCounter, { tracks, flashes }: ReadonlyShow): void {
  for (const { request, picture } of tracks.list) {
    if (!request.started) continue;
    counter.addSlots(TRACK_SLOTS);
    counter.add(request);
    counter.add(picture);
  }
  counter.addChunk((flashes?.channelCount ?? 0) * FLASH_ROW_SIZE * Uint16Array.BYTES_PER_ELEMENT);
}

/** `openLines` are those of a scene or show whose `end` has not come yet. */
function addInputsAndClock(counter: HeapCounter, { rig, follows, timetable, remember }: ReadonlyShow): void {
  for (const { analog } of rig.inputs.values()) counter.addSlots(analog ? KNOB_SLOTS : CONTACT_SLOTS);
  counter.add(follows);
  counter.add(timetable);
  counter.addSlots((timetable?.rules.length ?? 0) * (CLOSURE_SLOTS + 2));
  if (timetable ?? remember ?? rig.wiring.clockChip) counter.addSlots(TIMED_WORK_SLOTS);
}

export function heapUseOf(show: ReadonlyShow, openLines: readonly object[] = []): HeapUse {
  const { rig, looks, rules } = show;
  const counter = new HeapCounter();
  for (const named of [rig.wiring.buses, rig.named, rig.inputs, looks.named]) {
    counter.addSlots(named.size * MAP_ENTRY_SLOTS);
    counter.addChunk(named.size * MAP_BUCKET_BYTES);
    for (const definition of named.values()) counter.add(definition);
  }
  for (const { kind, name } of rig.named.values()) {
    if (kind !== "group") continue;
    counter.addSlots(MAP_ENTRY_SLOTS);
    counter.add(rig.resolve(name));
  }
  for (const palette of looks.palettes.inMemory) {
    counter.addSlots(MAP_ENTRY_SLOTS);
    counter.add(palette);
  }
  counter.addSlots(rig.wiring.buses.size * OPEN_BUS_SLOTS);
  counter.addSlots(rig.chipCount * DRIVER.slots);
  counter.addChunk(rig.chipCount * DRIVER.bytes);
  const clipCount = looks.all("clip").length;
  counter.addSlots(clipCount * CLIP_SLOTS);
  if (clipCount > 0)
    counter.addChunk(CLIP_STORE_BYTES.bytes + rig.channelCount * CLIP_STORE_BYTES.bytesPerChannel);
  counter.add(rules);
  counter.addSlots(rules.length * CLOSURE_SLOTS);
  addInputsAndClock(counter, show);
  addStartedLooks(counter, show);
  counter.add(openLines);
  counter.addChunk(rig.channelCount * FRAME_BYTES_PER_CHANNEL);
  if (rig.lights.some(isTunableWhite)) counter.addChunk(rig.channelCount * WHITE_RANGE_BYTES);
  return counter;
}
