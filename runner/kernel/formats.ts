/** The number formats that the kernel's buffers hold. */

/** A level runs from 0 to FULL. */
export const FULL = 0xffff;
/** A weight, opacity or scale runs from 0 to ONE, so that its product with a level fits 32 bits. */
export const ONE = 0x8000;
/** A share of a channel's current runs from 0 to WHOLE. */
export const WHOLE = 0x100000;
/** A phase runs from 0 to just under TURN. */
export const TURN = 0x1000000;

/** An ink is a level, or COLOR | 0xRRGGBB, or CLEAR, which lets what lies below through. */
export const COLOR = 0x1000000;
export const CLEAR = -1;

/** A slot is one channel of a target: its index, its role in its LED, and whether it starts that LED. */
export const CHANNEL_MASK = 0x0fff;
export const ROLE_SHIFT = 12;
export const STARTS_LED = 0x8000;
/** The index of a slot that keeps its place in an effect but paints nothing. */
export const NO_CHANNEL = CHANNEL_MASK;

/** Roles: a plain LED; red, green and blue of an RGB LED; red, green, blue and white of an RGBW LED. */
export const PLAIN = 0;
export const RGB_RED = 1;
export const RGBW_RED = 4;
export const RGBW_WHITE = 7;

/** Shapes give each LED a weight between the low and the high ink, from two arguments, `a` and `b`. */
export const EVEN = 0; // a: the weight of all
export const SPAN = 1; // LEDs a to b - 1 are high
export const WAVE = 2; // a: the first LED's phase; b: each later LED's lag
export const RAINBOW = 3; // as WAVE
export const TWINKLE = 4; // a: periods × 65536; b: chance in 256 << 16 | seed
export const FLICKER = 5; // a: periods × 65536; b: seed

/** A run is a row of RUN_SIZE numbers that describes up to 24 adjacent channels with like outputs. */
export const RUN_FIRST = 0;
export const RUN_COUNT = 1;
export const RUN_DUTY_AT = 2; // where the first channel's duty register is
export const RUN_GAIN_AT = 3; // and its gain register
export const RUN_TOP_DUTY = 4;
export const RUN_TOP_GAIN = 5;
export const RUN_DEEP = 6; // 1 if the gain may fall below its top
export const RUN_STEP = 7; // one gain step in sixteenths of a microamp
export const RUN_SIZE = 8;
export const LONGEST_RUN = 24;

/** The lowest duty, in 256, that gives light. */
export const LEAST_DUTY = 8;

/** A curve is the share at each 256th of the levels, and one spare entry. */
export const CURVE_SIZE = 258;
