# Read after the SDK's makefile, which compiles XS for size. On a Cortex-M0+ that turns each copy of a slot into
# a call to memcpy, so the files that every line of JavaScript runs through are compiled for speed.
XS_HOT = $(foreach name,Run Type Property API Memory Array Common,$(LIB_DIR)/xs$(name).c.o)

$(XS_HOT): C_DEFINES += -O2
$(XS_HOT): $(lastword $(MAKEFILE_LIST))
