// What a board supplies for the region of flash that holds clips. Offsets count from the region's start.
#ifndef GLOWBUS_CLIP_FLASH_H
#define GLOWBUS_CLIP_FLASH_H

#include <stdbool.h>
#include <stdint.h>

enum { CLIP_SECTOR_BYTES = 4096, CLIP_PAGE_BYTES = 256 };

// Where the region can be read, or NULL if there is none. It is called once, and shows what is written later.
const uint8_t *glowbus_clip_flash_map(uint32_t *size);

// Erases one sector.
bool glowbus_clip_flash_erase(uint32_t offset);

// Programs a page, or the start of one, from RAM.
bool glowbus_clip_flash_program(uint32_t offset, const uint8_t *bytes, uint32_t count);

#endif
