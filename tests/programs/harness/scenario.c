#include "programs/harness/scenario.h"

#include <inttypes.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

/* No system call reports this. */
#define ERRNO_MARK 4321

/* Takes no lock and does not allocate. */
__attribute__((noreturn)) static void end(int status, const char *message)
{
    _exit(write(STDERR_FILENO, message, strlen(message)) < 0 ? EXIT_FAILURE : status);
}

void expect_equal(int64_t actual, int64_t expected, const char *text, const char *file, int line)
{
    if (actual == expected)
        return;

    char message[512];

    (void)snprintf(message, sizeof message, "%s:%d: %s is %" PRId64 ", not %" PRId64 "\n", file,
                   line, text, actual, expected);
    end(EXIT_FAILURE, message);
}

void mark_errno(void)
{
    errno = ERRNO_MARK;
}

int expect_errno_kept(int result, const char *text, const char *file, int line)
{
    if (errno == ERRNO_MARK)
        return result;

    char message[512];

    (void)snprintf(message, sizeof message, "%s:%d: %s set errno to %d\n", file, line, text, errno);
    end(EXIT_FAILURE, message);
}

void skip(const char *reason)
{
    end(77, reason);
}

bool time_remains(void)
{
    static _Atomic int64_t last_moment;
    struct timespec time;

    clock_gettime(CLOCK_MONOTONIC, &time);

    const int64_t now = time.tv_sec * INT64_C(1000000) + time.tv_nsec / 1000;

    if (last_moment == 0) {
        const char *setting = getenv("STRESS_MS");

        last_moment = now + 1000 * (setting != NULL ? strtol(setting, NULL, 10) : 100);
    }
    return now <= last_moment;
}
