/* A text is first folded to one plain form. The `take_` functions then each read a part of it at a cursor, which they
 * move past that part only if they succeed. */
#include "core/reading.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "core/text.h"
#include "core/util.h"

#define DIGITS "0123456789"
#define LETTERS "abcdefghijklmnopqrstuvwxyz"
#define NOTHING "=none=null=nil=undefined"

enum { MINUTES_A_DAY = 24 * 60 };

struct folded {
    char text[READING_MAX + 1];
};

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static bool is_letter(char c) {
    return c >= 'a' && c <= 'z';
}

static bool is_one_of(char c, const char *set) {
    return c && strchr(set, c);
}

static uint32_t fold_character(uint32_t character) {
    if (character < 0x80) /* This keeps Unicode's tables out of memory. */
        return character >= 'A' && character <= 'Z' ? character + ('a' - 'A') : character;
    if (character >= 0xFF01 && character <= 0xFF5E) /* the full-width forms of ASCII */
        character -= 0xFF01 - '!';
    if ((character >= 0x2010 && character <= 0x2015) || character == 0x2212) /* hyphens, dashes and the minus sign */
        return '-';
    if (character == 0x2018 || character == 0x2019)
        return '\'';
    if (character == 0x201C || character == 0x201D)
        return '"';
    if (character == 0xB5 || character == 0x3BC) /* micro and mu */
        return 'u';
    return (uint32_t)utf8proc_tolower((utf8proc_int32_t)character);
}

static void trim(char *text) {
    const char *start = text;
    const char *end = text + strlen(text);
    for (;;) {
        while (start < end && *start == ' ')
            start++;
        while (start < end && end[-1] == ' ')
            end--;
        bool is_quoted = end - start >= 2 && is_one_of(*start, "\"'") && end[-1] == *start;
        if (!is_quoted)
            break;
        start++;
        end--;
    }
    memmove(text, start, (size_t)(end - start));
    text[end - start] = '\0';
}

/* Gives lower case, plain dashes and single spaces, with no spaces or quotes at the ends. */
static bool fold_part(const char *text, size_t size, struct folded *out) {
    *out = (struct folded){0};
    if (size > READING_MAX)
        return false;
    struct text_reader reader = {text, text + size};
    size_t length = 0;
    for (uint32_t character = text_next_cell(&reader); character; character = text_next_cell(&reader)) {
        if (character == ' ' && length && out->text[length - 1] == ' ')
            continue;
        char bytes[TEXT_CHARACTER_MAX];
        size_t count = text_encode(fold_character(character), bytes);
        if (length + count > READING_MAX)
            return false;
        memcpy(out->text + length, bytes, count);
        length += count;
    }
    trim(out->text);
    return true;
}

static bool fold(const char *text, struct folded *out) {
    return fold_part(text, strnlen(text, READING_MAX + 1), out);
}

/* Also joins the parts of a word, so that "stand-by" is "standby". */
static bool fold_word(const char *text, size_t size, struct folded *out) {
    if (!fold_part(text, size, out))
        return false;
    char *end = out->text;
    for (const char *next = out->text; *next; next++) {
        bool is_joint = is_one_of(*next, " -_") && end > out->text && is_letter(end[-1]) && is_letter(next[1]);
        if (!is_joint)
            *end++ = *next;
    }
    *end = '\0';
    return true;
}

static bool take(const char **cursor, const char *word) {
    size_t length = strlen(word);
    if (strncmp(*cursor, word, length) != 0)
        return false;
    *cursor += length;
    return true;
}

static void skip_space(const char **cursor) {
    take(cursor, " ");
}

/* Words */

bool reading_is_same_word(const char *a, const char *b) {
    struct folded first, second;
    return fold_word(a, strlen(a), &first) && fold_word(b, strlen(b), &second) && !strcmp(first.text, second.text);
}

static bool find_choice(const char *text, size_t size, const char *choices, int *place) {
    struct folded word, choice;
    if (!fold_word(text, size, &word))
        return false;
    for (int i = 0;; choices++) {
        size_t length = strcspn(choices, "|=");
        bool may_match = (*choices | ' ') == (*word.text | ' ') || !is_letter(*word.text); /* spares most folding */
        if (may_match && fold_word(choices, length, &choice) && !strcmp(word.text, choice.text)) {
            *place = i;
            return true;
        }
        choices += length;
        if (!*choices)
            return false;
        if (*choices == '|')
            i++;
    }
}

