/* What can be told from the spelling of a symbol or a path. */
#ifndef CONCLOCK_CLI_SPELLING_H
#define CONCLOCK_CLI_SPELLING_H

#include <stdbool.h>

bool is_mangled(const char *symbol);

/* Returns a new string: the symbol as its source has it, or as it is if it cannot be decoded. */
char *demangle(const char *symbol);

/* Empties the brackets of a demangled name, in place: "f<int>(char)" becomes "f<>()". */
void drop_arguments(char *name);

/* Whether it belongs to a standard library, and not to the program. `symbol` is still mangled. */
bool is_standard_function(const char *symbol);
bool is_standard_file(const char *path);
bool is_standard_module(const char *path);

#endif
