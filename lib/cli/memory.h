/* Allocation for the command. None of these returns null: without memory, the command ends. */
#ifndef CONCLOCK_CLI_MEMORY_H
#define CONCLOCK_CLI_MEMORY_H

#include <stdarg.h>
#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* Returns `count` zeroed elements. */
void *allocate(size_t count, size_t size) __attribute__((returns_nonnull));

/*
 * Returns `array`, perhaps moved, with a zeroed element after the `count` that it has. The array
 * must have started as null and have been grown by this function alone.
 */
void *grow(void *array, size_t count, size_t size) __attribute__((returns_nonnull));

/* printf into a new string. */
char *format(const char *pattern, ...) __attribute__((format(printf, 1, 2), returns_nonnull));
char *format_list(const char *pattern, va_list arguments)
    __attribute__((format(printf, 1, 0), returns_nonnull));

/* Adds `item` to the allocated string *list, which may be null, with `separator` between items. */
void join(char **list, const char *separator, const char *item);

#endif
