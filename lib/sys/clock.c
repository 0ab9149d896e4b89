#include "sys/clock.h"

#include <sys/syscall.h>
#include <unistd.h>

#ifdef SYS_clock_gettime64
#define CLOCK_CALL (sizeof(time_t) > sizeof(long) ? SYS_clock_gettime64 : SYS_clock_gettime)
#else
#define CLOCK_CALL SYS_clock_gettime
#endif

/*
 * A program may replace clock_gettime with one that takes a lock, as libfaketime does. If that lock
 * is ours and is contended, it asks for the time again, and gets it straight from the kernel.
 */
static THREAD_LOCAL volatile bool reading;

uint64_t clock_read(clockid_t clock)
{
    const int saved_errno = errno;
    struct timespec now = {0, 0};

    if (UNLIKELY(reading)) {
        syscall(CLOCK_CALL, clock, &now);
    } else {
        reading = true;
        clock_gettime(clock, &now);
        reading = false;
    }
    errno = saved_errno;
    return (uint64_t)now.tv_sec * SECOND + (uint64_t)now.tv_nsec;
}
