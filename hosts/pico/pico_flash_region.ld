/* The RP2350's linker script includes a file of this name, which only a CMake build of the Pico SDK would write.
   The image must end before the store, which starts 1760 KB into flash. */
FLASH(rx) : ORIGIN = 0x10000000, LENGTH = 1760k
