// The twin of output.ts.
#include "loops.h"

enum { RUN_FIRST, RUN_COUNT, RUN_DUTY_AT, RUN_GAIN_AT, RUN_TOP_DUTY, RUN_TOP_GAIN, RUN_DEEP, RUN_STEP, RUN_SIZE };
enum { LONGEST_RUN = 24, LEAST_DUTY = 8, FINE_DUTY = 64 };

static bool isSound(const int32_t *run, int32_t channelCount)
{
	return (uint32_t)run[RUN_COUNT] <= LONGEST_RUN && within(run[RUN_FIRST], run[RUN_COUNT], channelCount)
		&& (uint32_t)run[RUN_TOP_DUTY] - 1 < 255 && (uint32_t)run[RUN_TOP_GAIN] <= 255;
}

COPIED int32_t shadeRun(int32_t *shares, const uint16_t *levels, int32_t count, const int32_t *curve, int32_t master)
{
	int32_t sum = 0;
	for (const uint16_t *end = levels + count; levels != end;) {
		uint32_t level = *levels++;
		if (master != ONE)
			level = (level * master + ONE - 1) >> 15;
		uint32_t place = level + (level >> 15);
		const int32_t *entry = curve + (place >> 8);
		int32_t share = plus(entry[0], times(minus(entry[1], entry[0]), (uint8_t)place) >> 8);
		sum = plus(sum, share);
		*shares++ = share ? share : level > 0;
	}
	return sum;
}

APART int32_t shadeFull(int32_t *shares, const uint16_t *levels, int32_t count, const int32_t *curve)
{
	return shadeRun(shares, levels, count, curve, ONE);
}

int32_t glowbus_shade(Words shares, Halves levels, Words runs, Words curve, int32_t master)
{
	if (curve.length < CURVE_SIZE || (uint32_t)master > ONE || runs.length % RUN_SIZE)
		return REFUSED;
	int32_t microamps = 0, channelCount = least(shares.length, levels.length);
	for (const int32_t *run = runs.at, *end = run + runs.length; run != end; run += RUN_SIZE) {
		if (!isSound(run, channelCount))
			return REFUSED;
		int32_t first = run[RUN_FIRST], count = run[RUN_COUNT];
		int32_t sum = master == ONE
			? shadeFull(shares.at + first, levels.at + first, count, curve.at)
			: shadeRun(shares.at + first, levels.at + first, count, curve.at, master);
		microamps = plus(microamps, times(sum >> 10, times(run[RUN_TOP_GAIN], run[RUN_STEP]) >> 4) >> 10);
	}
	return microamps & INT32_MAX;
}

static int32_t deepSetting(int32_t share, int32_t topGain, int32_t topDuty)
{
	int32_t product = plus(times(share, topGain), 0x800) >> 12;
	if (product <= topDuty)
		return 0x100 | product;
	int32_t gain = (uint32_t)(product + topDuty - 1) / topDuty;
	int32_t duty = (uint32_t)(product + (gain >> 1)) / gain;
	if (gain * duty < (gain - 1) * topDuty)
		return ((gain - 1) << 8) | topDuty;
	if (gain * duty > topGain * FINE_DUTY)
		return (topGain << 8) | FINE_DUTY;
	return (gain << 8) | duty;
}

typedef struct {
	uint8_t *duties, *gains;
	const int32_t *shares;
	int32_t count, topDuty, topGain, scale, faintDuty;
} Job;

// Returns the sum of duty × gain.
COPIED int32_t splitRun(const Job *job, bool deep, bool scaled)
{
	const Job own = *job;
	int32_t sum = 0;
	for (int32_t i = 0; i != own.count; i++) {
		int32_t share = scaled ? times(own.shares[i] >> 4, own.scale) >> 11 : own.shares[i];
		int32_t gain = own.topGain, duty = plus(share, 0x800) >> 12;
		if (duty > own.topDuty)
			duty = own.topDuty;
		else if (deep && share < FINE_DUTY << 12) {
			int32_t setting = deepSetting(share, own.topGain, own.topDuty);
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
	return deep ? sum : sum * own.topGain;
}

APART int32_t splitWhole(const Job *job) { return splitRun(job, false, false); }
APART int32_t splitScaled(const Job *job) { return splitRun(job, false, true); }
APART int32_t splitDeep(const Job *job) { return splitRun(job, true, job->scale < ONE); }

int32_t glowbus_split(
	Bytes registers, Words shares, Words runs, int32_t from, int32_t to, int32_t scale, int32_t faintDuty)
{
	if (from < 0 || to > runs.length / RUN_SIZE || (uint32_t)scale > ONE || (uint32_t)faintDuty > 255)
		return REFUSED;
	int32_t microamps = 0;
	for (; from < to; from++) {
		const int32_t *run = runs.at + from * RUN_SIZE;
		int32_t count = run[RUN_COUNT];
		if (!isSound(run, shares.length) || !within(run[RUN_DUTY_AT], count, registers.length)
			|| !within(run[RUN_GAIN_AT], count, registers.length))
			return REFUSED;
		Job job = {
			registers.at + run[RUN_DUTY_AT], registers.at + run[RUN_GAIN_AT], shares.at + run[RUN_FIRST],
			count, run[RUN_TOP_DUTY], run[RUN_TOP_GAIN], scale, faintDuty,
		};
		int32_t sum = run[RUN_DEEP] ? splitDeep(&job) : scale < ONE ? splitScaled(&job) : splitWhole(&job);
		microamps = plus(microamps, plus(times((sum + 15) >> 4, run[RUN_STEP]), 255) >> 8);
	}
	return microamps & INT32_MAX;
}

int32_t glowbus_lit(Bytes registers, int32_t at, int32_t count)
{
	if (count > LONGEST_RUN || !within(at, count, registers.length))
		return REFUSED;
	int32_t mask = 0;
	for (int32_t i = 0; i < count; i++)
		if (registers.at[at + i])
			mask |= 1 << i;
	return mask;
}
