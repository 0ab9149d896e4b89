/* Text for people: untrusted names made harmless, colour, and durations. */
#ifndef CONCLOCK_CLI_TEXT_H
#define CONCLOCK_CLI_TEXT_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

enum style {
    STYLE_PLAIN,
    STYLE_BOLD,
    STYLE_DIM,
    STYLE_BAD,
    STYLE_GOOD,
    STYLE_NAME,
};

#define NOT_UTF8 UINT32_MAX

/* Decodes one character and steps over it. A byte that starts none gives NOT_UTF8. */
uint32_t text_decode(const char **cursor);

/* False for NOT_UTF8 and for what could move the cursor, break a line or reorder the text. */
bool text_is_printable(uint32_t character);

/* Returns a new string of valid UTF-8, with each byte of what is not printable written as \xNN. */
char *text_escape(const char *text);

/* Whether the stream is a terminal that understands escape sequences. */
bool text_is_terminal(FILE *stream);

/*
 * printf, with the whole result escaped but for newlines that end `pattern`. The style shows only
 * on a terminal, and not if NO_COLOR is set.
 */
void text_print(FILE *stream, enum style style, const char *pattern, ...)
    __attribute__((format(printf, 3, 4)));

struct short_text {
    char text[24];
};

/* Three digits and a unit, such as "12.3 ms". Use it in place: text_duration(wait).text. */
struct short_text text_duration(double nanoseconds);

/* "" for one, otherwise "s". */
const char *text_plural(uint64_t count);

#endif
