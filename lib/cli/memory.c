#include "cli/memory.h"

#include "cli/command.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void *checked(void *memory)
{
    if (memory == NULL) {
        fputs("conclock: out of memory\n", stderr);
        exit(STATUS_OWN_FAILURE);
    }
    return memory;
}

void *allocate(size_t count, size_t size)
{
    return checked(calloc(count > 0 ? count : 1, size));
}

void *grow(void *array, size_t count, size_t size)
{
    /* The capacity is the next power of two, so it need not be stored. */
    if ((count & (count - 1)) == 0)
        array = checked(reallocarray(array, count > 0 ? 2 * count : 1, size));
    memset((char *)array + count * size, 0, size);
    return array;
}

char *format_list(const char *pattern, va_list arguments)
{
    char *text = NULL;

    return checked(vasprintf(&text, pattern, arguments) < 0 ? NULL : text);
}

char *format(const char *pattern, ...)
{
    va_list arguments;

    va_start(arguments, pattern);
    char *const text = format_list(pattern, arguments);
    va_end(arguments);
    return text;
}

void join(char **list, const char *separator, const char *item)
{
    char *const head = *list;

    *list = head != NULL ? format("%s%s%s", head, separator, item) : format("%s", item);
    free(head);
}