bool reading_choice(const char *text, const char *choices, int *place) {
    return find_choice(text, strlen(text), choices, place);
}

bool reading_is_nothing(const char *text) {
    int place = 0;
    return reading_choice(text, NOTHING "=n/a=unknown=unavailable=-=--=--:--=--:--:--", &place);
}

bool reading_flag(const char *text, bool *flag) {
    static const char words[] =
        "off=false=no=n=disable=disabled=inactive=" NOTHING "|on=true=yes=y=enable=enabled=active";
    int place = 0;
    if (reading_choice(text, words, &place)) {
        *flag = place == 1;
        return true;
    }
    double number = 0;
    if (!reading_number(text, &number) || (number != 0 && number != 1))
        return false;
    *flag = number == 1;
    return true;
}

/* Numbers */

static int take_sign(const char **cursor) {
    if (take(cursor, "-"))
        return -1;
    take(cursor, "+");
    return 1;
}

/* Whether one to three digits start the text, as they do before a mark that groups thousands. */
static bool starts_like_thousands(const char *text) {
    size_t count = strspn(text, DIGITS);
    return count >= 1 && count <= 3 && *text != '0';
}

static bool is_group(const char *text, char mark) {
    return *text == mark && strspn(text + 1, DIGITS) == 3;
}

static bool is_ambiguous(const char *text) {
    const char *mark = text + strspn(text, DIGITS);
    return starts_like_thousands(text) && is_group(mark, ',') && !is_one_of(mark[4], ",.");
}

/* The length of the digits before the decimal mark, with the marks that group them in threes. */
static size_t whole_part_length(const char *text) {
    size_t plain = strspn(text, DIGITS);
    char mark = text[plain];
    if (!starts_like_thousands(text) || !is_one_of(mark, ",. '"))
        return plain;
    size_t grouped = plain;
    while (is_group(text + grouped, mark))
        grouped += 4;
    if (mark == '.' && text[grouped] != ',') /* A point groups only in 1.234,5. */
        return plain;
    if (mark == ',' && text[grouped] == ',') /* 1,234,5 is a list. */
        return plain;
    return grouped;
}

/* A number as a whole one times a power of ten. */
struct decimal {
    char digits[READING_MAX + 1]; /* with no zeros at the start */
    size_t count;
    long exponent;
};

/* A digit that finds no room is far past a double's precision, so only its place counts. */
static void append_digit(struct decimal *decimal, char digit) {
    if (decimal->count == READING_MAX)
        decimal->exponent++;
    else if (decimal->count > 0 || digit != '0')
        decimal->digits[decimal->count++] = digit;
}

/* strtod() gets only digits and an exponent, which every locale spells alike. */
static double value_of(const struct decimal *decimal) {
    char text[sizeof decimal->digits + 32];
    snprintf(text, sizeof text, "0%se%ld", decimal->digits, decimal->exponent);
    return strtod(text, NULL);
}

/* A number with no sign. */
static bool take_decimal(const char **cursor, bool may_have_exponent, double *number) {
    const char *next = *cursor;
    if (is_ambiguous(next))
        return false;
    bool has_digits = is_digit(next[0]) || (next[0] == '.' && is_digit(next[1]));
    if (!has_digits)
        return false;
    struct decimal decimal = {0};
    for (const char *end = next + whole_part_length(next); next < end; next++)
        if (is_digit(*next))
            append_digit(&decimal, *next);
    if (*next == '.' || (*next == ',' && is_digit(next[1]))) {
        for (next++; is_digit(*next); next++) {
            append_digit(&decimal, *next);
            decimal.exponent--;
        }
    }
    bool has_exponent = *next == 'e' && (is_digit(next[1]) || (is_one_of(next[1], "+-") && is_digit(next[2])));
    if (may_have_exponent && has_exponent) {
        char *end = NULL;
        long given = strtol(next + 1, &end, 10);
        decimal.exponent += CLAMP(given, -9999, 9999);
        next = end;
    }
    *number = value_of(&decimal);
    *cursor = next;
    return true;
}

