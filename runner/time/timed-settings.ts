/**
 * Keeps what `at` rules do to the settings out of the dump. Otherwise a show that is saved at night would start dim
 * or dark for good, once its clock had lost the time.
 */

export interface Settings {
  readonly level: number;
  readonly blackout: boolean;
  readonly speed: number;
  readonly limitMicroamps: number;
}

type SettingValue = Settings[keyof Settings];

export class TimedSettings {
  /** For each setting that a rule has changed: what it was before any rule, and what the last rule left. */
  readonly #changes: Partial<Record<keyof Settings, { before: SettingValue; after: SettingValue }>> = {};

  noteRule(before: Settings, after: Settings): void {
    const untimed = this.without(before);
    for (const key of Object.keys(after) as (keyof Settings)[])
      if (after[key] !== before[key]) this.#changes[key] = { before: untimed[key], after: after[key] };
  }

  /** The settings, with those that are still as a rule left them taken back. */
  without(settings: Settings): Settings {
    const untimed: Record<string, SettingValue> = { ...settings };
    for (const [key, { before, after }] of Object.entries(this.#changes))
      if (untimed[key] === after) untimed[key] = before;
    return untimed as unknown as Settings;
  }
}

export function settingsOf(
  show: Omit<Settings, "level" | "blackout"> & { readonly master: Pick<Settings, "level" | "blackout"> },
): Settings {
  const { master, speed, limitMicroamps } = show;
  return { level: master.level, blackout: master.blackout, speed, limitMicroamps };
}
