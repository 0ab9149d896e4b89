#include "frame/options.h"

#include <getopt.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char usage[] =
    "Usage: harness [OPTION]... [SHAPE | FAMILY]...\n"
    "Run each shape on each contender, in interleaved rounds, and compare the medians.\n"
    "With no shape, run every standard one. N in place of a thread count sweeps it.\n"
    "\n"
    "  -l, --list             list the families, their shapes and their contenders\n"
    "  -f, --filter=PATTERNS  only shapes whose name or family matches: 'read/*,pipe'\n"
    "  -c, --contenders=LIST  whom to run, the baseline first: 'glibc,conclock'; a shim\n"
    "                         can be given as LABEL=PATH, or as a path with a slash\n"
    "  -r, --rounds=COUNT     rounds (5)\n"
    "  -t, --time=MS          length of one run (150)\n"
    "  -L, --limit=MS         when to give a run up as collapsed (by its length)\n"
    "  -q, --quick            3 rounds of 30 ms, and less work where it is fixed\n"
    "  -1, --one-cpu          confine everything to one CPU\n"
    "  -n, --neighbour        keep every CPU busy with another process meanwhile\n"
    "  -o, --csv=FILE         also write every figure to FILE\n"
    "  -h, --help             show this\n"
    "\n"
    "Exit status: 0, 1 if a run went wrong, or 2 for a mistake in the command.\n";

static const struct option long_options[] = {
    {"list", no_argument, NULL, 'l'},
    {"filter", required_argument, NULL, 'f'},
    {"contenders", required_argument, NULL, 'c'},
    {"rounds", required_argument, NULL, 'r'},
    {"time", required_argument, NULL, 't'},
    {"limit", required_argument, NULL, 'L'},
    {"quick", no_argument, NULL, 'q'},
    {"one-cpu", no_argument, NULL, '1'},
    {"neighbour", no_argument, NULL, 'n'},
    {"csv", required_argument, NULL, 'o'},
    {"help", no_argument, NULL, 'h'},
    {NULL, 0, NULL, 0},
};

#define MOST_MILLISECONDS 3600000U

void die(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    fputs("harness: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    exit(2);
}

bool parse_number(const char *text, uint32_t *number)
{
    const size_t digits = strspn(text, "0123456789");

    if (digits == 0 || digits > 9 || text[digits] != '\0')
        return false;
    *number = (uint32_t)strtoul(text, NULL, 10);
    return true;
}

static uint32_t number_for(const char *option, uint32_t most)
{
    uint32_t number = 0;

    if (!parse_number(optarg, &number) || number < 1 || number > most)
        die("--%s takes a whole number from 1 to %u, not '%s'", option, most, optarg);
    return number;
}

struct options options_parse(int count, char *const *arguments)
{
    struct options options = {0};
    int letter = 0;

    while ((letter = getopt_long(count, arguments, "lf:c:r:t:L:q1no:h", long_options, NULL)) > 0) {
        switch (letter) {
        case 'l':
            options.list = true;
            break;
        case 'f':
            options.filter = optarg;
            break;
        case 'c':
            options.contenders = optarg;
            break;
        case 'r':
            options.rounds = number_for("rounds", MOST_ROUNDS);
            break;
        case 't':
            options.seconds = number_for("time", MOST_MILLISECONDS) / 1e3;
            break;
        case 'L':
            options.limit = number_for("limit", MOST_MILLISECONDS) / 1e3;
            break;
        case 'q':
            options.quick = true;
            break;
        case '1':
            options.one_cpu = true;
            break;
        case 'n':
            options.neighbour = true;
            break;
        case 'o':
            options.csv = optarg;
            break;
        case 'h':
            fputs(usage, stdout);
            exit(0);
        default:
            die("try --help");
        }
    }
    if (options.rounds == 0)
        options.rounds = options.quick ? 3 : 5;
    if (options.seconds == 0)
        options.seconds = options.quick ? 0.03 : 0.15;
    options.names = arguments + optind;
    return options;
}
