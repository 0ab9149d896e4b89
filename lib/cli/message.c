#include "cli/message.h"

#include "cli/memory.h"
#include "cli/text.h"

#include <stdlib.h>

__attribute__((format(printf, 2, 0))) static void print(const char *label, const char *pattern,
                                                        va_list arguments)
{
    char *const raw = format_list(pattern, arguments);
    char *const safe = text_escape(raw);

    fprintf(stderr, "conclock: %s%s\n", label, safe);
    free(safe);
    free(raw);
}

void warning(const char *pattern, ...)
{
    va_list arguments;

    va_start(arguments, pattern);
    print("warning: ", pattern, arguments);
    va_end(arguments);
}

void fail(enum exit_status status, const char *pattern, ...)
{
    va_list arguments;

    va_start(arguments, pattern);
    print("", pattern, arguments);
    va_end(arguments);
    exit((int)status);
}
