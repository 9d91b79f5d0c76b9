/** Checks on arguments. Each throws a TypeError or RangeError that names the argument. */

export function hex(value: number): string {
  return `0x${value.toString(16).padStart(2, "0")}`;
}

export function checkRange(name: string, value: unknown, least: number, most = Infinity): number {
  if (typeof value !== "number") throw new TypeError(`${name} must be a number`);
  if (value >= least && value <= most && value !== Infinity) return value;
  const range = most === Infinity ? `${least} or more` : `from ${least} to ${most}`;
  throw new RangeError(`${name} must be ${range}, not ${value}`);
}

export function checkInteger(name: string, value: unknown, least: number, most: number): number {
  if (typeof value === "number" && value >= least && value <= most && value === (value | 0)) return value | 0;
  throw new RangeError(`${name} must be a whole number, not ${checkRange(name, value, least, most)}`);
}

export function checkBoolean(name: string, value: unknown): boolean {
  if (typeof value !== "boolean") throw new TypeError(`${name} must be true or false`);
  return value;
}

/** Returns the index of the choice. */
export function checkOneOf(name: string, value: unknown, choices: readonly string[]): number {
  const index = choices.indexOf(value as string);
  if (index < 0) throw new RangeError(`${name} must be one of ${choices.join(", ")}, not ${String(value)}`);
  return index;
}

export function checkFunction<T>(name: string, value: T | undefined): T {
  if (typeof value !== "function") throw new TypeError(`${name} must be a function`);
  return value;
}

/** Checks a list of channels or pins, or one alone, and returns a bit for each. */
export function checkChannels(name: string, channels: number | readonly number[], count: number): number {
  const list: readonly unknown[] = Array.isArray(channels) ? channels : [channels];
  let mask = 0;
  for (const channel of list) mask |= 1 << checkInteger(name, channel, 0, count - 1);
  return mask;
}

/** Refuses a misspelt setting, which would otherwise do nothing. */
export function checkKeys(settings: object, known: readonly string[]): void {
  for (const key of Object.keys(settings)) checkOneOf("a setting", key, known);
}
