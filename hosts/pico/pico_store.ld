/* The saved show is stored from this address on. The flash for clips lies below it, and gives way to the image. */
ASSERT(__start_unused_space <= 0x101B8000, "the image is too large: it would overwrite the saved show")
