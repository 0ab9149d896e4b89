/* The application's park and unpark, on a wait word in each thread's own storage. */
#include "base/annotate.h"
#include "wait/parker.h"

#include <conclock/park.h>

struct conclock_thread {
    struct parker parker;
};

static THREAD_LOCAL struct conclock_thread self;

conclock_thread_t conclock_self(void)
{
    return &self;
}

void conclock_setpark(void)
{
    parker_setpark(&self.parker);
    annotate_acquire(&self);
}

static int take_permit(const struct deadline *deadline)
{
    /* The exchange can come up empty if a signal handler took the permit first. */
    do {
        if (!parker_park(&self.parker, deadline))
            return ETIMEDOUT;
    } while (atom_exchange(&self.parker.state, PARKER_EMPTY, SEQ_CST) != PARKER_PERMIT);
    annotate_acquire(&self);
    return 0;
}

void conclock_park(void)
{
    take_permit(NULL);
}

int conclock_park_until(clockid_t clock, const struct timespec *deadline)
{
    struct deadline checked;
    const int error = deadline_set(&checked, clock, deadline);

    return error != 0 ? error : take_permit(&checked);
}

void conclock_unpark(conclock_thread_t thread)
{
    if (thread == NULL)
        return;
    annotate_release(thread);
    parker_unpark(&thread->parker);
}
