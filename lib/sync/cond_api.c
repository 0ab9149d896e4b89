#include "base/annotate.h"
#include "sync/cond.h"

#include <conclock/cond.h>

ASSERT_FITS(struct cond, conclock_cond_t);

static int release(void *mutex)
{
    annotate_release(mutex);
    return mutex_own_calls.release(mutex);
}

static int reacquire(void *mutex)
{
    return annotate_acquire_on_success(mutex, mutex_own_calls.reacquire(mutex));
}

static bool defer_wake(void *mutex, struct deferred_wake *wake)
{
    return mutex_own_calls.defer_wake(mutex, wake);
}

static const struct mutex_calls annotated_calls = {release, reacquire, defer_wake};

int conclock_cond_init(conclock_cond_t *cond, const pthread_condattr_t *attributes)
{
    return cond_init((struct cond *)cond, sizeof *cond, attributes);
}

int conclock_cond_destroy(conclock_cond_t *cond)
{
    cond_destroy((struct cond *)cond);
    return 0;
}

int conclock_cond_wait(conclock_cond_t *cond, conclock_mutex_t *mutex)
{
    return cond_wait((struct cond *)cond, &annotated_calls, mutex, NULL);
}

int conclock_cond_timedwait(conclock_cond_t *cond, conclock_mutex_t *mutex,
                            const struct timespec *deadline)
{
    return conclock_cond_clockwait(cond, mutex, cond_clock((struct cond *)cond), deadline);
}

int conclock_cond_clockwait(conclock_cond_t *cond, conclock_mutex_t *mutex, clockid_t clock,
                            const struct timespec *deadline)
{
    struct deadline checked;
    const int error = deadline_set(&checked, clock, deadline);

    return error != 0 ? error : cond_wait((struct cond *)cond, &annotated_calls, mutex, &checked);
}

int conclock_cond_signal(conclock_cond_t *cond)
{
    cond_signal((struct cond *)cond);
    return 0;
}

int conclock_cond_broadcast(conclock_cond_t *cond)
{
    cond_broadcast((struct cond *)cond);
    return 0;
}
