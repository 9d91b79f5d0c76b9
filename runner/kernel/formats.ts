/** The number formats of the kernel's buffers and arguments. They are all integers, for processors with no FPU. */

/** A level is a channel's brightness before the curve, from 0 to FULL. */
export const FULL = 0xffff;
/** A weight, opacity or scale runs from 0 to ONE, so that its product with a level fits 32 bits. */
export const ONE = 0x8000;
/** A share is the part of its set current that a channel is to get, after the curve, from 0 to WHOLE. */
export const WHOLE = 0x100000;
/** A phase is the part of a period that has passed, from 0 to just under TURN. */
export const TURN = 0x1000000;

/** A packed value is a level, or COLOR | 0xRRGGBB, or CLEAR, which lets what lies below show through. */
export const COLOR = 0x1000000;
export const CLEAR = -1;
/**
 * A colour can say more to white channels. That part, its "whites", lies above bit 32, so the low bits are always the
 * colour that an RGB LED shows. It is 0, or OWN_WHITE | 0xWW for `#rrggbbww`, or a colour temperature in kelvins.
 */
export const WHITES_UNIT = 0x100000000;
export const OWN_WHITE = 0x100;
export const LEAST_KELVIN = 1000;
export const MOST_KELVIN = 20_000;

/**
 * A target is a list of slots, one for each of its channels. A slot has 16 bits: the channel's index in bits 0
 * to 11, its role in bits 12 to 14, and in bit 15 whether it is the first channel of its LED.
 */
export const CHANNEL_MASK = 0x0fff;
export const ROLE_SHIFT = 12;
export const ROLE_MASK = 7;
export const STARTS_LED = 0x8000;
/** The channel index of a disabled slot, which keeps its place in an effect but paints nothing. */
export const NO_CHANNEL = CHANNEL_MASK;

/**
 * A role says what a channel is in its LED: 0 for a single-colour LED, 1 to 3 for the red, green and blue of an
 * RGB LED, and 4 to 7 for the red, green, blue and white of an RGBW LED.
 */
export const PLAIN = 0;
export const RGB_RED = 1;
export const RGBW_RED = 4;
export const RGBW_WHITE = 7;
/**
 * A tunable-white LED has a cold slot and then a warm one. They have the roles of blue and red, which tell them from an
 * RGB LED's only in that here the blue starts the LED. These are the top four bits of such slots.
 */
export const COLD_SLOT = STARTS_LED | ((RGB_RED + 2) << ROLE_SHIFT);
export const WARM_SLOT = RGB_RED << ROLE_SHIFT;

/**
 * A segment is a stretch of adjacent channels whose outputs are set up alike. The output loops take a table with
 * one row for each segment, and these are its columns.
 */
export const SEGMENT_FIRST_CHANNEL = 0;
export const SEGMENT_CHANNEL_COUNT = 1;
/** Where the first channel's duty (PWM) and gain (IREF) registers are in the buffer of registers. */
export const SEGMENT_DUTY_OFFSET = 2;
export const SEGMENT_GAIN_OFFSET = 3;
export const SEGMENT_MAX_DUTY = 4;
export const SEGMENT_MAX_GAIN = 5;
/** 1 if dim levels may lower the gain as well as the duty (`dimming=deep`), or else 0. */
export const SEGMENT_DEEP_DIMMING = 6;
/** The current of one gain step, in sixteenths of a microamp. */
export const SEGMENT_GAIN_STEP = 7;
/** The number of columns. */
export const SEGMENT_SIZE = 8;
export const MAX_SEGMENT_CHANNELS = 24;

/**
 * A run is LEDs that are alike and follow one another: each one's channels lie `width` on from the last one's. A table
 * of runs holds every channel once, plain ones too, and these are its columns.
 */
export const RUN_WIDTH = 0;
export const RUN_LED_COUNT = 1;
/** Four columns for the channels of the first LED, and four for their white balance, from 0 to FULL. */
export const RUN_CHANNELS = 2;
export const RUN_BALANCES = 6;
export const RUN_SIZE = 10;
/** An LED's width is its number of channels. */
export const TUNABLE_WHITE_WIDTH = 2;
export const RGB_WIDTH = 3;

/**
 * Set in the share of a channel that has less than half the current of the brightest in its dimmed LED. Where it is too
 * small to give light, such a channel goes out, and does not tint the LED with its least light.
 */
export const MAY_GO_OUT = 1 << 31;

/** The lowest duty, in 256, that gives light. */
export const LEAST_DUTY = 8;

/** A curve is a table of the shares at 257 evenly spaced levels, and one spare entry for interpolation to read. */
export const CURVE_SIZE = 258;
