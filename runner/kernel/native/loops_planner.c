// The twin of drivers/shadow/planner.ts.
#include "loops.h"
#include "planner_layout.h"

#include <string.h>

enum { EVERY_CHANNEL = 0, FALLING_ONLY = 0x80, BURST_OVERHEAD = 2 };

typedef void Enqueue(uint8_t *row, int32_t first, uint32_t mask, int32_t all, int32_t flag);

ALWAYS_INLINE bool isWholeRows(Bytes table)
{
	return (uint32_t)table.length % ROW_SIZE == 0;
}

// Where the row's registers start, or REFUSED if they do not lie within buffers of that length.
ALWAYS_INLINE int32_t checkedBase(const uint8_t *row, int32_t length)
{
	int32_t base = row[BASE_LOW] | row[BASE_HIGH] << 8;
	return base + row[SIZE] <= length ? base : REFUSED;
}

// The duties come first, then the currents, then the two registers that set them all.
static bool isValidRow(const uint8_t *row)
{
	int32_t count = row[CHANNELS], gap = row[IREF] - row[PWM] - count;
	return count <= MAX_CHANNELS && (row[FLAGS] & ATOMIC ? gap == 0 : gap >= 0)
		&& row[IREF] + count <= row[PWM_ALL] && row[PWM_ALL] + 1 < row[SIZE];
}

// Empties the row's queue. Returns its base, SKIPPED if the chip takes no part, or REFUSED.
enum { SKIPPED = -2 };
ALWAYS_INLINE int32_t startRow(uint8_t *row, int32_t length)
{
	row[NEXT] = row[END] = 0;
	if (!(row[FLAGS] & ACTIVE))
		return SKIPPED;
	return isValidRow(row) ? checkedBase(row, length) : REFUSED;
}

NOINLINE uint32_t changedMask(const uint8_t *wanted, const uint8_t *held, int32_t count)
{
	uint32_t mask = 0;
	// Four at a time, since the test of a loop costs as much as its body here.
	for (; count >= 4; count -= 4) {
		const uint8_t *a = wanted + count - 4, *b = held + count - 4;
		mask <<= 4;
		if (a[3] != b[3]) mask += 8;
		if (a[2] != b[2]) mask += 4;
		if (a[1] != b[1]) mask += 2;
		if (a[0] != b[0]) mask += 1;
	}
	while (--count >= 0)
		mask += mask + (wanted[count] != held[count]);
	return mask;
}

static uint32_t fallingMask(const uint8_t *wanted, const uint8_t *held, uint32_t among)
{
	uint32_t mask = 0;
	for (uint32_t bit = 1; bit <= among; bit <<= 1)
		if (*wanted++ < *held++)
			mask |= bit;
	return mask & among;
}

static uint32_t clampToLimit(uint8_t *wanted, const uint8_t *held, uint32_t mask, int32_t most)
{
	for (uint32_t bit = 1; bit <= mask; bit <<= 1, wanted++, held++) {
		if (*wanted <= most || !(mask & bit))
			continue;
		*wanted = most;
		if (*held == most)
			mask &= ~bit;
	}
	return mask;
}

static bool isUniform(const uint8_t *wanted, int32_t count, uint32_t mask)
{
	if ((mask & (mask - 1)) == 0)
		return false;
	while (--count > 0)
		if (wanted[count] != wanted[0])
			return false;
	return true;
}

