// The twin of output.ts.
#include "loops.h"

// The columns of the table of segments, as in formats.ts.
enum {
	SEGMENT_FIRST_CHANNEL, SEGMENT_CHANNEL_COUNT, SEGMENT_DUTY_OFFSET, SEGMENT_GAIN_OFFSET,
	SEGMENT_MAX_DUTY, SEGMENT_MAX_GAIN, SEGMENT_DEEP_DIMMING, SEGMENT_GAIN_STEP, SEGMENT_SIZE
};
enum { MAX_SEGMENT_CHANNELS = 24, LEAST_DUTY = 8, FINE_DUTY = 64 };

static bool isValidSegment(const int32_t *row, int32_t channelCount)
{
	return (uint32_t)row[SEGMENT_CHANNEL_COUNT] <= MAX_SEGMENT_CHANNELS
		&& within(row[SEGMENT_FIRST_CHANNEL], row[SEGMENT_CHANNEL_COUNT], channelCount)
		&& (uint32_t)row[SEGMENT_MAX_DUTY] - 1 < 255 && (uint32_t)row[SEGMENT_MAX_GAIN] <= 255;
}

// Returns the sum of the shares.
ALWAYS_INLINE int32_t curveSegment(
	int32_t *shares, const uint16_t *levels, int32_t count, const int32_t *curve, int32_t master)
{
	int32_t sum = 0;
	for (const uint16_t *end = levels + count; levels != end;) {
		uint32_t level = *levels++;
		if (master != ONE)
			level = (level * master + ONE - 1) >> 15;
		uint32_t position = level + (level >> 15);
		const int32_t *entry = curve + (position >> 8);
		int32_t share = plus(entry[0], times(minus(entry[1], entry[0]), (uint8_t)position) >> 8);
		sum = plus(sum, share);
		*shares++ = share ? share : level > 0;
	}
	return sum;
}

NOINLINE int32_t curveSegmentAtFullMaster(int32_t *shares, const uint16_t *levels, int32_t count, const int32_t *curve)
{
	return curveSegment(shares, levels, count, curve, ONE);
}

int32_t glowbus_apply_curve(Int32s shares, Uint16s levels, Int32s segments, Int32s curve, int32_t master)
{
	if (curve.length < CURVE_SIZE || (uint32_t)master > ONE || segments.length % SEGMENT_SIZE)
		return REFUSED;
	int32_t microamps = 0, channelCount = least(shares.length, levels.length);
	for (const int32_t *row = segments.at, *end = row + segments.length; row != end; row += SEGMENT_SIZE) {
		if (!isValidSegment(row, channelCount))
			return REFUSED;
		int32_t first = row[SEGMENT_FIRST_CHANNEL], count = row[SEGMENT_CHANNEL_COUNT];
		int32_t sum = master == ONE
			? curveSegmentAtFullMaster(shares.at + first, levels.at + first, count, curve.at)
			: curveSegment(shares.at + first, levels.at + first, count, curve.at, master);
		microamps = plus(microamps, times(sum >> 10, times(row[SEGMENT_MAX_GAIN], row[SEGMENT_GAIN_STEP]) >> 4) >> 10);
	}
	return microamps & INT32_MAX;
}

static int32_t deepGainAndDuty(int32_t share, int32_t maxGain, int32_t maxDuty)
{
	int32_t product = plus(times(share, maxGain), 0x800) >> 12;
	if (product <= maxDuty)
		return 0x100 | product;
	int32_t gain = (uint32_t)(product + maxDuty - 1) / maxDuty;
	int32_t duty = (uint32_t)(product + (gain >> 1)) / gain;
	if (gain * duty < (gain - 1) * maxDuty)
		return ((gain - 1) << 8) | maxDuty;
	if (gain * duty > maxGain * FINE_DUTY)
		return (maxGain << 8) | FINE_DUTY;
	return (gain << 8) | duty;
}

typedef struct {
	uint8_t *duties, *gains;
	const int32_t *shares;
	int32_t count, maxDuty, maxGain, scale, faintDuty;
} SegmentJob;

// Returns the sum of duty × gain.
ALWAYS_INLINE int32_t writeSegment(const SegmentJob *job, bool deep, bool scaled)
{
	// The compiler can keep a local copy in registers, because the writes of bytes cannot change it.
	const SegmentJob own = *job;
	int32_t sum = 0;
	for (int32_t i = 0; i != own.count; i++) {
		int32_t share = scaled ? times(own.shares[i] >> 4, own.scale) >> 11 : own.shares[i];
		int32_t gain = own.maxGain, duty = plus(share, 0x800) >> 12;
		if (duty > own.maxDuty)
			duty = own.maxDuty;
		else if (deep && share < FINE_DUTY << 12) {
			int32_t setting = deepGainAndDuty(share, own.maxGain, own.maxDuty);
			gain = setting >> 8;
			duty = setting & 0xff;
		}
		if (duty < LEAST_DUTY) {
			duty = own.shares[i] > 0 ? own.faintDuty : 0;
			if (duty == 0) {
				own.duties[i] = 0;
				continue;
			}
		}
		own.duties[i] = duty;
		own.gains[i] = gain;
		sum += deep ? duty * gain : duty;
	}
	return deep ? sum : sum * own.maxGain;
}

NOINLINE int32_t writeUnscaled(const SegmentJob *job) { return writeSegment(job, false, false); }
NOINLINE int32_t writeScaled(const SegmentJob *job) { return writeSegment(job, false, true); }
NOINLINE int32_t writeDeep(const SegmentJob *job) { return writeSegment(job, true, job->scale < ONE); }

int32_t glowbus_write_duty_and_gain(
	Bytes registers, Int32s shares, Int32s segments, int32_t from, int32_t to, int32_t scale, int32_t faintDuty)
{
	if (from < 0 || to > segments.length / SEGMENT_SIZE || (uint32_t)scale > ONE || (uint32_t)faintDuty > 255)
		return REFUSED;
	int32_t microamps = 0;
	for (; from < to; from++) {
		const int32_t *row = segments.at + from * SEGMENT_SIZE;
		int32_t count = row[SEGMENT_CHANNEL_COUNT];
		if (!isValidSegment(row, shares.length) || !within(row[SEGMENT_DUTY_OFFSET], count, registers.length)
			|| !within(row[SEGMENT_GAIN_OFFSET], count, registers.length))
			return REFUSED;
		SegmentJob job = {
			registers.at + row[SEGMENT_DUTY_OFFSET], registers.at + row[SEGMENT_GAIN_OFFSET],
			shares.at + row[SEGMENT_FIRST_CHANNEL], count,
			row[SEGMENT_MAX_DUTY], row[SEGMENT_MAX_GAIN], scale, faintDuty,
		};
		int32_t sum = row[SEGMENT_DEEP_DIMMING] ? writeDeep(&job)
			: scale < ONE ? writeScaled(&job) : writeUnscaled(&job);
		microamps = plus(microamps, plus(times((sum + 15) >> 4, row[SEGMENT_GAIN_STEP]), 255) >> 8);
	}
	return microamps & INT32_MAX;
}

int32_t glowbus_lit_mask(Bytes registers, int32_t at, int32_t count)
{
	if (count > MAX_SEGMENT_CHANNELS || !within(at, count, registers.length))
		return REFUSED;
	int32_t mask = 0;
	for (int32_t i = 0; i < count; i++)
		if (registers.at[at + i])
			mask |= 1 << i;
	return mask;
}
