// The twin of flashes.ts.
#include "loops.h"

typedef struct { uint16_t level, riseMs, holdMs, fadeMs, startLow, startHigh; } Flash;
enum { FLASH_ROW_SIZE = sizeof(Flash) / sizeof(uint16_t) };

int32_t glowbus_start_flashes(
	Uint16s flashes, Uint16s slots, Uint16s peaks, int32_t startMs, int32_t riseMs, int32_t holdMs, int32_t fadeMs)
{
	Flash *rows = (Flash *)flashes.at;
	int32_t count = least(peaks.length, flashes.length / FLASH_ROW_SIZE);
	for (int32_t i = 0; i < slots.length; i++) {
		int32_t channel = slots.at[i] & CHANNEL_MASK;
		if (channel < count)
			rows[channel] = (Flash){ peaks.at[channel], riseMs, holdMs, fadeMs, startMs, startMs >> 16 };
	}
	return 0;
}

int32_t glowbus_paint_flashes(Uint16s levels, Uint16s flashes, int32_t nowMs)
{
	Flash *flash = (Flash *)flashes.at;
	int32_t count = least(levels.length, flashes.length / FLASH_ROW_SIZE);
	for (int32_t channel = 0; channel < count; channel++, flash++) {
		int32_t riseMs = flash->riseMs, fadeMs = flash->fadeMs, lengthMs = riseMs + flash->holdMs + fadeMs;
		if (lengthMs == 0)
			continue;
		int32_t ageMs = minus(nowMs, (int32_t)(flash->startLow | (uint32_t)flash->startHigh << 16));
		if (ageMs < 0)
			ageMs = 0;
		int32_t leftMs = lengthMs - ageMs;
		if (leftMs <= 0) {
			*flash = (Flash){ 0 };
			continue;
		}
		int32_t weight = ageMs < riseMs ? ageMs * ONE / riseMs : leftMs < fadeMs ? leftMs * ONE / fadeMs : ONE;
		levels.at[channel] = interpolate(levels.at[channel], flash->level, weight);
	}
	return 0;
}
