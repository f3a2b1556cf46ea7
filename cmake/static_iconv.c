/* A static glibc's iconv would load modules of the box's own glibc, which can crash ours. So the static programs have
 * only the character sets that are built in, and the linker sends their call of iconv_open() here. */
#include <errno.h>
#include <iconv.h>
#include <stdint.h>

iconv_t refuse_iconv_open(const char *to, const char *from) __asm__("__wrap_iconv_open");

iconv_t refuse_iconv_open(const char *to, const char *from) {
    (void)to;
    (void)from;
    errno = EINVAL;
    return (iconv_t)(intptr_t)-1; /* NOLINT(performance-no-int-to-ptr): this is how it fails */
}
