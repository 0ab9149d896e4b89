/* The conclock command: picks the subcommand. */
#include "cli/command.h"
#include "cli/memory.h"
#include "cli/message.h"
#include "cli/options.h"
#include "cli/output.h"

#include <string.h>

#ifdef HAVE_RECORDERS
#define IF_RECORDERS(function) function
#else
#define IF_RECORDERS(function) NULL
#endif

static const struct {
    const char *name;
    int (*main)(char **arguments);
    const char *summary;
} subcommands[] = {
    {"run", run_main, "run a program on faster locks"},
    {"compare", compare_main, "time a program on glibc's locks and on ours"},
    {"profile", IF_RECORDERS(profile_main), "find the locks that a program waits for"},
    {"debug", IF_RECORDERS(debug_main), "find deadlocks and misused locks"},
};

static int print_help(void)
{
    puts("Usage: conclock SUBCOMMAND [OPTION]... [--] COMMAND [ARGUMENT]...\n"
         "Speed up, measure or debug the locks of a pthread program, without rebuilding it.\n");
    for (size_t i = 0; i < COUNT_OF(subcommands); i++)
        printf("  %-12s%s\n", subcommands[i].name, subcommands[i].summary);
    puts("\n  -h, --help  show this help; after a subcommand, show its options\n"
         "  --version   show the version\n\n"
         "The manual is conclock(1).");
    return output_flush_stdout();
}

int main(int count, char **arguments)
{
    const char *const name = count > 1 ? arguments[1] : NULL;
    const char *names[COUNT_OF(subcommands) + 1] = {NULL};

    if (name == NULL) {
        fail(STATUS_USAGE, "no subcommand; try 'conclock --help'");
    } else if (option_is_help(name)) {
        return print_help();
    } else if (strcmp(name, "--version") == 0) {
        puts("conclock " PACKAGE_VERSION);
        return output_flush_stdout();
    } else if (name[0] == '-') {
        option_refuse("option", name, (const char *const[]){"--help", "--version", NULL});
    }

    for (size_t i = 0; i < COUNT_OF(subcommands); i++)
        names[i] = subcommands[i].name;
    const size_t chosen = option_choice("subcommand", name, names);
    if (subcommands[chosen].main == NULL)
        fail(STATUS_OWN_FAILURE, "%s needs libdw: install libdw-dev and build again", name);
    return subcommands[chosen].main(arguments + 1);
}
