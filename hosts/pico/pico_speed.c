// The memcpy and memset of XS, which handles a slot or a few for each call and return. See pico_speed.h.
#include <stdint.h>
#include <string.h>

typedef struct __attribute__((may_alias)) { uint32_t words[4]; } Slot;

void *glowbus_copy_slots(void *to, const void *from, size_t size)
{
	if (size != sizeof(Slot) || ((uintptr_t)to | (uintptr_t)from) % 4)
		return memcpy(to, from, size);
	*(Slot *)to = *(const Slot *)from;
	return to;
}

void *glowbus_clear_slots(void *to, int value, size_t size)
{
	if (value || size % sizeof(Slot) || (uintptr_t)to % 4)
		return memset(to, value, size);
	// Volatile, or GCC would turn the loop back into a call.
	for (volatile Slot *at = to; size; size -= sizeof(Slot), at++)
		at->words[0] = 0, at->words[1] = 0, at->words[2] = 0, at->words[3] = 0;
	return to;
}