// `wanted` and `held` are the chip's own. Returns whether duties and currents both change.
static bool planChip(uint8_t *wanted, const uint8_t *held, uint8_t *row, Enqueue *enqueue)
{
	int32_t count = row[CHANNELS], pwm = row[PWM], iref = row[IREF];
	uint32_t duties = changedMask(wanted + pwm, held + pwm, count);
	uint32_t currents = clampToLimit(wanted + iref, held + iref, changedMask(wanted + iref, held + iref, count), row[LIMIT]);
	int32_t pwmAll = isUniform(wanted + pwm, count, duties) ? row[PWM_ALL] : 0;
	int32_t irefAll = isUniform(wanted + iref, count, currents) ? row[PWM_ALL] + 1 : 0;

	uint32_t both = duties & currents, laterDuties = 0;
	uint32_t dutyFalls = both ? fallingMask(wanted + pwm, held + pwm, duties) : 0;
	uint32_t currentFalls = fallingMask(wanted + iref, held + iref, both);
	if ((currentFalls & ~dutyFalls) == 0) {
		if (duties)
			enqueue(row, pwm, duties, pwmAll, 0);
	}
	else if ((both & dutyFalls & ~currentFalls) == 0)
		laterDuties = duties;
	else {
		enqueue(row, pwm, dutyFalls, 0, FALLING_ONLY);
		laterDuties = duties & ~dutyFalls;
	}
	if (currents)
		enqueue(row, iref, currents, irefAll, 0);
	if (laterDuties)
		enqueue(row, pwm, laterDuties, pwmAll, 0);
	return duties && currents;
}

static void pushBurst(uint8_t *row, int32_t first, int32_t count)
{
	uint8_t *at = row + QUEUE + row[END];
	at[0] = first;
	at[1] = count;
	row[END] += 2;
}

static void enqueueBursts(uint8_t *row, int32_t first, uint32_t mask, int32_t all, int32_t flag)
{
	if (all)
		pushBurst(row, all, EVERY_CHANNEL);
	else
		while (mask) {
			for (; !(mask & 1); mask >>= 1)
				first++;
			int32_t count = 0;
			for (; (mask & 0xff) == 0xff; mask >>= 8)
				count += 8;
			for (; mask & ((2 << BURST_OVERHEAD) - 1); mask >>= 1)
				count++;
			pushBurst(row, first, count | flag);
			first += count;
		}
}

static void joinBursts(const uint8_t *wanted, const uint8_t *held, uint8_t *row)
{
	int32_t bytes = 0;
	for (int32_t at = 1; at < row[END]; at += 2) {
		int32_t count = row[QUEUE + at] & ~FALLING_ONLY;
		bytes += BURST_OVERHEAD + (count ? count : 1);
	}
	int32_t first = row[PWM], last = row[IREF] + row[CHANNELS] - 1;
	while (wanted[first] == held[first])
		first++;
	while (wanted[last] == held[last])
		last--;
	if (BURST_OVERHEAD + last - first + 1 > bytes)
		return;
	row[END] = 0;
	pushBurst(row, first, last - first + 1);
}

int32_t glowbus_plan_bursts(Bytes wanted, Bytes held, Bytes table)
{
	if (!isWholeRows(table))
		return REFUSED;
	for (uint8_t *row = table.at, *end = row + table.length; row != end; row += ROW_SIZE) {
		int32_t base = startRow(row, least(wanted.length, held.length));
		if (base == REFUSED)
			return REFUSED;
		if (base != SKIPPED && planChip(wanted.at + base, held.at + base, row, enqueueBursts) && row[FLAGS] & ATOMIC)
			joinBursts(wanted.at + base, held.at + base, row);
	}
	return 0;
}

static uint8_t recordAllChannels(const uint8_t *wanted, uint8_t *held, const uint8_t *row, int32_t all)
{
	int32_t at = row[all == row[PWM_ALL] ? PWM : IREF];
	memset(held + at, wanted[at], row[CHANNELS]);
	return wanted[at];
}

NOINLINE void recordAndCopy(const uint8_t *wanted, uint8_t *held, uint8_t *out, int32_t count)
{
	while (--count >= 0)
		out[count] = held[count] = wanted[count];
}

