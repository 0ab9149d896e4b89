#include "cli/options.h"

#include "cli/memory.h"
#include "cli/message.h"
#include "cli/output.h"
#include "sys/clock.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define HELP_COLUMN 26

/* About thirty years: far from overflowing a count of nanoseconds. */
#define MOST_SECONDS 1e9

static void print_option(const struct option *option)
{
    int width = option->letter != 0 ? printf("  -%c, ", option->letter) : printf("      ");

    width += printf("%s %s", option->name, option->argument != NULL ? option->argument : "");
    printf("%*s%s\n", width < HELP_COLUMN ? HELP_COLUMN - width : 1, "", option->help);
}

static _Noreturn void print_help(const char *subcommand, const char *description,
                                 const struct option *options)
{
    printf("Usage: conclock %s [OPTION]... [--] COMMAND [ARGUMENT]...\n%s\n\n", subcommand,
           description);
    for (; options->name != NULL; options++)
        print_option(options);
    print_option(&(struct option){"--help", 'h', NULL, "show this help", NULL});
    exit(output_flush_stdout());
}

/* Also finds an argument in the same word, as in "--output=FILE" and "-oFILE". */
static const struct option *find(const struct option *options, const char *word,
                                 const char **attached)
{
    const size_t length = strcspn(word, "=");
    size_t count = 0;

    for (; options[count].name != NULL; count++) {
        const struct option *const option = &options[count];

        if (strlen(option->name) == length && strncmp(option->name, word, length) == 0) {
            *attached = word[length] == '=' ? word + length + 1 : NULL;
            return option;
        }
        if (option->letter != 0 && word[1] == option->letter) {
            *attached = word[2] != '\0' ? word + 2 : NULL;
            return option;
        }
    }

    const char **const names = allocate(count + 2, sizeof *names);
    for (size_t i = 0; i < count; i++)
        names[i] = options[i].name;
    names[count] = "--help";
    option_refuse("option", word, names);
}

char **options_parse(char **arguments, const char *description, const struct option *options)
{
    const char *const subcommand = *arguments++;

    while (*arguments != NULL && **arguments == '-') {
        const char *const word = *arguments++;
        const char *value = NULL;

        if (strcmp(word, "--") == 0)
            break;
        if (option_is_help(word))
            print_help(subcommand, description, options);

        const struct option *const option = find(options, word, &value);
        if (option->argument == NULL && value != NULL)
            fail(STATUS_USAGE, "%s takes no argument", option->name);
        if (option->argument != NULL && value == NULL) {
            if (*arguments == NULL || strcmp(*arguments, "--") == 0)
                fail(STATUS_USAGE, "%s needs an argument, %s", option->name, option->argument);
            value = *arguments++;
        }
        *option->value = value != NULL ? value : "";
    }
    if (*arguments == NULL)
        fail(STATUS_USAGE, "no command to run; try 'conclock %s --help'", subcommand);
    return arguments;
}

bool option_is_help(const char *word)
{
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

size_t option_choice(const char *what, const char *value, const char *const *choices)
{
    for (size_t i = 0; choices[i] != NULL; i++) {
        if (strcmp(choices[i], value) == 0)
            return i;
    }
    option_refuse(what, value, choices);
}

void option_refuse(const char *what, const char *value, const char *const *choices)
{
    char *list = NULL;

    for (; *choices != NULL; choices++)
        join(&list, ", ", *choices);
    fail(STATUS_USAGE, "unknown %s '%s'; choose from %s", what, value, list);
}

uint64_t option_integer(const char *name, const char *value, uint64_t least, uint64_t most)
{
    char *end = NULL;

    errno = 0;
    const uint64_t number = strtoull(value, &end, 10);
    if (!isdigit((unsigned char)value[0]) || *end != '\0' || errno != 0 || number < least ||
        number > most)
        fail(STATUS_USAGE, "%s needs a whole number from %" PRIu64 " to %" PRIu64 ", not '%s'",
             name, least, most, value);
    return number;
}

uint64_t option_seconds(const char *name, const char *value)
{
    char *end = NULL;
    const double seconds = strtod(value, &end);

    if (*end != '\0' || !(seconds > 0 && seconds <= MOST_SECONDS))
        fail(STATUS_USAGE, "%s needs a positive number of seconds, not '%s'", name, value);
    return (uint64_t)(seconds * (double)SECOND);
}
