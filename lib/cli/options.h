/*
 * A subcommand's options: one table gives the parser, the help and the errors. Whatever is wrong
 * ends the command with one line and STATUS_USAGE.
 *
 * getopt_long would accept abbreviations, and then any new option could break a script.
 */
#ifndef CONCLOCK_CLI_OPTIONS_H
#define CONCLOCK_CLI_OPTIONS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct option {
    /* With its dashes, as in "--output". Null ends a table. */
    const char *name;
    /* The short form, or 0. */
    char letter;
    /* What the help calls the argument, or null if there is none. */
    const char *argument;
    const char *help;
    /* Receives the argument, or "" if there is none. Untouched if the option is not given. */
    const char **value;
};

/* Parses up to "--" or the first word that is no option, and returns the command after it. */
char **options_parse(char **arguments, const char *description, const struct option *options);

bool option_is_help(const char *word);

/* Returns the index of `value` among `choices`, which end with null. `what` is "lock" or such. */
size_t option_choice(const char *what, const char *value, const char *const *choices);
_Noreturn void option_refuse(const char *what, const char *value, const char *const *choices);

uint64_t option_integer(const char *name, const char *value, uint64_t least, uint64_t most);

/* Reads a positive number of seconds, and returns nanoseconds. */
uint64_t option_seconds(const char *name, const char *value);

#endif
