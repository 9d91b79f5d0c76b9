// What the blocking I2C transfers and the background sender need from each other.
#ifndef GLOWBUS_PICO_I2C_H
#define GLOWBUS_PICO_I2C_H

#include "hardware/i2c.h"

// The flags of IC_RAW_INTR_STAT, which are also the bits of IC_INTR_MASK.
#define ABORTED I2C_IC_RAW_INTR_STAT_TX_ABRT_BITS
#define TX_EMPTY I2C_IC_RAW_INTR_STAT_TX_EMPTY_BITS
#define STOPPED I2C_IC_RAW_INTR_STAT_STOP_DET_BITS

#define FIFO_DEPTH 16

// Sets the clock of a controller that is disabled.
void glowbus_i2c_set_timing(i2c_hw_t *hw, uint hz);

// Resets the controller, and sets it up for blocking transfers at that rate.
void glowbus_i2c_configure(i2c_inst_t *i2c, uint hz);

// The rate that the controller is set to, or 0 if it is off.
uint glowbus_i2c_hz(i2c_inst_t *i2c);

// Ends the open transfer with a STOP, drops what is queued, and leaves the controller as `configure` does.
void glowbus_i2c_abort(i2c_inst_t *i2c);

// Waits for the controller's batch, if it has one, and gives the controller back as the SDK last left it.
void glowbus_i2c_end_background(i2c_inst_t *i2c);

#endif
