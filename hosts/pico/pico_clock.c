// Raises an RP2040 from the Pico SDK's default of 125 MHz to the 200 MHz that it supports at 1.15 V. The flash is
// read at half of that, and a Pico's W25Q16JV takes 133 MHz. An RP2350 starts at its highest rate already.
#include "hardware/clocks.h"
#include "hardware/timer.h"

#if PICO_RP2040

#include "hardware/vreg.h"

#define SYSTEM_HZ (200 * MHZ)
// The PLL's oscillator runs at this multiple of the system clock.
#define PLL_DIVIDER 6
// The Pico SDK allows the regulator as long to settle.
#define SETTLE_US 1000

// It runs before `main`, so no peripheral has yet worked out a rate from the old clock.
__attribute__((constructor)) static void raiseClock(void)
{
	vreg_set_voltage(VREG_VOLTAGE_1_15);
	busy_wait_us_32(SETTLE_US);
	set_sys_clock_pll(PLL_DIVIDER * SYSTEM_HZ, PLL_DIVIDER, 1);
	// That call has moved the SPI controllers to the USB's 48 MHz.
	clock_configure_undivided(clk_peri, 0, CLOCKS_CLK_PERI_CTRL_AUXSRC_VALUE_CLK_SYS, SYSTEM_HZ);
}

#endif
