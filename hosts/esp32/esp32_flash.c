// Writing to flash, and the partition that holds clips.
#include "clip_flash.h"
#include "esp32_sender.h"

#include "esp_partition.h"

static const esp_partition_t *clips;

// No task runs while flash is written, so a sender would stand still in the middle of a transfer until it timed
// out. The manifest has the SDK's file system call these two in place of the ESP-IDF's.
esp_err_t glowbus_partition_erase(const esp_partition_t *partition, size_t offset, size_t count)
{
	glowbus_finish_senders();
	return esp_partition_erase_range(partition, offset, count);
}

esp_err_t glowbus_partition_write(const esp_partition_t *partition, size_t offset, const void *bytes, size_t count)
{
	glowbus_finish_senders();
	return esp_partition_write(partition, offset, bytes, count);
}

// The ESP-IDF flushes the cache after each write to a mapped page. An app's own table may lack the partition.
const uint8_t *glowbus_clip_flash_map(uint32_t *size)
{
	const void *start;
	esp_partition_mmap_handle_t mapping;

	*size = 0;
	clips = esp_partition_find_first(ESP_PARTITION_TYPE_DATA, ESP_PARTITION_SUBTYPE_ANY, "clips");
	if (!clips || esp_partition_mmap(clips, 0, clips->size, ESP_PARTITION_MMAP_DATA, &start, &mapping) != ESP_OK)
		return NULL;
	*size = clips->size;
	return start;
}

bool glowbus_clip_flash_erase(uint32_t offset)
{
	return clips && glowbus_partition_erase(clips, offset, CLIP_SECTOR_BYTES) == ESP_OK;
}

bool glowbus_clip_flash_program(uint32_t offset, const uint8_t *bytes, uint32_t count)
{
	return clips && glowbus_partition_write(clips, offset, bytes, count) == ESP_OK;
}