// Takes the row's next burst, and returns its length.
static int32_t takeBurst(const uint8_t *wanted, uint8_t *held, uint8_t *row, Bytes out)
{
	int32_t next = row[NEXT];
	if (next + 2 > least(row[END], QUEUE_SIZE))
		return REFUSED;
	int32_t first = row[QUEUE + next], entry = row[QUEUE + next + 1], count = entry & ~FALLING_ONLY;
	if (entry == EVERY_CHANNEL ? out.length < 2 || !isValidRow(row)
			: out.length <= count || first + count > row[SIZE])
		return REFUSED;
	row[NEXT] = next + 2;
	if (entry == EVERY_CHANNEL) {
		out.at[0] = first;
		out.at[1] = recordAllChannels(wanted, held, row, first);
		return 2;
	}
	out.at[0] = AUTO_INCREMENT | first;
	if (entry & FALLING_ONLY)
		for (int32_t i = 0; i < count; i++)
			out.at[1 + i] = held[first + i] = least(wanted[first + i], held[first + i]);
	else
		recordAndCopy(wanted + first, held + first, out.at + 1, count);
	return count + 1;
}

int32_t glowbus_next_burst(Bytes wanted, Bytes held, Bytes table, Bytes out, int32_t from)
{
	if (!isWholeRows(table) || from < 0)
		return REFUSED;
	for (int32_t chip = from, chips = (uint32_t)table.length / ROW_SIZE; chip < chips; chip++) {
		uint8_t *row = table.at + chip * ROW_SIZE;
		if (row[NEXT] >= row[END])
			continue;
		int32_t base = checkedBase(row, least(wanted.length, held.length));
		int32_t length = base == REFUSED ? REFUSED : takeBurst(wanted.at + base, held.at + base, row, out);
		return length == REFUSED ? REFUSED : (chip << 8) | length;
	}
	return 0;
}

static void enqueueRegisters(uint8_t *row, int32_t first, uint32_t mask, int32_t all, int32_t flag)
{
	(void)flag;
	uint8_t *at = row + QUEUE + row[END];
	if (all)
		*at++ = all;
	else
		for (; mask; mask >>= 1, first++)
			if (mask & 1)
				*at++ = first;
	row[END] = at - row - QUEUE;
}

NOINLINE void recordQueued(const uint8_t *wanted, uint8_t *held, const uint8_t *row)
{
	int32_t pwmAll = row[PWM_ALL];
	for (const uint8_t *at = row + QUEUE, *end = at + row[END]; at != end; at++)
		held[*at] = *at < pwmAll ? wanted[*at] : recordAllChannels(wanted, held, row, *at);
}

int32_t glowbus_plan_frames(Bytes wanted, Bytes held, Bytes table)
{
	if (!isWholeRows(table))
		return REFUSED;
	int32_t longest = 0;
	for (uint8_t *row = table.at, *end = row + table.length; row != end; row += ROW_SIZE) {
		int32_t base = startRow(row, least(wanted.length, held.length));
		if (base == REFUSED)
			return REFUSED;
		if (base == SKIPPED)
			continue;
		planChip(wanted.at + base, held.at + base, row, enqueueRegisters);
		recordQueued(wanted.at + base, held.at + base, row);
		if (row[END] > longest)
			longest = row[END];
	}
	return longest;
}

int32_t glowbus_next_frame(Bytes held, Bytes table, Bytes out)
{
	if (!isWholeRows(table) || (uint32_t)table.length / ROW_SIZE * 2 > (uint32_t)out.length)
		return REFUSED;
	uint8_t *word = out.at + out.length;
	for (uint8_t *row = table.at, *end = row + table.length; row != end; row += ROW_SIZE) {
		int32_t next = row[NEXT];
		word -= 2;
		if (next >= row[END]) {
			word[0] = word[1] = NO_OPERATION;
			continue;
		}
		if (next >= QUEUE_SIZE)
			return REFUSED;
		int32_t number = row[QUEUE + next], base = checkedBase(row, held.length);
		if (base == REFUSED || number >= row[SIZE])
			return REFUSED;
		row[NEXT] = next + 1;
		word[0] = number << 1;
		word[1] = held.at[base + number];
	}
	return 0;
}
