// The Pico's flash for clips.
#include "clip_flash.h"
#include "xsHost.h"

// The region ends where the store of the saved show starts. cli/boards/pico.ts has its size too.
#define REGION_END (XIP_BASE + 0x1B8000)
#define REGION_BYTES (256 * 1024)

// The SDK's linker script puts this after the image.
extern const uint8_t __start_unused_space[];

// An image that has clips built in, or a large app, reaches into the region. Clips get the sectors that it leaves.
static uintptr_t regionStart(void)
{
	uintptr_t afterImage = ((uintptr_t)__start_unused_space + CLIP_SECTOR_BYTES - 1) & -(uintptr_t)CLIP_SECTOR_BYTES;
	return MAX(afterImage, REGION_END - REGION_BYTES);
}

const uint8_t *glowbus_clip_flash_map(uint32_t *size)
{
	*size = regionStart() < REGION_END ? REGION_END - regionStart() : 0;
	return (const uint8_t *)regionStart();
}

bool glowbus_clip_flash_erase(uint32_t offset)
{
	return modSPIErase(regionStart() - XIP_BASE + offset, CLIP_SECTOR_BYTES);
}

bool glowbus_clip_flash_program(uint32_t offset, const uint8_t *bytes, uint32_t count)
{
	return modSPIWrite(regionStart() - XIP_BASE + offset, count, bytes);
}
