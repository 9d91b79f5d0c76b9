// Read before the busiest files of XS (optimize.mk), to make three of their commonest calls cheaper.
#include <stddef.h>
#include <stdint.h>

// GCC copies and clears slots by calling these, since slots are aligned to 8 bytes.
void *memcpy(void *restrict to, const void *restrict from, size_t size) __asm__("glowbus_copy_slots");
void *memset(void *to, int value, size_t size) __asm__("glowbus_clear_slots");

// XS reads each byte of a string through this, for processors that can only read flash by the word.
extern inline __attribute__((gnu_inline, always_inline)) uint8_t espRead8(const void *address)
{
	return *(const uint8_t *)address;
}
