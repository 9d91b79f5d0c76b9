// The twin of output.ts.
#include "led_shares.h"

// The columns of the table of segments, as in formats.ts.
enum {
	SEGMENT_FIRST_CHANNEL, SEGMENT_CHANNEL_COUNT, SEGMENT_DUTY_OFFSET, SEGMENT_GAIN_OFFSET,
	SEGMENT_MAX_DUTY, SEGMENT_MAX_GAIN, SEGMENT_DEEP_DIMMING, SEGMENT_GAIN_STEP, SEGMENT_SIZE
};
enum { MAX_SEGMENT_CHANNELS = 24, LEAST_DUTY = 8, FINE_DUTY = 64 };
// The sign bit of a share.
#define MAY_GO_OUT INT32_MIN

ALWAYS_INLINE bool isValidRange(const int32_t *row, int32_t channelCount)
{
	return (uint32_t)row[SEGMENT_CHANNEL_COUNT] <= MAX_SEGMENT_CHANNELS
		&& within(row[SEGMENT_FIRST_CHANNEL], row[SEGMENT_CHANNEL_COUNT], channelCount);
}

ALWAYS_INLINE bool isValidSegment(const int32_t *row, int32_t channelCount)
{
	return isValidRange(row, channelCount)
		&& (uint32_t)row[SEGMENT_MAX_DUTY] - 1 < 255 && (uint32_t)row[SEGMENT_MAX_GAIN] <= 255;
}

// The arguments that are the same for every run.
typedef struct { const int32_t *curve; int32_t master; } Dimming;

// Any LED. `shares` and `levels` point as far on as it lies in its run.
NOINLINE void curveLed(int32_t *shares, const uint16_t *levels, const Run *run, const Dimming *dimming)
{
	const int32_t *curve = dimming->curve;
	int32_t own[WIDEST_LED], parts[WIDEST_LED], width = run->width, master = dimming->master, largestPart = 0;
	int32_t top = gatherLevels(own, levels, run), topShare = dimmedShare(curve, top, master);
	bool isUndimmed = width == 1 || (width >= RGB_WIDTH && top == FULL && master == ONE);
	bool isByChannel = isUndimmed || isStraight(curve);
	uint32_t reciprocal = isUndimmed || top == 0 ? 0 : reciprocalOf(top);
	for (int32_t i = 0; i < width; i++) {
		parts[i] = isUndimmed ? 0 : partOfTop(curve, own[i], top, reciprocal, width, run->balances[i]);
		largestPart = most(largestPart, parts[i]);
	}
	for (int32_t i = 0; i < width; i++) {
		uint32_t level = own[i], balance = run->balances[i];
		int32_t share = 0;
		if (level != 0 && balance != 0 && topShare != 0) {
			share = isByChannel ? dimmedShare(curve, (level * balance + FULL) >> 16, master) : partOfShare(topShare, parts[i]);
			share = parts[i] < largestPart >> 1 ? share | MAY_GO_OUT : share ? share : 1;
		}
		shares[run->channels[i]] = share;
	}
}

// The loops from here to curveRun give what curveLed would, for the usual runs, in far fewer cycles. They rely on the
// curve rising from 0 to WHOLE.

NOINLINE void curvePlain(int32_t *shares, const uint16_t *levels, const uint16_t *end, const Dimming *dimming)
{
	const Dimming own = *dimming;
	if (own.master == ONE)
		do
			*shares++ = dimmedShare(own.curve, *levels++, ONE);
		while (levels != end);
	else
		do
			*shares++ = dimmedShare(own.curve, *levels++, own.master);
		while (levels != end);
}

ALWAYS_INLINE int32_t undimmedShare(const int32_t *curve, uint32_t level)
{
	return level == 0 ? 0 : (level + 1) >> 16 ? WHOLE : dimmedShare(curve, level, ONE);
}

// The share of a channel that is not its LED's top one.
ALWAYS_INLINE int32_t lesserShare(const int32_t *curve, uint32_t level, uint32_t reciprocal, int32_t topShare)
{
	if (RARELY(level == 0))
		return 0;
	int32_t part = shareAtPosition(curve, level * reciprocal >> 15), share = partOfShare(topShare, part);
	return part >> 19 == 0 ? share | MAY_GO_OUT : RARELY(share == 0) ? 1 : share;
}

ALWAYS_INLINE int32_t topOfRgb(const uint16_t *levels) { return most(levels[0], most(levels[1], levels[2])); }

