# Read after the SDK's makefile, which compiles XS for size. The files that every line of JavaScript runs through
# are compiled for speed.
OWN_MAKEFILE := $(abspath $(lastword $(MAKEFILE_LIST)))
SPEED_HEADER := $(dir $(OWN_MAKEFILE))pico_speed.h
XS_HOT = $(foreach name,Run Type Property API Memory Array String Common,$(LIB_DIR)/xs$(name).c.o)

$(XS_HOT): C_DEFINES += -O2 -include $(SPEED_HEADER)
$(XS_HOT): $(OWN_MAKEFILE) $(SPEED_HEADER)

# The link fails if the image, with the clips that are built into it, would reach the saved show.
LDFLAGS += $(dir $(OWN_MAKEFILE))pico_store.ld
