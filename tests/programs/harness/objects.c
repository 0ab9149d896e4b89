#include "programs/harness/objects.h"

#include <sys/mman.h>

_Thread_local int64_t patience = SOON;

const int mutex_types[4] = {PTHREAD_MUTEX_NORMAL, PTHREAD_MUTEX_RECURSIVE, PTHREAD_MUTEX_ERRORCHECK,
                            PTHREAD_MUTEX_ADAPTIVE_NP};
const int rwlock_kinds[3] = {PTHREAD_RWLOCK_PREFER_READER_NP, PTHREAD_RWLOCK_PREFER_WRITER_NP,
                             PTHREAD_RWLOCK_PREFER_WRITER_NONRECURSIVE_NP};

void make_mutex(pthread_mutex_t *mutex, int attributes)
{
    pthread_mutexattr_t wanted;

    OK(pthread_mutexattr_init(&wanted));
    OK(pthread_mutexattr_settype(&wanted, attributes % SHARED));
    if (attributes & SHARED)
        OK(pthread_mutexattr_setpshared(&wanted, PTHREAD_PROCESS_SHARED));
    if (attributes & ROBUST)
        OK(pthread_mutexattr_setrobust(&wanted, PTHREAD_MUTEX_ROBUST));
    if (attributes & INHERIT)
        OK(pthread_mutexattr_setprotocol(&wanted, PTHREAD_PRIO_INHERIT));
    if (attributes & PROTECT)
        OK(pthread_mutexattr_setprotocol(&wanted, PTHREAD_PRIO_PROTECT));
    memset(mutex, 0xa5, sizeof *mutex);
    OK(pthread_mutex_init(mutex, &wanted));
}

void make_cond(pthread_cond_t *cond, int attributes)
{
    pthread_condattr_t wanted;

    OK(pthread_condattr_init(&wanted));
    if (attributes & SHARED)
        OK(pthread_condattr_setpshared(&wanted, PTHREAD_PROCESS_SHARED));
    if (attributes & MONOTONIC)
        OK(pthread_condattr_setclock(&wanted, CLOCK_MONOTONIC));
    memset(cond, 0xa5, sizeof *cond);
    OK(pthread_cond_init(cond, &wanted));
}

void make_rwlock(pthread_rwlock_t *rwlock, int attributes)
{
    pthread_rwlockattr_t wanted;

    OK(pthread_rwlockattr_init(&wanted));
    OK(pthread_rwlockattr_setkind_np(&wanted, attributes % SHARED));
    if (attributes & SHARED)
        OK(pthread_rwlockattr_setpshared(&wanted, PTHREAD_PROCESS_SHARED));
    memset(rwlock, 0xa5, sizeof *rwlock);
    OK(pthread_rwlock_init(rwlock, &wanted));
}

void renew_at_times(pthread_mutex_t *mutex)
{
    static uint32_t calls;

    if (calls++ % 3 != 2)
        OK(pthread_mutex_init(mutex, NULL));
}

void *map_shared(size_t size)
{
    void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);

    EXPECT(memory != MAP_FAILED);
    return memory;
}

void unmap(void *page)
{
    EQUAL(mprotect(page, 1, PROT_NONE), 0);
}

int mutex_unlock(void *mutex)
{
    return CALL(pthread_mutex_unlock(mutex));
}

int rwlock_unlock(void *rwlock)
{
    return CALL(pthread_rwlock_unlock(rwlock));
}

static int then(int (*release)(void *), void *lock, int result)
{
    if (result == 0)
        EQUAL(release(lock), 0);
    return result;
}

int mutex_lock(void *mutex)
{
    return then(mutex_unlock, mutex, CALL(pthread_mutex_lock(mutex)));
}

int mutex_try(void *mutex)
{
    return then(mutex_unlock, mutex, CALL(pthread_mutex_trylock(mutex)));
}

static int mutex_lock_within(void *mutex, int64_t microseconds)
{
    const struct timespec deadline = deadline_in(CLOCK_REALTIME, microseconds);

    return then(mutex_unlock, mutex, CALL(pthread_mutex_timedlock(mutex, &deadline)));
}

int mutex_lock_soon(void *mutex)
{
    return mutex_lock_within(mutex, patience);
}

int mutex_lock_timed(void *mutex)
{
    return mutex_lock_within(mutex, NEVER);
}

int read_lock(void *rwlock)
{
    return then(rwlock_unlock, rwlock, CALL(pthread_rwlock_rdlock(rwlock)));
}

int read_try(void *rwlock)
{
    return then(rwlock_unlock, rwlock, CALL(pthread_rwlock_tryrdlock(rwlock)));
}

int read_lock_soon(void *rwlock)
{
    const struct timespec deadline = deadline_in(CLOCK_REALTIME, patience);

    return then(rwlock_unlock, rwlock, CALL(pthread_rwlock_timedrdlock(rwlock, &deadline)));
}

int write_lock(void *rwlock)
{
    return then(rwlock_unlock, rwlock, CALL(pthread_rwlock_wrlock(rwlock)));
}

int write_try(void *rwlock)
{
    return then(rwlock_unlock, rwlock, CALL(pthread_rwlock_trywrlock(rwlock)));
}

int write_lock_soon(void *rwlock)
{
    const struct timespec deadline = deadline_in(CLOCK_REALTIME, patience);

    return then(rwlock_unlock, rwlock, CALL(pthread_rwlock_timedwrlock(rwlock, &deadline)));
}

void exercise_mutex(pthread_mutex_t *mutex)
{
    OK(pthread_mutex_lock(mutex));

    struct actor *untimed = start_blocked(mutex_lock, mutex);
    struct actor *timed = start_blocked(mutex_lock_timed, mutex);

    EQUAL(elsewhere(mutex_lock_soon, mutex), ETIMEDOUT);
    OK(pthread_mutex_unlock(mutex));
    EQUAL(finish(untimed), 0);
    EQUAL(finish(timed), 0);
}

void exercise_rwlock(pthread_rwlock_t *rwlock)
{
    OK(pthread_rwlock_wrlock(rwlock));

    struct actor *reader = start_blocked(read_lock, rwlock);
    struct actor *writer = start_blocked(write_lock, rwlock);

    OK(pthread_rwlock_unlock(rwlock));
    EQUAL(finish(reader), 0);
    EQUAL(finish(writer), 0);
    OK(pthread_rwlock_rdlock(rwlock));
    EQUAL(elsewhere(write_lock_soon, rwlock), ETIMEDOUT);
    OK(pthread_rwlock_unlock(rwlock));
    EQUAL(write_try(rwlock), 0);
}

int take_token(void *argument)
{
    struct monitor *monitor = argument;

    OK(pthread_mutex_lock(&monitor->mutex));
    monitor->waiters++;
    while (monitor->tokens == 0)
        OK(pthread_cond_wait(&monitor->cond, &monitor->mutex));
    monitor->tokens--;
    monitor->waiters--;
    return mutex_unlock(&monitor->mutex);
}

int give_token(void *argument)
{
    struct monitor *monitor = argument;

    OK(pthread_mutex_lock(&monitor->mutex));
    monitor->tokens++;
    OK(pthread_mutex_unlock(&monitor->mutex));
    return CALL(pthread_cond_signal(&monitor->cond));
}

struct actor *start_waiter(int (*routine)(void *), struct monitor *monitor)
{
    const int before = monitor->waiters;
    struct actor *actor = start(routine, monitor);

    WAIT_UNTIL(monitor->waiters > before);
    EQUAL(mutex_lock(&monitor->mutex), 0);
    return actor;
}
