#include "sys/priority.h"

#include "base/atomic.h"

#include <errno.h>
#include <sched.h>
#include <sys/syscall.h>
#include <unistd.h>

static _Atomic bool realtime_seen;

void priority_note_policy(int policy)
{
    const int plain = policy & ~SCHED_RESET_ON_FORK;

    if (plain == SCHED_FIFO || plain == SCHED_RR)
        atom_store(&realtime_seen, true, RELAXED);
}

bool priority_matters(void)
{
    return atom_load(&realtime_seen, RELAXED);
}

int32_t priority_of_caller(void)
{
    if (LIKELY(!priority_matters()))
        return 0;

    const int saved_errno = errno;
    struct sched_param parameters = {0};

    syscall(SYS_sched_getparam, 0, &parameters);
    errno = saved_errno;
    return parameters.sched_priority;
}
