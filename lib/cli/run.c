/* conclock run: becomes the program, so that nothing stands between it and its caller. */
#include "cli/command.h"
#include "cli/options.h"
#include "cli/preload.h"
#include "cli/program.h"

#include <errno.h>
#include <unistd.h>

static const char description[] =
    "Run COMMAND with its pthread and C11 locks replaced by libconclock's.\n"
    "Its input, output, signals and exit status are its own.\n\n" LOCKS_HELP;

int run_main(char **arguments)
{
    const char *lock = DEFAULT_LOCK;
    const struct option options[] = {
        {"--lock", 'l', "NAME", "the lock to use (default: " DEFAULT_LOCK ")", &lock},
        {0},
    };
    char **const command = options_parse(arguments, description, options);

    lock = lock_named(lock);
    program_check(command[0]);
    preload_set(NULL, lock);
    execvp(command[0], command);
    program_refuse(command[0], errno);
}
