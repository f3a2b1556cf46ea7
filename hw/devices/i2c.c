#include "hw/devices/i2c.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "hw/devices/device.h"

/* Linux has had this since 3.15. */
#ifndef F_OFD_SETLK
#define F_OFD_SETLK 37
#endif

static const struct device_kind i2c_bus = {
    "an I2C bus", "enable I2C (dtparam=i2c_arm=on on a Raspberry Pi), load the module i2c-dev, and check the path"};

/* Several panels can share a bus, so each locks only the byte of the device that has its address for an offset. A
 * kernel that has no such locks lets everyone in. */
static bool lock_address(int fd, int address, short type) {
    struct flock lock = {.l_type = type, .l_whence = SEEK_SET, .l_start = address, .l_len = 1};
    if (fcntl(fd, F_OFD_SETLK, &lock) == 0 || (errno != EAGAIN && errno != EACCES))
        return true;
    errno = EBUSY;
    return false;
}

bool i2c_claim(struct i2c_chip *chip, int address) {
    if (!lock_address(chip->fd, address, F_WRLCK) || ioctl(chip->fd, I2C_SLAVE, (unsigned long)address) < 0)
        return false;
    if (chip->address)
        lock_address(chip->fd, chip->address, F_UNLCK);
    chip->address = address;
    return true;
}

bool i2c_open(struct i2c_chip *chip, const char *path, int address, struct error *error) {
    *chip = (struct i2c_chip){.fd = open(path, O_RDWR | O_CLOEXEC | O_NOCTTY | O_NONBLOCK)};
    if (chip->fd < 0)
        return device_error(error, &i2c_bus, path, errno);
    if (!i2c_claim(chip, address)) {
        if (errno != EBUSY)
            return device_error(error, &i2c_bus, path, errno);
        return error_set_code(error, EBUSY,
                              "cannot use address 0x%02X on %s: another panel or a kernel driver has it; "
                              "stop that, or give another address=",
                              (unsigned)address, path);
    }
    unsigned long functions = I2C_FUNC_I2C;
    chip->is_smbus = ioctl(chip->fd, I2C_FUNCS, &functions) == 0 && !(functions & I2C_FUNC_I2C);
    return true;
}

/* SMBus calls one byte "send byte", and two "write byte". */
static int write_smbus(const struct i2c_chip *chip, const uint8_t *bytes, int size) {
    union i2c_smbus_data data = {.byte = bytes[size - 1]};
    struct i2c_smbus_ioctl_data request = {I2C_SMBUS_WRITE, bytes[0], size == 1 ? I2C_SMBUS_BYTE : I2C_SMBUS_BYTE_DATA,
                                           &data};
    return ioctl(chip->fd, I2C_SMBUS, &request) < 0 ? -1 : size;
}

int i2c_write(const struct i2c_chip *chip, const uint8_t *bytes, int size) {
    ssize_t sent = 0;
    do
        sent = chip->is_smbus ? write_smbus(chip, bytes, size) : write(chip->fd, bytes, (size_t)size);
    while (sent < 0 && errno == EINTR);
    if (sent < 0)
        return errno;
    return sent == size ? 0 : EIO;
}

bool i2c_is_unanswered(int failure) {
    return failure == ENXIO || failure == EREMOTEIO || failure == EIO;
}

void i2c_close(struct i2c_chip *chip) {
    if (chip->fd >= 0)
        close(chip->fd);
    chip->fd = -1;
}
