#include "tools/vfdctl/input.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "core/text.h"

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

bool input_read(struct input *input, struct error *error) {
    if (input->chunk_used < input->chunk_size)
        return true;
    ssize_t size = read(STDIN_FILENO, input->chunk, sizeof input->chunk);
    if (size < 0 && (errno == EAGAIN || errno == EINTR))
        return true;
    input->chunk_used = 0;
    input->chunk_size = (size_t)MAX(size, 0);
    input->is_last_chunk = size <= 0;
    if (size < 0)
        return error_set(error, "cannot read the input: %s", strerror(errno));
    return true;
}

/* Returns true if the byte completes a line. A line ends with an LF, a CR or both. One that is too long is complete as
 * soon as that is known, since it may never end. */
static bool add_byte(struct input *input, char byte) {
    bool is_second_of_pair = byte == '\n' && input->follows_cr;
    bool ends_line = byte == '\n' || byte == '\r';
    input->follows_cr = byte == '\r';
    if (is_second_of_pair)
        return false;
    if (input->is_too_long) {
        input->is_too_long = !ends_line;
        return false;
    }
    if (ends_line)
        return true;
    if (input->line_size == INPUT_LINE_MAX) {
        input->is_too_long = true;
        return true;
    }
    input->line[input->line_size++] = byte;
    return false;
}

bool input_find_line(struct input *input) {
    if (input->is_line_found)
        input->line_size = 0;
    input->is_line_found = false;
    while (!input->is_line_found && input->chunk_used < input->chunk_size)
        input->is_line_found = add_byte(input, input->chunk[input->chunk_used++]);
    if (input->is_last_chunk) { /* It is empty, and the last line needs no line end. */
        input->is_line_found = input->line_size > 0;
        input->has_ended = true;
    }
    if (input->is_line_found)
        input->line_number++;
    return input->is_line_found;
}

/* Takes off what the writer cannot see. A byte-order mark may start any line, since files get joined, and a blank at
 * the end would turn a number into text. */
static char *trim(char *text) {
    while (!strncmp(text, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)))
        text += strlen(BYTE_ORDER_MARK);
    return text_trim_end(text);
}

const char *input_line(struct input *input, struct error *error) {
    if (input->is_too_long) {
        error_set(error, "longer than the limit of %d KiB", INPUT_LINE_MAX >> 10);
        return NULL;
    }
    input->line[input->line_size] = '\0';
    if (strlen(input->line) != input->line_size) {
        error_set(error, "it holds a NUL byte; if this is UTF-16, convert it to UTF-8");
        return NULL;
    }
    return trim(input->line);
}
