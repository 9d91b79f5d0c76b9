// Random bits from the ring oscillator, which drifts against the crystal and so differs at every start.
#include "pico_host.h"

#include "hardware/structs/rosc.h"
#include "hardware/timer.h"

// The data sheet warns that the bits are biased and follow each other, so many are folded into each one.
enum { SAMPLES = 128 };

void glowbus_entropy(xsMachine *the)
{
	uint32_t bits = time_us_32();

	for (int i = 0; i < SAMPLES; i++) {
		bits = (bits ^ (rosc_hw->randombit & 1)) * 0x9e3779b1u;
		bits ^= bits >> 15;
		busy_wait_us_32(1);
	}
	xsmcSetInteger(xsResult, bits >> 1);
}
