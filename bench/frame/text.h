/* Strings of a known greatest length, and lists of words. */
#ifndef BENCH_FRAME_TEXT_H
#define BENCH_FRAME_TEXT_H

#include <limits.h>
#include <stdbool.h>
#include <stddef.h>

/* snprintf() that dies rather than cut the text short. */
void text_format(char *buffer, size_t size, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Walks over the words of `rest`. An empty list has one word, which is empty. */
struct words {
    const char *rest;
    char separator;
    char word[PATH_MAX];
};

bool words_next(struct words *words);
bool words_contain(const char *list, char separator, const char *word);

#endif
