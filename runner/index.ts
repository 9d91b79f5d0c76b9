/** The runner's public face: all that the console may use of it. */
export type { Board, Bus, PartName, Pinout } from "./board.js";
export {
  UnknownWord,
  checkChoice,
  checkNumber,
  checkTime,
  checkWhole,
  findByName,
  messageOf,
  quote,
} from "./checks.js";
export type { Builder } from "./controls/editor.js";
export type { CopyOptions, OverrideOptions, PlayCommands } from "./controls/play-commands.js";
export { removableKinds } from "./controls/removal.js";
export { ShowControls } from "./controls/show-controls.js";
export type { RunnerEvent } from "./events.js";
export { type Condition, CONDITIONS, type Edge, type Trigger } from "./inputs/rule.js";
export { inputDefaults } from "./rig/input.js";
export type { Faults, FaultyLed } from "./inspect/faults.js";
export type { ChannelReading, Inspector, ScanResult } from "./inspect/inspector.js";
export type {
  EngineStatus,
  InputStatus,
  LayerStatus,
  RunnerStatus,
  StatusSummary,
} from "./inspect/status.js";
export { specOf } from "./controls/compile-cue.js";
export type { Cue, CueSpec, EffectCue, EffectSpec, SetSpec } from "./looks/cue.js";
export { type EffectLibrary, allEffectOptions } from "./looks/effect-library.js";
export {
  type EffectOption,
  type OptionTypeName,
  type OptionValue,
  commonOptions,
  setOptions,
} from "./looks/effect-options.js";
export { builtInEffects } from "./looks/effects.js";
export { type Value, colors, isColorName, packValue, valueNames } from "./colors.js";
export { stepLengthMs } from "./looks/lengths.js";
export type { Scene, Show, ShowOptions, Step, StepSpec } from "./looks/look.js";
export { depthOf } from "./looks/nesting.js";
export type { PlayOptions, PlayRequest } from "./play/play-request.js";
export type { EffectFunction } from "./looks/own-effect.js";
export { builtInPalettes } from "./looks/built-in-palettes.js";
export { type PaletteStop, stopsOf } from "./looks/palettes.js";
export { DIRECTIONS } from "./rig/places.js";
export { nearest } from "./nearest.js";
export { busyMs } from "./output/bus-load.js";
export { type StreamOptions, type StreamSettings, defaultStream } from "./play/stream.js";
export type { ReadonlyShow } from "./readonly-show.js";
export { channelRanges } from "./rig/channel-names.js";
export { type Chip, formatHertz, fullMicroamps, hex, registerOf } from "./rig/chip.js";
export { type Group, type Input, type RigLookup, UNUSED } from "./rig/definitions.js";
export { GRID_CORNERS, GRID_WIRINGS, type LedPosition, positionsIn, positionsOf } from "./rig/layout.js";
export type { Light } from "./rig/light.js";
export { isConstantCurrent, partNames, partOf } from "./rig/parts.js";
export { ChannelCountError, channelOf } from "./rig/target.js";
export { withoutUndefined } from "./rig/wiring.js";
export { Runner } from "./runner.js";
export type { Scheduler } from "./schedule/scheduler.js";
export { DEFAULT_FPS } from "./show-state.js";
export type { Planner } from "../drivers/shadow/planner.js";
export { AWA_STATE_BYTES } from "./kernel/checksum.js";
export { type Kernel, typescriptKernel } from "./kernel/kernel.js";
export { boardWarnings } from "./rig/board-warnings.js";
export { LimitError } from "./limits.js";
export { type MemoryBudget, MemoryError, type RigSize } from "./memory.js";
export { listParts } from "./rig/target.js";
export { runToEnd } from "./schedule/time-slice.js";
export type { NameSpace, SpellingLookup } from "./spellings.js";
export type { ClipOptions, ClipSpec } from "./clips/clip-spec.js";
export { clipsOf, type FileClip } from "./clips/file-clip.js";
export { checksumInName, sectorsFor, StoredClip, storedCopyName } from "./clips/stored-clip.js";
export { SECTOR_BYTES } from "./kernel/clip-format.js";
export { whiteRangeOf } from "./rig/white-range.js";
export type { ClockPartName } from "./board.js";
export { masterToStartWith } from "./inputs/starting-master.js";
export type { RememberedState, StateStore } from "./remember/rememberer.js";
export { offsetText, type Weekday, WEEKDAYS } from "./time/calendar.js";
export { clockPartNames } from "./time/clock-parts.js";
export type { ClockReading, TimeStatus } from "./time/time-status.js";
export { settingsOf } from "./time/timed-settings.js";
export { EVERY_DAY, ruleTimeText, type TimeOfDay } from "./time/timetable.js";
export { SUMMERS } from "./time/zone.js";
export { type Mix, MIXES } from "./looks/easing.js";
export { type LedCommand, WHOLE_TARGET } from "./controls/led-command.js";
export { COLOR } from "./kernel/formats.js";
