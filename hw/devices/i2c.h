/* One chip on an I2C bus, through Linux's i2c-dev. */
#pragma once

#include <stdint.h>

#include "core/error.h"

struct i2c_chip {
    int fd; /* -1 while the bus is not open */
    int address;
    bool is_smbus; /* the adapter can send no more than two bytes at a time */
};

/* Opens the bus, and claims the address. Call i2c_close() even if this fails. */
bool i2c_open(struct i2c_chip *chip, const char *path, int address, struct error *error);

/* Turns to another address. Fails with errno set if a kernel driver or another vfdd has that one. */
bool i2c_claim(struct i2c_chip *chip, int address);

/* One transaction, which blocks. Returns 0 or an errno value. */
int i2c_write(const struct i2c_chip *chip, const uint8_t *bytes, int size);

/* Whether such a value may mean that no chip has acknowledged. Adapters differ in which they give. */
bool i2c_is_unanswered(int failure);

void i2c_close(struct i2c_chip *chip);
