#include "preload/bridge.h"

#include <string.h>

/* Divides the page size, so that two mappings of one shared object use the same bridge. */
#define BRIDGES 64U

static pthread_mutex_t bridges[BRIDGES];
static _Atomic bool ever_used;

struct crossing {
    pthread_mutex_t *bridge;
    pthread_mutex_t *mutex;
};

static pthread_mutex_t *bridge_of(const pthread_cond_t *cond)
{
    return &bridges[(uintptr_t)cond / CACHE_LINE % BRIDGES];
}

/* Runs on cancellation too, by when glibc has taken the bridge again. */
static void come_back(void *argument)
{
    const struct crossing *const crossing = argument;

    glibc_mutex_unlock(crossing->bridge);
    mutex_own_calls.reacquire(crossing->mutex);
}

int bridge_wait(const struct glibc_wait *wait, pthread_cond_t *cond, pthread_mutex_t *mutex)
{
    struct crossing crossing = {bridge_of(cond), mutex};
    struct deadline checked;
    struct cleanup cleanup;

    if (glibc_owns_mutex(mutex))
        return wait->call(wait, cond, mutex);
    if (wait->when != NULL && deadline_set(&checked, wait->clock, wait->when) != 0)
        return EINVAL;

    /* Seen by any waker that has held the mutex since. */
    atom_store(&ever_used, true, RELAXED);
    glibc_mutex_lock(crossing.bridge);

    int error = mutex_own_calls.release(mutex);

    if (error != 0) {
        glibc_mutex_unlock(crossing.bridge);
        return error;
    }
    cleanup_push(&cleanup, come_back, &crossing);
    error = wait->call(wait, cond, crossing.bridge);
    cleanup_pop(&cleanup);
    come_back(&crossing);
    return error;
}

void bridge_cross(const pthread_cond_t *cond)
{
    if (atom_load(&ever_used, RELAXED)) {
        glibc_mutex_lock(bridge_of(cond));
        glibc_mutex_unlock(bridge_of(cond));
    }
}

static void clear_bridges(void)
{
    if (atom_load(&ever_used, RELAXED))
        memset(bridges, 0, sizeof bridges);
}

__attribute__((constructor)) static void clear_bridges_on_fork(void)
{
    pthread_atfork(NULL, NULL, clear_bridges);
}
