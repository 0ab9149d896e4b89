/*
 * The time comes from the kernel, not from the symbol clock_gettime. A program may replace that, as
 * libfaketime does, with a function that takes the very lock that is asking, or that lies.
 */
#include "sys/clock.h"

#include "base/atomic.h"
#include "sys/vdso.h"

#include <sys/syscall.h>
#include <unistd.h>

typedef int clock_reader(clockid_t clock, struct timespec *now);

static _Atomic(clock_reader *) chosen_reader;

#if defined(__LP64__) && (defined(__x86_64__) || defined(__aarch64__) || defined(__riscv))

static int read_by_system_call(clockid_t clock, struct timespec *now)
{
    return (int)syscall(SYS_clock_gettime, clock, now);
}

static clock_reader *choose_reader(void)
{
    void *found = vdso_find("__vdso_clock_gettime");

    if (found == NULL)
        found = vdso_find("__kernel_clock_gettime");
    return found != NULL ? (clock_reader *)found : read_by_system_call;
}

#else

/* Elsewhere the vDSO has calling conventions of its own, and there are no shims. */
static clock_reader *choose_reader(void)
{
    return clock_gettime;
}

#endif

uint64_t clock_read(clockid_t clock)
{
    const int saved_errno = errno;
    clock_reader *reader = atom_load(&chosen_reader, RELAXED);
    struct timespec now = {0, 0};

    if (UNLIKELY(reader == NULL)) {
        reader = choose_reader();
        atom_store(&chosen_reader, reader, RELAXED);
    }
    reader(clock, &now);
    errno = saved_errno;
    return (uint64_t)now.tv_sec * SECOND + (uint64_t)now.tv_nsec;
}
