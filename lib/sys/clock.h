/* Time, and the one check of a caller's deadline. */
#ifndef CONCLOCK_SYS_CLOCK_H
#define CONCLOCK_SYS_CLOCK_H

#include "base/attributes.h"

#include <errno.h>
#include <time.h>

#define MICROSECOND UINT64_C(1000)
#define MILLISECOND UINT64_C(1000000)
#define SECOND UINT64_C(1000000000)

/* Wherever a pointer to one is taken, null means "never". */
struct deadline {
    clockid_t clock;
    struct timespec when;
};

/* Reads CLOCK_REALTIME or CLOCK_MONOTONIC, in nanoseconds. */
uint64_t clock_read(clockid_t clock) INTERNAL(clock_read);

static inline uint64_t clock_now(void)
{
    return clock_read(CLOCK_MONOTONIC);
}

static inline bool clock_is_supported(clockid_t clock)
{
    return clock == CLOCK_REALTIME || clock == CLOCK_MONOTONIC;
}

static inline struct timespec clock_timespec(uint64_t nanoseconds)
{
    return (struct timespec){(time_t)(nanoseconds / SECOND), (long)(nanoseconds % SECOND)};
}

/* Returns 0 or EINVAL. A time before the epoch is valid, and has passed. */
static inline int deadline_set(struct deadline *deadline, clockid_t clock,
                               const struct timespec *when)
{
    if (!clock_is_supported(clock) || when == NULL || when->tv_nsec < 0 ||
        when->tv_nsec >= (long)SECOND)
        return EINVAL;
    deadline->clock = clock;
    deadline->when = when->tv_sec < 0 ? clock_timespec(0) : *when;
    return 0;
}

/* For calls where a null time would mean "never": gives one that deadline_set() refuses. */
static inline const struct timespec *deadline_required(const struct timespec *when)
{
    static const struct timespec invalid = {0, -1};

    return when != NULL ? when : &invalid;
}

/* Compares field by field, so that the largest deadline cannot overflow. */
static inline bool deadline_is_after(const struct deadline *deadline, struct timespec time)
{
    return deadline->when.tv_sec > time.tv_sec ||
           (deadline->when.tv_sec == time.tv_sec && deadline->when.tv_nsec > time.tv_nsec);
}

static inline bool deadline_passed(const struct deadline *deadline)
{
    return deadline != NULL &&
           !deadline_is_after(deadline, clock_timespec(clock_read(deadline->clock)));
}

#endif
