#include "frame/text.h"

#include "frame/options.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void text_format(char *buffer, size_t size, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);

    const int length = vsnprintf(buffer, size, format, arguments);

    va_end(arguments);
    if (length < 0 || (size_t)length >= size)
        die("'%.40s...' is too long", buffer);
}

bool words_next(struct words *words)
{
    if (!words->rest)
        return false;

    const char *end = strchrnul(words->rest, words->separator);

    text_format(words->word, sizeof words->word, "%.*s", (int)(end - words->rest), words->rest);
    words->rest = *end ? end + 1 : NULL;
    return true;
}

bool words_contain(const char *list, char separator, const char *word)
{
    for (struct words words = {.rest = list, .separator = separator}; words_next(&words);)
        if (strcmp(words.word, word) == 0)
            return true;
    return false;
}
