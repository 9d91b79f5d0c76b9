// The XS interpreter's memcpy: it copies a slot for each call, return and use of `this`. See pico_slots.h.
#include <stdint.h>
#include <string.h>

typedef struct __attribute__((may_alias)) { uint32_t words[4]; } Slot;

void *glowbus_copy_slots(void *to, const void *from, size_t size)
{
	if (size != sizeof(Slot) || ((uintptr_t)to | (uintptr_t)from) << 30)
		return memcpy(to, from, size);
	*(Slot *)to = *(const Slot *)from;
	return to;
}
