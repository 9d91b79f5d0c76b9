/** What is known to be wrong, and what cannot be known. */
import { PCA9745BChain } from "../../drivers/pca9745b.js";
import type { LedFault } from "../events.js";
import type { CurrentDevice, Device } from "../output/device.js";
import type { Rig } from "../rig/rig.js";
import { channelLocation } from "../rig/channel-names.js";
import type { RunnerParts } from "./parts.js";
import { channelsText, chipState, type ChipState } from "./status.js";

export interface Faults {
  readonly leds: {
    readonly channel: string;
    readonly light?: string;
    readonly state: LedFault;
    readonly switchedOff: boolean;
  }[];
  readonly chips: { readonly name: string; readonly state: ChipState; readonly reason?: string }[];
  readonly unjudged: { readonly channels: string; readonly reason: string }[];
}

/** Why a chip can judge none of its channels now, if that is so. */
function blindness(device: Device): string | undefined {
  if (device.switches) return "a pca9552 cannot detect faults";
  const { part, bank } = device.driver;
  if (chipState(device) !== "ok") return `the chip is ${chipState(device)}`;
  if (part.faults === "test") return 'tested only by "faults test", which blanks the outputs for a moment';
  if (bank instanceof PCA9745BChain && !bank.readable) return "SDO is not wired";
  return (device.chip.rextOhms ?? 0) > part.maxFaultRextOhms ? "rext is above 3k" : undefined;
}

function unjudgedOf(device: Device, rig: Rig): Faults["unjudged"] {
  const { chip, skipped } = device;
  const reason = blindness(device);
  const { driver, switchedOff = 0, gradating = 0 } = device as CurrentDevice;
  let dark = 0;
  for (let channel = 0; channel < chip.partTable.channels; channel++)
    if (reason || !driver.canJudge(channel)) dark |= 1 << channel;
  const groups: [number, string][] = reason
    ? [[dark, reason]]
    : [
        [dark & ~switchedOff & ~gradating, "off at present"],
        [switchedOff, 'switched off until "faults test"'],
      ];
  return groups
    .filter(([mask]) => mask & ~skipped)
    .map(([mask, why]) => ({ channels: channelsText(rig, chip, mask & ~skipped), reason: why }));
}

export function faultsOf(rig: Rig, { hardware, leds }: RunnerParts): Faults {
  const faulty = leds.watches.flatMap(({ device, faults }) =>
    [...faults].map(([channel, { state }]) => ({
      index: device.chip.first + channel,
      state,
      switchedOff: Boolean((device.switchedOff ?? 0) & (1 << channel)),
    })),
  );
  return {
    leds: faulty
      .sort((a, b) => a.index - b.index)
      .map(({ index, ...rest }) => ({ ...channelLocation(rig, index), ...rest })),
    chips: rig.wiring.chips.flatMap((chip) => {
      const device = hardware.deviceOf(chip);
      const state = chipState(device);
      return state === "ok"
        ? []
        : [{ name: chip.name, state, reason: state === "lost" ? device?.trouble : undefined }];
    }),
    unjudged: hardware.devices.flatMap((device) => unjudgedOf(device, rig)),
  };
}
