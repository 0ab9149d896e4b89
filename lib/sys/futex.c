#include "sys/futex.h"

#include <sys/syscall.h>
#include <unistd.h>

/* The kernel's numbers, given here because not every libc ships <linux/futex.h>. */
enum {
    WAIT = 0,
    WAKE = 1,
    WAIT_BITSET = 9,
    PRIVATE = 128,
    ON_REALTIME = 256,
};

#if !defined(SYS_futex)
#define FUTEX_CALL SYS_futex_time64
#elif defined(SYS_futex_time64)
#define FUTEX_CALL (sizeof(time_t) > sizeof(long) ? SYS_futex_time64 : SYS_futex)
#else
#define FUTEX_CALL SYS_futex
#endif

/* Says whether the call timed out. */
static bool futex(_Atomic uint32_t *word, int operation, uint32_t value,
                  const struct timespec *timeout)
{
    const int saved_errno = errno;
    const bool timed_out =
        syscall(FUTEX_CALL, word, operation | PRIVATE, value, timeout, NULL, UINT32_MAX) < 0 &&
        errno == ETIMEDOUT;

    errno = saved_errno;
    return timed_out;
}

enum futex_outcome futex_wait(_Atomic uint32_t *word, uint32_t expected,
                              const struct deadline *deadline, uint64_t bound)
{
    if (deadline == NULL) {
        const struct timespec span = clock_timespec(bound);

        return futex(word, WAIT, expected, bound == UNBOUNDED ? NULL : &span) ? FUTEX_BOUND_REACHED
                                                                              : FUTEX_RETURNED;
    }

    /* Absolute, and on the caller's clock, so that the kernel follows changes to that clock. */
    const int operation = WAIT_BITSET | (deadline->clock == CLOCK_REALTIME ? ON_REALTIME : 0);

    if (bound != UNBOUNDED) {
        const struct timespec end = clock_timespec(clock_read(deadline->clock) + bound);

        if (deadline_is_after(deadline, end))
            return futex(word, operation, expected, &end) ? FUTEX_BOUND_REACHED : FUTEX_RETURNED;
    }
    return futex(word, operation, expected, &deadline->when) ? FUTEX_DEADLINE_PASSED
                                                             : FUTEX_RETURNED;
}

void futex_wake(_Atomic uint32_t *word)
{
    futex(word, WAKE, 1, NULL);
}
