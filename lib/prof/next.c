#include "prof/next.h"

#include "sys/clock.h"

#include <dlfcn.h>
#include <limits.h>

/* What glibc keeps as the owner of a robust mutex that can never be locked again. */
#define OWNER_NOT_RECOVERABLE (INT_MAX - 1)

struct next next_functions;
_Atomic bool next_is_found;

static void *find(const char *name)
{
    return dlsym(RTLD_NEXT, name);
}

/* dlsym may give the old version. Every other function's versions are all the same code. */
static void *find_condition(const char *name)
{
#ifdef CONDITION_VERSION
    return dlvsym(RTLD_NEXT, name, CONDITION_VERSION);
#else
    return find(name);
#endif
}

/*
 * All at once, at the first call or in the constructor, whichever is earlier: there is one thread
 * then, and no message waiting for dlerror(), which a look-up would discard.
 */
__attribute__((constructor)) void next_find(void)
{
    if (atom_load(&next_is_found, ACQUIRE))
        return;

    const int saved_errno = errno;

    next_functions = (struct next){
        .mutex_init = find("pthread_mutex_init"),
        .mutex_destroy = find("pthread_mutex_destroy"),
        .mutex_lock = find("pthread_mutex_lock"),
        .mutex_trylock = find("pthread_mutex_trylock"),
        .mutex_timedlock = find("pthread_mutex_timedlock"),
        .mutex_clocklock = find("pthread_mutex_clocklock"),
        .mutex_unlock = find("pthread_mutex_unlock"),
        .rwlock_init = find("pthread_rwlock_init"),
        .rwlock_destroy = find("pthread_rwlock_destroy"),
        .read = {find("pthread_rwlock_rdlock"), find("pthread_rwlock_tryrdlock"),
                 find("pthread_rwlock_timedrdlock"), find("pthread_rwlock_clockrdlock")},
        .write = {find("pthread_rwlock_wrlock"), find("pthread_rwlock_trywrlock"),
                  find("pthread_rwlock_timedwrlock"), find("pthread_rwlock_clockwrlock")},
        .rwlock_unlock = find("pthread_rwlock_unlock"),
        .cond_wait = find_condition("pthread_cond_wait"),
        .cond_timedwait = find_condition("pthread_cond_timedwait"),
        .cond_clockwait = find("pthread_cond_clockwait"),
        .mtx_init = find("mtx_init"),
        .dlclose = find("dlclose"),
    };
    errno = saved_errno;
    atom_store(&next_is_found, true, RELEASE);
}

static const struct next_side *side_of(const struct acquisition *request)
{
    return request->access == ACCESS_READ ? &next()->read : &next()->write;
}

static int try_once(const struct acquisition *request)
{
    return request->access == ACCESS_MUTEX ? next()->mutex_trylock(request->lock)
                                           : side_of(request)->trylock(request->lock);
}

int next_acquire(const struct acquisition *request)
{
    const bool mutex = request->access == ACCESS_MUTEX;
    void *lock = request->lock;

    switch (request->patience) {
    case PATIENCE_ENDLESS:
        return mutex ? next()->mutex_lock(lock) : side_of(request)->lock(lock);
    case PATIENCE_TIMED:
        return mutex ? next()->mutex_timedlock(lock, request->deadline)
                     : side_of(request)->timedlock(lock, request->deadline);
    case PATIENCE_CLOCKED:
        return mutex ? next()->mutex_clocklock(lock, request->clock, request->deadline)
                     : side_of(request)->clocklock(lock, request->clock, request->deadline);
    default:
        return try_once(request);
    }
}

/* A bad deadline can be an error even when the lock is free. */
static bool has_bad_deadline(const struct acquisition *request)
{
    struct deadline checked;

    return request->patience >= PATIENCE_TIMED && request->deadline != NULL &&
           deadline_set(&checked, request->clock, request->deadline) != 0;
}

/* glibc's trylock leaves such a mutex locked, where lock does not. */
static bool is_not_recoverable(const struct acquisition *request)
{
    const pthread_mutex_t *mutex = request->lock;

    return request->access == ACCESS_MUTEX &&
           __atomic_load_n(&mutex->__data.__owner, __ATOMIC_RELAXED) == OWNER_NOT_RECOVERABLE;
}

int next_attempt(const struct acquisition *request)
{
    if (UNLIKELY(has_bad_deadline(request) || is_not_recoverable(request)))
        return next_acquire(request);
    return try_once(request);
}

int next_wait(const struct condition_wait *request)
{
    switch (request->patience) {
    case PATIENCE_TIMED:
        return next()->cond_timedwait(request->condition, request->mutex, request->deadline);
    case PATIENCE_CLOCKED:
        return next()->cond_clockwait(request->condition, request->mutex, request->clock,
                                      request->deadline);
    default:
        return next()->cond_wait(request->condition, request->mutex);
    }
}
