/**
 * Angles and lengths by CORDIC, which needs only shifts and sums. An angle runs clockwise from the top, and a whole
 * turn is TURN. Both functions make a vector longer by the same factor, about 1.647.
 */
import { TURN } from "./formats.js";

/** Step i turns a vector by the angle whose tangent is 2 ** -i. */
const STEP_ANGLES = Object.freeze(
  Array.from({ length: 20 }, (_, i) => Math.round((Math.atan(2 ** -i) / (2 * Math.PI)) * TURN)),
);

/** Where a vector that points up ends after it has been turned by up to a quarter of a turn. */
export function rotate(length: number, angle: number): { up: number; right: number } {
  let up = length;
  let right = 0;
  for (let i = 0, left = angle; i < STEP_ANGLES.length; i++) {
    const sign = left < 0 ? -1 : 1;
    const newUp = up - sign * (right >> i);
    right += sign * (up >> i);
    up = newUp;
    left -= sign * STEP_ANGLES[i];
  }
  return { up, right };
}

/** Neither part may be beyond 2 ** 28. The angle of a vector that points up may come out a little below 0. */
export function toPolar(givenUp: number, givenRight: number): { length: number; angle: number } {
  const isLow = givenUp < 0;
  let up = isLow ? -givenUp : givenUp;
  let right = isLow ? -givenRight : givenRight;
  let angle = isLow ? TURN / 2 : 0;
  if (up === 0 && right === 0) return { length: 0, angle: 0 };
  for (let i = 0; i < STEP_ANGLES.length; i++) {
    const sign = right < 0 ? -1 : 1;
    const newUp = up + sign * (right >> i);
    right -= sign * (up >> i);
    up = newUp;
    angle += sign * STEP_ANGLES[i];
  }
  return { length: up, angle };
}