static bool take_hexadecimal(const char **cursor, double *number) {
    static const char digits[] = DIGITS "abcdef";
    const char *next = *cursor;
    if (!take(&next, "0x") || !is_one_of(*next, digits))
        return false;
    for (*number = 0; is_one_of(*next, digits); next++)
        *number = *number * 16 + (double)(strchr(digits, *next) - digits);
    *cursor = next;
    return true;
}

bool reading_quantity(const char *text, const char *units, double *number, int *unit) {
    struct folded folded;
    if (!fold(text, &folded))
        return false;
    const char *next = folded.text;
    int sign = take_sign(&next);
    double size = 0;
    if (!take_hexadecimal(&next, &size) && !take_decimal(&next, true, &size))
        return false;
    int place = -1;
    if (!isfinite(size) || (*next && !(*units && reading_choice(next, units, &place))))
        return false;
    *number = sign * size;
    *unit = place;
    return true;
}

bool reading_number(const char *text, double *number) {
    int unit = 0;
    return reading_quantity(text, "", number, &unit);
}

bool reading_percent(const char *text, double *percent) {
    int unit = 0;
    return reading_quantity(text, "%=percent", percent, &unit);
}

bool reading_is_ambiguous(const char *text) {
    struct folded folded;
    if (!fold(text, &folded))
        return false;
    const char *next = folded.text;
    take_sign(&next);
    return is_ambiguous(next);
}

/* Lengths of time */

enum { UNIT_DAY, UNIT_HOUR, UNIT_MINUTE, UNIT_SECOND };

static const double unit_sizes[] = {86400e9, 3600e9, 60e9, 1e9, 1e6, 1e3, 1};

static bool take_unit(const char **cursor, int *unit) {
    static const char names[] = "d=day=days|h=hr=hrs=hour=hours|m=min=mins=minute=minutes|s=sec=secs=second=seconds|"
                                "ms=msec=millisecond=milliseconds|us=usec=microsecond=microseconds|"
                                "ns=nsec=nanosecond=nanoseconds";
    size_t length = strspn(*cursor, LETTERS);
    if (!find_choice(*cursor, length, names, unit))
        return false;
    *cursor += length;
    return true;
}

/* Exactly two digits, from 00 to 59. */
static bool take_sixtieths(const char **cursor, int *count) {
    const char *next = *cursor;
    if (strspn(next, DIGITS) != 2 || *next > '5')
        return false;
    *count = (next[0] - '0') * 10 + (next[1] - '0');
    *cursor += 2;
    return true;
}

/* M:SS or H:MM:SS, and then perhaps a fraction of a second. */
static bool read_stopwatch(const char *next, double *nanoseconds) {
    if (!is_digit(*next))
        return false;
    double seconds = 0;
    for (; is_digit(*next); next++)
        seconds = seconds * 10 + (*next - '0');
    for (int colons = 0; colons < 2 && *next == ':'; colons++) {
        next++;
        int part = 0;
        if (!take_sixtieths(&next, &part))
            return false;
        seconds = seconds * 60 + part;
    }
    *nanoseconds = seconds * unit_sizes[UNIT_SECOND];
    if (is_one_of(*next, ".,") && is_digit(next[1])) {
        double place = unit_sizes[UNIT_SECOND];
        for (next++; is_digit(*next); next++) {
            place /= 10;
            *nanoseconds += (*next - '0') * place;
        }
    }
    return !*next;
}

/* Numbers with units, like "1h 30min". Two digits at the end, as in "1h30", are in the next smaller unit. */
static bool read_terms(const char *next, double *nanoseconds) {
    *nanoseconds = 0;
    do {
        double count = 0;
        int unit = 0;
        if (!take_decimal(&next, false, &count))
            return false;
        skip_space(&next);
        if (!take_unit(&next, &unit))
            return false;
        *nanoseconds += count * unit_sizes[unit];
        int rest = 0;
        if ((unit == UNIT_HOUR || unit == UNIT_MINUTE) && strnlen(next, 3) == 2 && take_sixtieths(&next, &rest))
            *nanoseconds += rest * unit_sizes[unit + 1];
        if (!take(&next, ", "))
            skip_space(&next);
    } while (*next);
    return true;
}

