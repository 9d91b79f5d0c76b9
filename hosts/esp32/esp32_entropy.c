// Random bits from the chip's generator, which the boot loader has seeded with noise.
#include "xsmc.h"
#include "xsHost.h"

#include "esp_random.h"

void glowbus_entropy(xsMachine *the)
{
	xsmcSetInteger(xsResult, esp_random() >> 1);
}
