/** Sunrise and sunset, from the low-precision solar coordinates of the Astronomical Almanac. */
import { checkNumber } from "../checks.js";
import { DAY_MS } from "./calendar.js";

export type SunEvent = "sunrise" | "sunset";

/** In degrees. North and east are positive. */
export interface Location {
  readonly latitude: number;
  readonly longitude: number;
}

const DEGREE = Math.PI / 180;
/** The formulas count days from noon on 1 January 2000, which is this many days from 1970. */
const EPOCH_DAY = 10_957.5;
/** The sine of -0.833°. The sun's upper edge then touches the horizon, as the air bends its light. */
const SINE_OF_HORIZON = -0.01454;
/** The first pass looks at the sun as it stands at noon, and the second as it stands at the event. */
const PASSES = 2;

export function checkLocation(latitude: number, longitude: number): Location {
  return {
    latitude: checkNumber("the latitude", latitude, -90, 90),
    longitude: checkNumber("the longitude", longitude, -180, 180),
  };
}

/** The sine of the sun's declination, and how many days a sundial is ahead of the clock. */
function sunAt(days: number): { sinDeclination: number; sundialDays: number } {
  const anomaly = (357.528 + 0.9856003 * days) * DEGREE;
  const orbitDegrees = 1.915 * Math.sin(anomaly) + 0.02 * Math.sin(2 * anomaly);
  const longitude = (280.46 + 0.9856474 * days + orbitDegrees) * DEGREE;
  const tiltDegrees = 2.466 * Math.sin(2 * longitude) - 0.053 * Math.sin(4 * longitude);
  // The earth's axis is tilted by 23.44°, whose sine this is.
  return { sinDeclination: 0.39775 * Math.sin(longitude), sundialDays: (tiltDegrees - orbitDegrees) / 360 };
}

/**
 * The instant of the event, to a second, on the sun's day whose noon is nearest to `nearMs`. A polar day has only
 * a sunrise, at the sun's midnight, and a polar night has only a sunset, at its noon. The other is undefined.
 */
export function sunEventMs(event: SunEvent, location: Location, nearMs: number): number | undefined {
  const latitude = location.latitude * DEGREE;
  const eastDays = location.longitude / 360;
  const meanNoon = Math.round(nearMs / DAY_MS - EPOCH_DAY + eastDays) - eastDays;
  let days = meanNoon;
  let isMissing = false;
  for (let pass = 0; pass < PASSES; pass++) {
    const { sinDeclination, sundialDays } = sunAt(days);
    const cosine =
      (SINE_OF_HORIZON - Math.sin(latitude) * sinDeclination) /
      (Math.cos(latitude) * Math.sqrt(1 - sinDeclination * sinDeclination));
    const halfOfDaylight = Math.acos(Math.min(1, Math.max(-1, cosine))) / (2 * Math.PI);
    days = meanNoon - sundialDays + (event === "sunrise" ? -halfOfDaylight : halfOfDaylight);
    isMissing = event === "sunrise" ? cosine >= 1 : cosine <= -1;
  }
  return isMissing ? undefined : Math.round(((days + EPOCH_DAY) * DAY_MS) / 1000) * 1000;
}
