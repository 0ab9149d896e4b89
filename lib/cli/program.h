/* The user's program: finding it, and saying when a preloaded library cannot reach it. */
#ifndef CONCLOCK_CLI_PROGRAM_H
#define CONCLOCK_CLI_PROGRAM_H

/*
 * Call before anything is created or run. Ends the command as a shell would if there is no such
 * program, and warns if it is static, setuid, foreign or built with a sanitizer.
 */
void program_check(const char *name);

/* Ends the command as a shell would when exec fails with `error`. */
_Noreturn void program_refuse(const char *name, int error);

#endif
