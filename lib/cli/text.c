#include "cli/text.h"

#include "cli/memory.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

uint32_t text_decode(const char **cursor)
{
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *const bytes = (const unsigned char *)(*cursor)++;

    if (bytes[0] < 0x80)
        return bytes[0];
    if (bytes[0] < 0xc0 || bytes[0] >= 0xf8)
        return NOT_UTF8;

    const unsigned length = bytes[0] < 0xe0 ? 2 : bytes[0] < 0xf0 ? 3 : 4;
    uint32_t character = bytes[0] & (0x7fU >> length);
    for (unsigned i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return NOT_UTF8;
        character = character << 6 | (bytes[i] & 0x3fU);
    }
    const bool surrogate = character >= 0xd800 && character <= 0xdfff;
    if (character < smallest[length] || character > 0x10ffff || surrogate)
        return NOT_UTF8;
    *cursor += length - 1;
    return character;
}

bool text_is_printable(uint32_t character)
{
    const bool control = character < 0x20 || (character >= 0x7f && character <= 0x9f);
    const bool separator_or_bidi = (character >= 0x2028 && character <= 0x202e) ||
                                   (character >= 0x2066 && character <= 0x2069);

    return character != NOT_UTF8 && !control && !separator_or_bidi;
}

char *text_escape(const char *text)
{
    char *const escaped = allocate(strlen(text) + 1, sizeof "\\xff");
    char *end = escaped;

    while (*text != '\0') {
        const char *byte = text;
        const bool printable = text_is_printable(text_decode(&text));

        for (; byte < text; byte++) {
            if (printable)
                *end++ = *byte;
            else
                end += snprintf(end, sizeof "\\xff", "\\x%02x", (unsigned char)*byte);
        }
    }
    return escaped;
}

bool text_is_terminal(FILE *stream)
{
    const char *const terminal = getenv("TERM");

    return isatty(fileno(stream)) && (terminal == NULL || strcmp(terminal, "dumb") != 0);
}

static bool wants_colour(FILE *stream)
{
    const char *const refusal = getenv("NO_COLOR");

    return (refusal == NULL || refusal[0] == '\0') && text_is_terminal(stream);
}

void text_print(FILE *stream, enum style style, const char *pattern, ...)
{
    static const char *const codes[] = {
        [STYLE_BOLD] = "1",    [STYLE_DIM] = "2",   [STYLE_BAD] = "1;31",
        [STYLE_GOOD] = "1;32", [STYLE_NAME] = "36",
    };
    va_list arguments;

    va_start(arguments, pattern);
    char *const raw = format_list(pattern, arguments);
    va_end(arguments);

    const char *newlines = strchr(pattern, '\0');
    while (newlines > pattern && newlines[-1] == '\n')
        newlines--;
    raw[strlen(raw) - strlen(newlines)] = '\0';

    char *const safe = text_escape(raw);
    if (style != STYLE_PLAIN && wants_colour(stream))
        fprintf(stream, "\033[%sm%s\033[0m%s", codes[style], safe, newlines);
    else
        fprintf(stream, "%s%s", safe, newlines);
    free(safe);
    free(raw);
}

struct short_text text_duration(double nanoseconds)
{
    static const char *const units[] = {"ns", "us", "ms", "s"};
    struct short_text result;
    double amount = nanoseconds;
    size_t unit = 0;

    for (; amount >= 999.5 && unit + 1 < COUNT_OF(units); unit++)
        amount /= 1000;
    const int decimals = unit == 0 || amount >= 99.95 ? 0 : amount >= 9.995 ? 1 : 2;
    snprintf(result.text, sizeof result.text, "%.*f %s", decimals, amount, units[unit]);
    return result;
}

const char *text_plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}
