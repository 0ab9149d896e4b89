/* The subcommands, and the exit statuses that are the command's own. */
#ifndef CONCLOCK_CLI_COMMAND_H
#define CONCLOCK_CLI_COMMAND_H

/* A released interface. The last three mean what they mean to env(1) and to the shell. */
enum exit_status {
    STATUS_RUN_FAILED = 1,
    STATUS_USAGE = 2,
    STATUS_FAULT_FOUND = 66,
    STATUS_OWN_FAILURE = 125,
    STATUS_CANNOT_EXECUTE = 126,
    STATUS_NOT_FOUND = 127,
};

/* Each takes the arguments from its own name on, and returns the exit status. */
int run_main(char **arguments);
int compare_main(char **arguments);
int profile_main(char **arguments);
int debug_main(char **arguments);

#endif
