// Works out the I2C controller's counts from a rate (RP2040 data sheet, 4.3.14). The Pico SDK's own filter spikes of
// only 32 ns at 1 MHz, and leave out the cycles that the controller adds. Here a clock period is never shorter than
// 1 / hz, and the time that SCL takes to rise adds to it.
#include "pico_i2c.h"

#include "hardware/clocks.h"

#define STANDARD_MODE_HZ 100000
// Inputs must ignore spikes of up to 50 ns (I2C specification UM10204, tSP), which is one period of this rate.
#define SPIKE_HZ 20000000
// The controller keeps SCL high and low for this many cycles more than its registers say.
#define EXTRA_HIGH_CYCLES 7
#define EXTRA_LOW_CYCLES 1

// The cycles of the system clock in one period of that rate, rounded up.
static uint cyclesOfPeriod(uint hz)
{
	return (clock_get_hz(clk_sys) + hz - 1) / hz;
}

void glowbus_i2c_set_timing(i2c_hw_t *hw, uint hz)
{
	uint periodCycles = cyclesOfPeriod(hz);
	uint spikeCycles = cyclesOfPeriod(SPIKE_HZ);
	// These shares leave SCL low and high for as long as each mode demands, even after its slowest falling edge.
	uint lowPercent = hz > STANDARD_MODE_HZ ? 64 : 55;
	uint lowCycles = periodCycles * lowPercent / 100;
	uint highCycles = periodCycles - lowCycles;

	hw->fs_spklen = spikeCycles;
	hw->fs_scl_lcnt = lowCycles - EXTRA_LOW_CYCLES;
	hw->fs_scl_hcnt = highCycles - spikeCycles - EXTRA_HIGH_CYCLES;
}