// This and curveDimmedRgb take LEDs on adjacent channels for as long as they are of their kind, and return where they
// stopped. Each has a Cortex-M0+'s few registers to itself.
NOINLINE const uint16_t *curveUndimmedRgb(int32_t *shares, const uint16_t *levels, const uint16_t *end, const int32_t *curve)
{
	for (; levels != end; levels += RGB_WIDTH, shares += RGB_WIDTH) {
		if (!(((levels[0] + 1) | (levels[1] + 1) | (levels[2] + 1)) >> 16))
			break;
		shares[0] = undimmedShare(curve, levels[0]);
		shares[1] = undimmedShare(curve, levels[1]);
		shares[2] = undimmedShare(curve, levels[2]);
	}
	return levels;
}

// The master is not 0.
NOINLINE const uint16_t *curveDimmedRgb(int32_t *shares, const uint16_t *levels, const uint16_t *end, const Dimming *dimming)
{
	const int32_t *curve = dimming->curve;
	for (; levels != end; levels += RGB_WIDTH, shares += RGB_WIDTH) {
		uint32_t top = topOfRgb(levels), dimmed = (top * dimming->master + ONE - 1) >> 15;
		if (RARELY(top == 0)) {
			shares[0] = shares[1] = shares[2] = 0;
			continue;
		}
		if (RARELY((dimmed + 1) >> 16))
			break;
		int32_t topShare = dimmedShare(curve, dimmed, ONE);
		uint32_t reciprocal = reciprocalOf(top);
		shares[0] = levels[0] == top ? topShare : lesserShare(curve, levels[0], reciprocal, topShare);
		shares[1] = levels[1] == top ? topShare : lesserShare(curve, levels[1], reciprocal, topShare);
		shares[2] = levels[2] == top ? topShare : lesserShare(curve, levels[2], reciprocal, topShare);
	}
	return levels;
}

static void curveRgb(int32_t *shares, const uint16_t *levels, const uint16_t *end, const Dimming *dimming)
{
	for (const uint16_t *at = levels; at != end;) {
		at = curveDimmedRgb(shares + (at - levels), at, end, dimming);
		at = curveUndimmedRgb(shares + (at - levels), at, end, dimming->curve);
	}
}

static void curveRun(int32_t *shares, const uint16_t *levels, const Run *run, const Dimming *dimming)
{
	int32_t first = run->channels[0], length = run->width * run->ledCount;
	bool isAdjacentRgb = run->width == RGB_WIDTH && run->channels[1] == first + 1 && run->channels[2] == first + 2;
	if (run->width == 1 && run->balances[0] == FULL)
		curvePlain(shares + first, levels + first, levels + first + length, dimming);
	else if (isAdjacentRgb && (run->balances[0] & run->balances[1] & run->balances[2]) == FULL
		&& dimming->master != 0 && !isStraight(dimming->curve))
		curveRgb(shares + first, levels + first, levels + first + length, dimming);
	else
		for (int32_t offset = 0; offset < length; offset += run->width)
			curveLed(shares + offset, levels + offset, run, dimming);
}

// The flags add up in the sign bit alone, so they can be taken off the sum.
ALWAYS_INLINE int32_t sumShares(const int32_t *shares, int32_t count)
{
	const uint32_t *at = (const uint32_t *)shares, *end = at + count;
	uint32_t sum = 0;
	for (const uint32_t *endOfEights = at + (count & ~7); at != endOfEights; at += 8)
		sum += at[0] + at[1] + at[2] + at[3] + at[4] + at[5] + at[6] + at[7];
	while (at != end)
		sum += *at++;
	return sum & INT32_MAX;
}

