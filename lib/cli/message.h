/* Diagnostics. Each is one line on standard error, whatever bytes its arguments hold. */
#ifndef CONCLOCK_CLI_MESSAGE_H
#define CONCLOCK_CLI_MESSAGE_H

#include "cli/command.h"

void warning(const char *pattern, ...) __attribute__((format(printf, 1, 2)));

_Noreturn void fail(enum exit_status status, const char *pattern, ...)
    __attribute__((format(printf, 2, 3)));

#endif
