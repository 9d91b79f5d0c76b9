// The twin of flashes.ts.
#include "led_shares.h"

typedef struct { uint16_t level, riseMs, holdMs, fadeMs, startLow, startHigh; } Flash;
enum { FLASH_ROW_SIZE = sizeof(Flash) / sizeof(uint16_t), MIXES_LIGHT = 0x8000 };

int32_t glowbus_start_flashes(Uint16s flashes, Uint16s slots, Uint16s peaks,
	int32_t startMs, int32_t riseMs, int32_t holdMs, int32_t fadeMs, int32_t mixesLight)
{
	int32_t startHigh = ((startMs >> 16) & ~MIXES_LIGHT) | (mixesLight ? MIXES_LIGHT : 0);
	Flash *rows = (Flash *)flashes.at;
	int32_t count = least(peaks.length, flashes.length / FLASH_ROW_SIZE);
	for (int32_t i = 0; i < slots.length; i++) {
		int32_t channel = slots.at[i] & CHANNEL_MASK;
		if (channel < count)
			rows[channel] = (Flash){ peaks.at[channel], riseMs, holdMs, fadeMs, startMs, startHigh };
	}
	return 0;
}

ALWAYS_INLINE int32_t weightOf(const Flash *flash, int32_t nowMs)
{
	int32_t riseMs = flash->riseMs, fadeMs = flash->fadeMs;
	uint32_t startMs = flash->startLow | (uint32_t)flash->startHigh << 16;
	int32_t ageMs = most(0, (int32_t)((nowMs - startMs) << 1) >> 1), leftMs = riseMs + flash->holdMs + fadeMs - ageMs;
	if (leftMs <= 0)
		return -1;
	return ageMs < riseMs ? ageMs * ONE / riseMs : leftMs < fadeMs ? leftMs * ONE / fadeMs : ONE;
}

int32_t glowbus_paint_flashes(Uint16s levels, Uint16s flashes, int32_t nowMs)
{
	Flash *flash = (Flash *)flashes.at;
	int32_t count = least(levels.length, flashes.length / FLASH_ROW_SIZE);
	for (int32_t channel = 0; channel < count; channel++, flash++) {
		if (!(flash->riseMs | flash->holdMs | flash->fadeMs))
			continue;
		int32_t weight = weightOf(flash, nowMs);
		if (weight < 0)
			*flash = (Flash){ 0 };
		else if (!(flash->startHigh & MIXES_LIGHT))
			levels.at[channel] = interpolate(levels.at[channel], flash->level, weight);
	}
	return 0;
}

int32_t glowbus_paint_light_flashes(
	Uint16s levels, Uint16s spare, Uint16s flashes, Uint16s runs, Int32s curve, int32_t nowMs, int32_t master)
{
	int32_t runCount = glowbus_check_runs(runs, least(levels.length, spare.length));
	if (runCount == REFUSED || curve.length < CURVE_SIZE || master < 1 || master > ONE)
		return REFUSED;
	const Flash *rows = (const Flash *)flashes.at;
	int32_t rowCount = flashes.length / FLASH_ROW_SIZE;
	for (const Run *run = (const Run *)runs.at; runCount-- > 0; run++)
		for (int32_t offset = 0; offset < run->width * run->ledCount; offset += run->width) {
			int32_t strongest = 0;
			for (int32_t i = 0; i < run->width; i++) {
				int32_t channel = run->channels[i] + offset;
				bool mixesLight = channel < rowCount && rows[channel].startHigh & MIXES_LIGHT;
				int32_t weight = mixesLight ? weightOf(&rows[channel], nowMs) : 0;
				spare.at[channel] = weight > 0 ? rows[channel].level : levels.at[channel];
				strongest = most(strongest, weight);
			}
			if (strongest > 0)
				glowbus_mix_led(levels.at + offset, spare.at + offset, run, curve.at, strongest, master);
		}
	return 0;
}
