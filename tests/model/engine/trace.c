/* The steps of a replayed run, one on a line. */
#include "engine.h"

#include <stdarg.h>
#include <stdio.h>

/* A run that never ends says the same from here on. */
#define MOST_LINES 2000

void trace(const char *format, ...)
{
    static int lines;
    va_list arguments;

    if (++lines > MOST_LINES) {
        if (lines == MOST_LINES + 1)
            puts("  ...");
        return;
    }
    va_start(arguments, format);
    printf("  T%d ", model_self());
    vprintf(format, arguments);
    putchar('\n');
    va_end(arguments);
}

const char *trace_name(uintptr_t address)
{
    static const struct {
        const char *name;
        uintptr_t start;
        uintptr_t size;
    } regions[] = {
        {"stack", STACKS, STACK_SIZE},
        {"local", STORAGE, STORAGE_SIZE},
        {"heap", HEAPS, HEAP_SIZE},
    };
    static char names[4][48];
    static unsigned turn;
    char *const name = names[turn++ % 4];
    const char *const data = subject_name_data(address);

    if (data != NULL)
        snprintf(name, sizeof names[0], "%s", data);
    else
        snprintf(name, sizeof names[0], address < 10 ? "%zu" : "%#zx", (size_t)address);
    for (size_t i = 0; i < sizeof regions / sizeof regions[0]; i++) {
        const size_t offset = address - regions[i].start;

        if (offset < MOST_THREADS * regions[i].size)
            snprintf(name, sizeof names[0], "%s%zu+%zu", regions[i].name, offset / regions[i].size,
                     offset % regions[i].size);
    }
    return name;
}
