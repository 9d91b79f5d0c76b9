// Edges and analog inputs on a Pico. The chip latches each pin's edges in its INTR registers, whether they may
// interrupt or not (RP2040 data sheet 2.19.3), so the interrupt only has to wake the event loop.
#include "edges.h"
#include "pico_host.h"

#include "hardware/adc.h"
#include "hardware/gpio.h"
#include "hardware/irq.h"
#include "hardware/structs/io_bank0.h"

#define FIRST_ANALOG_PIN 26
// Each interrupt register has four bits for each of eight pins.
#define PINS_PER_REGISTER 8
#define REGISTER_COUNT 4
#define SHIFT_OF(pin) (4 * ((pin) % PINS_PER_REGISTER))
#define EDGE_BITS_OF(pin) ((uint32_t)(GPIO_IRQ_EDGE_RISE | GPIO_IRQ_EDGE_FALL) << SHIFT_OF(pin))

static uint32_t watchedBits[REGISTER_COUNT];

// It runs before the SDK's handler, which an app's pins may use, and which would clear the edges of ours.
static void onInterrupt(void)
{
	for (int i = 0; i < REGISTER_COUNT; i++) {
		uint32_t fired = io_bank0_hw->proc0_irq_ctrl.ints[i] & watchedBits[i];
		if (!fired)
			continue;
		// A pin's two edges are neighbouring bits, and both are disarmed.
		hw_clear_bits(&io_bank0_hw->proc0_irq_ctrl.inte[i], (fired | fired << 1 | fired >> 1) & watchedBits[i]);
		glowbus_edge_interrupted = true;
		glowbus_wake_event_loop();
	}
}

bool glowbus_edges_watch(int pin, bool watched)
{
	static bool installed;
	int i = pin / PINS_PER_REGISTER;

	if (!installed) {
		installed = true;
		irq_add_shared_handler(IO_IRQ_BANK0, onInterrupt, PICO_SHARED_IRQ_HANDLER_HIGHEST_ORDER_PRIORITY);
		irq_set_enabled(IO_IRQ_BANK0, true);
	}
	if (watched) {
		watchedBits[i] |= EDGE_BITS_OF(pin);
		glowbus_edges_take(pin);
	}
	else {
		hw_clear_bits(&io_bank0_hw->proc0_irq_ctrl.inte[i], EDGE_BITS_OF(pin));
		watchedBits[i] &= ~EDGE_BITS_OF(pin);
	}
	return true;
}

int glowbus_edges_take(int pin)
{
	int i = pin / PINS_PER_REGISTER;
	uint32_t latched = io_bank0_hw->intr[i] & EDGE_BITS_OF(pin);

	io_bank0_hw->intr[i] = latched;
	hw_set_bits(&io_bank0_hw->proc0_irq_ctrl.inte[i], EDGE_BITS_OF(pin));
	latched >>= SHIFT_OF(pin);
	return (latched & GPIO_IRQ_EDGE_RISE ? GLOWBUS_EDGE_ROSE : 0) | (latched & GPIO_IRQ_EDGE_FALL ? GLOWBUS_EDGE_FELL : 0);
}

void glowbus_select_analog_pin(xsMachine *the)
{
	adc_select_input(xsmcToInteger(xsArg(0)) - FIRST_ANALOG_PIN);
}
