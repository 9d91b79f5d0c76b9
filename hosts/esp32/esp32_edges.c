// Latches the edges of input pins by interrupt, as hosts/xs/edges.h asks.
#include "edges.h"
#include "xsHost.h"

#include "driver/gpio.h"

// The SDK's main.c has this.
extern xsMachine *gThe;

typedef struct {
	bool isWatched;
	// The pin's level when its interrupt was last switched on.
	bool wasHigh;
	volatile bool hasMoved;
} Latch;

static Latch latches[GPIO_NUM_MAX];
// Whether the event loop has a message waiting. One is enough for any number of pins.
static volatile bool announced;

// On an ESP32 these pins read low for 80 ns whenever the ADC is switched on, which would look like a press.
static bool hasFalseEdges(int pin)
{
#if CONFIG_IDF_TARGET_ESP32
	return pin == 36 || pin == 39;
#else
	return false;
#endif
}

static void deliver(void *the, void *refcon, uint8_t *message, uint16_t length)
{
	announced = false;
	glowbus_edges_deliver(the);
}

// It waits while flash is written, but the controller keeps the edge until then.
static void onEdge(void *argument)
{
	int pin = (intptr_t)argument;

	gpio_intr_disable(pin);
	latches[pin].hasMoved = true;
	glowbus_edge_interrupted = true;
	if (announced)
		return;
	announced = true;
	if (modMessagePostToMachineFromISR(gThe, deliver, NULL))
		announced = false;
	portYIELD_FROM_ISR();
}

static void arm(int pin, bool isHigh)
{
	latches[pin].wasHigh = isHigh;
	latches[pin].hasMoved = false;
	gpio_intr_enable(pin);
	// Switching the interrupt on forgets an edge that has come since the level was read.
	if (gpio_get_level(pin) != isHigh)
		latches[pin].hasMoved = true;
}

bool glowbus_edges_watch(int pin, bool watched)
{
	if (!GPIO_IS_VALID_GPIO(pin) || hasFalseEdges(pin))
		return false;
	if (latches[pin].isWatched == watched)
		return true;
	if (!watched) {
		gpio_isr_handler_remove(pin);
		gpio_set_intr_type(pin, GPIO_INTR_DISABLE);
		latches[pin] = (Latch){ 0 };
		return true;
	}
	// This fails harmlessly if an app's own pin has had the service installed.
	gpio_install_isr_service(0);
	if (gpio_isr_handler_add(pin, onEdge, (void *)(intptr_t)pin) != ESP_OK)
		return false;
	latches[pin].isWatched = true;
	gpio_set_intr_type(pin, GPIO_INTR_ANYEDGE);
	arm(pin, gpio_get_level(pin));
	return true;
}

// The controller does not tell which way a pin went. One that has moved and is back where it was has gone both ways.
int glowbus_edges_take(int pin)
{
	if (!GPIO_IS_VALID_GPIO(pin) || !latches[pin].hasMoved)
		return 0;
	bool wasHigh = latches[pin].wasHigh, isHigh = gpio_get_level(pin);

	arm(pin, isHigh);
	if (isHigh == wasHigh)
		return GLOWBUS_EDGE_ROSE | GLOWBUS_EDGE_FELL;
	return isHigh ? GLOWBUS_EDGE_ROSE : GLOWBUS_EDGE_FELL;
}
