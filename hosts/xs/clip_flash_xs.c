// Binds a board's flash for clips to XS, and keeps every write within that region.
#include "clip_flash.h"

#include "xsmc.h"
#include "xsHost.h"

static const uint8_t *region;
static uint32_t regionSize;

void xs_glowbus_clip_flash_map(xsMachine *the)
{
	if (!region)
		region = glowbus_clip_flash_map(&regionSize);
	if (!region) {
		regionSize = 0;
		xsmcSetArrayBuffer(xsResult, NULL, 0);
		return;
	}
	xsResult = xsNewHostObject(NULL);
	xsmcSetHostBuffer(xsResult, (void *)region, regionSize);
	xsmcPetrifyHostBuffer(xsResult);
}

static uint32_t alignedOffset(xsMachine *the, uint32_t unit)
{
	uint32_t offset = xsmcToInteger(xsArg(0));
	if (offset >= regionSize || offset % unit != 0)
		xsRangeError("not a part of the flash for clips");
	return offset;
}

void xs_glowbus_clip_flash_erase(xsMachine *the)
{
	if (!glowbus_clip_flash_erase(alignedOffset(the, CLIP_SECTOR_BYTES)))
		xsUnknownError("the flash cannot be erased");
}

void xs_glowbus_clip_flash_program(xsMachine *the)
{
	uint32_t offset = alignedOffset(the, CLIP_PAGE_BYTES);
	// Flash cannot be read while it is programmed, and the bytes may lie there.
	uint8_t page[CLIP_PAGE_BYTES];
	void *bytes;
	xsUnsignedValue count;

	xsmcGetBufferReadable(xsArg(1), &bytes, &count);
	if (count > sizeof(page))
		xsRangeError("more than a page");
	c_memcpy(page, bytes, count);
	if (!glowbus_clip_flash_program(offset, page, count))
		xsUnknownError("the flash cannot be programmed");
}
