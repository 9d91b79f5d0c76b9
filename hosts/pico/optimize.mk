# Read after the SDK's makefile, which compiles XS for size. The files that every line of JavaScript runs through
# are compiled for speed.
OWN_MAKEFILE := $(abspath $(lastword $(MAKEFILE_LIST)))
XS_HOT = $(foreach name,Run Type Property API Memory Array Common,$(LIB_DIR)/xs$(name).c.o)

$(XS_HOT): C_DEFINES += -O2
$(XS_HOT): $(OWN_MAKEFILE)
$(LIB_DIR)/xsRun.c.o: C_DEFINES += -include $(dir $(OWN_MAKEFILE))pico_slots.h