bool reading_plain_time(const char *text, double *nanoseconds) {
    double length = 0;
    bool is_read = read_terms(text, &length);
    if (is_read)
        *nanoseconds = length;
    return is_read;
}

bool reading_time(const char *text, double bare_unit, double *nanoseconds) {
    double length = 0;
    if (reading_number(text, &length)) {
        if ((bare_unit == 0 && length != 0) || !isfinite(length * bare_unit))
            return false;
        *nanoseconds = length * bare_unit;
        return true;
    }
    struct folded folded;
    if (!fold(text, &folded))
        return false;
    const char *next = folded.text;
    int sign = take_sign(&next);
    take(&next, "pt"); /* ISO 8601 */
    bool is_read = strchr(next, ':') ? read_stopwatch(next, &length) : read_terms(next, &length);
    if (is_read)
        *nanoseconds = sign * length;
    return is_read;
}

/* Times of day */

struct time_of_day {
    int minute;      /* 24:00 is 1440 */
    bool has_half;   /* it says am or pm */
    bool needs_half; /* it does not, and would be another time on a twelve-hour clock */
};

/* "7", "0730", "7:30", "7.30", "7h", "7h30" or "07:30:00". The seconds are dropped. */
static bool take_hour_and_minute(const char **cursor, int *hour, int *minute) {
    const char *next = *cursor;
    size_t count = strspn(next, DIGITS);
    if (count < 1 || count > 4)
        return false;
    const char *end_of_hour = next + (count > 2 ? count - 2 : count);
    for (*hour = 0; next < end_of_hour; next++)
        *hour = *hour * 10 + (*next - '0');
    *minute = 0;
    bool has_mark = count <= 2 && is_one_of(*next, ":.h") && is_digit(next[1]);
    if (has_mark)
        next++;
    if ((has_mark || count > 2) && !take_sixtieths(&next, minute))
        return false;
    int second = 0;
    if (has_mark && take(&next, ":") && !take_sixtieths(&next, &second))
        return false;
    take(&next, "h");
    *cursor = next;
    return true;
}

static bool take_time_of_day(const char **cursor, struct time_of_day *time) {
    *time = (struct time_of_day){0};
    if (take(cursor, "midnight"))
        return true;
    if (take(cursor, "noon")) {
        time->minute = 12 * 60;
        return true;
    }
    const char *next = *cursor;
    int hour = 0, minute = 0;
    if (!take_hour_and_minute(&next, &hour, &minute) || hour > 24)
        return false;
    skip_space(&next);
    bool is_am = take(&next, "am") || take(&next, "a.m.");
    bool is_pm = !is_am && (take(&next, "pm") || take(&next, "p.m."));
    bool fits_twelve_hours = hour >= 1 && hour <= 12;
    time->has_half = is_am || is_pm;
    time->needs_half = !time->has_half && fits_twelve_hours && **cursor != '0';
    if (time->has_half && !fits_twelve_hours)
        return false;
    if (time->has_half)
        hour = hour % 12 + (is_pm ? 12 : 0);
    time->minute = hour * 60 + minute;
    *cursor = next;
    return true;
}

bool reading_time_of_day(const char *text, int *minute) {
    struct folded folded;
    const char *next = folded.text;
    struct time_of_day time;
    if (!fold(text, &folded) || !take_time_of_day(&next, &time) || *next)
        return false;
    *minute = time.minute % MINUTES_A_DAY;
    return true;
}

bool reading_period(const char *text, int *from, int *to) {
    struct folded folded;
    const char *next = folded.text;
    struct time_of_day start, end;
    if (!fold(text, &folded) || !take_time_of_day(&next, &start))
        return false;
    skip_space(&next);
    if (!take(&next, "--") && !take(&next, "-") && !take(&next, "..") && !take(&next, "to") && !take(&next, "until"))
        return false;
    skip_space(&next);
    if (!take_time_of_day(&next, &end) || *next)
        return false;
    if ((start.has_half && end.needs_half) || (end.has_half && start.needs_half)) /* 10-7am may start at 10pm. */
        return false;
    bool is_whole_day = start.minute == 0 && end.minute == MINUTES_A_DAY;
    *from = start.minute % MINUTES_A_DAY;
    *to = is_whole_day ? MINUTES_A_DAY : end.minute % MINUTES_A_DAY;
    return true;
}
