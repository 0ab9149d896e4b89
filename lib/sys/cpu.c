#include "sys/cpu.h"

#include "base/atomic.h"

#include <errno.h>
#include <sched.h>

static _Atomic bool alone;

__attribute__((constructor)) static void count_cpus(void)
{
    const int saved_errno = errno;
    cpu_set_t usable;

    if (sched_getaffinity(0, sizeof usable, &usable) == 0)
        atom_store(&alone, CPU_COUNT(&usable) == 1, RELAXED);
    errno = saved_errno;
}

bool cpu_is_alone(void)
{
    return atom_load(&alone, RELAXED);
}

void cpu_yield(void)
{
    const int saved_errno = errno;

    sched_yield();
    errno = saved_errno;
}