int32_t glowbus_apply_curve(
	Int32s shares, Uint16s levels, Uint16s runs, Int32s curve, int32_t master, Int32s segments, int32_t segmentCount)
{
	int32_t runCount = glowbus_check_runs(runs, least(shares.length, levels.length));
	if (runCount == REFUSED || curve.length < CURVE_SIZE || (uint32_t)master > ONE
		|| (uint32_t)segmentCount > (uint32_t)segments.length / SEGMENT_SIZE)
		return REFUSED;
	const Dimming dimming = { curve.at, master };
	for (const Run *run = (const Run *)runs.at; runCount-- > 0; run++)
		curveRun(shares.at, levels.at, run, &dimming);

	int32_t microamps = 0;
	for (const int32_t *row = segments.at; segmentCount-- > 0; row += SEGMENT_SIZE) {
		if (!isValidRange(row, shares.length))
			return REFUSED;
		int32_t sum = sumShares(shares.at + row[SEGMENT_FIRST_CHANNEL], row[SEGMENT_CHANNEL_COUNT]);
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
	int32_t count, maxDuty, maxGain, scale, faintDuty, goesOutBelow;
} SegmentJob;

// The duty of a share that is too small to give light.
ALWAYS_INLINE int32_t faintDutyOf(int32_t asked, int32_t duty, const SegmentJob *job)
{
	return asked == 0 || (asked < 0 && duty < job->goesOutBelow) ? 0 : job->faintDuty;
}

// The first shift drops the flag. A multiplication by ONE costs less than a loop of its own would.
ALWAYS_INLINE uint32_t scaledDuty(uint32_t share, uint32_t scale) { return (((share << 1 >> 5) * scale >> 22) + 1) >> 1; }

// This and writeDeep return the sum of duty × gain. The count is not 0.
NOINLINE int32_t writeByDuty(const SegmentJob *job)
{
	// The compiler can keep local copies in registers, because the writes of bytes cannot change them.
	uint8_t *duties = job->duties, *gains = job->gains;
	const int32_t *share = job->shares + job->count;
	const uint32_t scale = job->scale, gain = job->maxGain, maxDuty = job->maxDuty;
	uint32_t sum = 0;
	int32_t i = job->count - 1;
	do {
		uint32_t duty = scaledDuty(*--share, scale);
		if (RARELY(duty > maxDuty))
			duty = maxDuty;
		if (RARELY(duty < LEAST_DUTY) && (duty = faintDutyOf(*share, duty, job)) == 0) {
			duties[i] = 0;
			continue;
		}
		duties[i] = duty;
		gains[i] = gain;
		sum += duty;
	} while (--i >= 0);
	return sum * gain;
}

NOINLINE int32_t writeDeep(const SegmentJob *job)
{
	const SegmentJob own = *job;
	int32_t sum = 0;
	for (int32_t i = own.count; i-- > 0;) {
		int32_t share = own.shares[i] & INT32_MAX;
		if (own.scale < ONE)
			share = times(share >> 4, own.scale) >> 11;
		int32_t gain = own.maxGain, duty = plus(share, 0x800) >> 12;
		if (duty > own.maxDuty)
			duty = own.maxDuty;
		else if (share < FINE_DUTY << 12) {
			int32_t setting = deepGainAndDuty(share, own.maxGain, own.maxDuty);
			gain = setting >> 8;
			duty = setting & 0xff;
		}
		if (duty < LEAST_DUTY && (duty = faintDutyOf(own.shares[i], duty, job)) == 0) {
			own.duties[i] = 0;
			continue;
		}
		own.duties[i] = duty;
		own.gains[i] = gain;
		sum += duty * gain;
	}
	return sum;
}

int32_t glowbus_write_duty_and_gain(
	Bytes registers, Int32s shares, Int32s segments, int32_t from, int32_t to, int32_t scale, int32_t faintDuty)
{
	if (from < 0 || to > segments.length / SEGMENT_SIZE || (uint32_t)scale > ONE || (uint32_t)faintDuty > 255)
		return REFUSED;
	int32_t microamps = 0;
	SegmentJob job;
	job.scale = scale, job.faintDuty = faintDuty;
	for (; from < to; from++) {
		const int32_t *row = segments.at + from * SEGMENT_SIZE;
		int32_t count = row[SEGMENT_CHANNEL_COUNT];
		if (!isValidSegment(row, shares.length) || !within(row[SEGMENT_DUTY_OFFSET], count, registers.length)
			|| !within(row[SEGMENT_GAIN_OFFSET], count, registers.length))
			return REFUSED;
		job.duties = registers.at + row[SEGMENT_DUTY_OFFSET];
		job.gains = registers.at + row[SEGMENT_GAIN_OFFSET];
		job.shares = shares.at + row[SEGMENT_FIRST_CHANNEL];
		job.count = count;
		job.maxDuty = row[SEGMENT_MAX_DUTY];
		job.maxGain = row[SEGMENT_MAX_GAIN];
		job.goesOutBelow = row[SEGMENT_GAIN_STEP] == 0 ? 0 : LEAST_DUTY >> 1;
		int32_t sum = count == 0 ? 0 : row[SEGMENT_DEEP_DIMMING] ? writeDeep(&job) : writeByDuty(&job);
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
