// For the XS interpreter alone (optimize.mk). GCC copies a slot by calling memcpy, as it is aligned to 8 bytes.
#include <stddef.h>

void *memcpy(void *restrict to, const void *restrict from, size_t size) __asm__("glowbus_copy_slots");
