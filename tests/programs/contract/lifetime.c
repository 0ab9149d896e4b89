/* Objects that are freed at the first permitted moment. */
#include "programs/harness/objects.h"
#include "programs/harness/victim.h"

static int lock_and_unmap(void *mutex)
{
    EQUAL(mutex_lock(mutex), 0);
    OK(pthread_mutex_destroy(mutex));
    unmap(mutex);
    return 0;
}

static void mutex_unmapped_by_its_waiter(void)
{
    while (next_instruction()) {
        pthread_mutex_t *mutex = map_shared(sizeof *mutex);

        OK(pthread_mutex_lock(mutex));

        struct actor *waiter = start_blocked(lock_and_unmap, mutex);

        start_victim(mutex_unlock, mutex, stop_here);
        await_interruption();
        let_run(waiter);
        EQUAL(finish_victim(), 0);
        EQUAL(finish(waiter), 0);
    }
}

static void mutex_unmapped_by_a_newcomer(void)
{
    for (int round = 0; next_instruction(); round++) {
        pthread_mutex_t *mutex = map_shared(sizeof *mutex);

        OK(pthread_mutex_lock(mutex));
        /* A waiter that has come and gone may leave unlock something to do. */
        if (round % 3 != 2)
            EQUAL(elsewhere(mutex_lock_soon, mutex), ETIMEDOUT);
        start_victim(mutex_unlock, mutex, stop_here);
        await_interruption();
        if (mutex_try(mutex) == 0)
            EQUAL(lock_and_unmap(mutex), 0);
        EQUAL(finish_victim(), 0);
    }
}

static int write_and_unmap(void *rwlock)
{
    EQUAL(write_lock(rwlock), 0);
    OK(pthread_rwlock_destroy(rwlock));
    unmap(rwlock);
    return 0;
}

static void rwlock_unmapped_by_the_next_writer(void)
{
    while (next_instruction()) {
        pthread_rwlock_t *rwlock = map_shared(sizeof *rwlock);

        OK(pthread_rwlock_rdlock(rwlock));

        struct actor *writer = start_blocked(write_and_unmap, rwlock);

        start_victim(rwlock_unlock, rwlock, stop_here);
        await_interruption();
        let_run(writer);
        EQUAL(finish_victim(), 0);
        EQUAL(finish(writer), 0);
    }
}

struct counted {
    pthread_mutex_t mutex;
    pthread_rwlock_t rwlock;
    int references;
};

/* The last to let go of each object spoils it, as free() would. */
static int drop_references(void *argument)
{
    struct counted *objects = argument;

    for (struct counted *object = objects; object < objects + 500; object++) {
        const bool by_mutex = (object - objects) % 2 == 0;

        EQUAL(read_lock(&object->rwlock), 0);
        OK(by_mutex ? pthread_mutex_lock(&object->mutex) : pthread_rwlock_wrlock(&object->rwlock));

        const bool last = --object->references == 0;

        if ((object - objects) % 61 == 0)
            sched_yield();
        EQUAL(by_mutex ? mutex_unlock(&object->mutex) : rwlock_unlock(&object->rwlock), 0);
        if (last)
            memset(object, 0xa5, sizeof *object);
    }
    return 0;
}

static void last_reference_frees_the_lock(void)
{
    static struct counted objects[500];

    while (time_remains()) {
        memset(objects, 0, sizeof objects);
        for (size_t i = 0; i < COUNT_OF(objects); i++)
            objects[i].references = 4;
        together(4, drop_references, objects);
        for (size_t i = 0; i < sizeof objects; i++)
            EQUAL(((unsigned char *)objects)[i], 0xa5);
    }
}

/* A condition variable on a page of its own. */
static struct monitor monitor;
static pthread_cond_t *cond;

static int wait_until_freed(int64_t microseconds)
{
    OK(pthread_mutex_lock(&monitor.mutex));
    monitor.waiters++;
    while (cond != NULL) {
        const struct timespec deadline = deadline_in(CLOCK_REALTIME, microseconds);

        (void)CALL(pthread_cond_timedwait(cond, &monitor.mutex, &deadline));
    }
    return mutex_unlock(&monitor.mutex);
}

static int wait_patiently(void *unused)
{
    (void)unused;
    return wait_until_freed(NEVER);
}

static int wait_impatiently(void *unused)
{
    (void)unused;
    return wait_until_freed(60);
}

static void free_cond_with_waiters(bool signal_first, bool holding_mutex)
{
    for (int round = 0; round < 2 || time_remains(); round++) {
        pthread_cond_t *doomed = map_shared(sizeof *doomed);
        struct actor *waiters[4];

        make_cond(doomed, round % 4 == 1 ? SHARED : 0);
        cond = doomed;
        for (size_t i = 0; i < COUNT_OF(waiters); i++)
            waiters[i] = start_waiter(i == 2 ? wait_impatiently : wait_patiently, &monitor);
        OK(pthread_mutex_lock(&monitor.mutex));
        cond = NULL;
        if (signal_first)
            OK(pthread_cond_signal(doomed));
        OK(pthread_cond_broadcast(doomed));
        if (!holding_mutex)
            OK(pthread_mutex_unlock(&monitor.mutex));
        OK(pthread_cond_destroy(doomed));
        unmap(doomed);
        if (holding_mutex)
            OK(pthread_mutex_unlock(&monitor.mutex));
        for (size_t i = 0; i < COUNT_OF(waiters); i++)
            EQUAL(finish(waiters[i]), 0);
    }
}

static void cond_unmapped_after_broadcast(void)
{
    free_cond_with_waiters(false, false);
}

static void cond_unmapped_with_the_mutex_held(void)
{
    free_cond_with_waiters(false, true);
}

static void cond_unmapped_after_signal_and_broadcast(void)
{
    free_cond_with_waiters(true, true);
}

static int wait_and_unmap(void *argument)
{
    struct monitor *doomed = argument;

    EQUAL(take_token(doomed), 0);
    OK(pthread_cond_destroy(&doomed->cond));
    OK(pthread_mutex_destroy(&doomed->mutex));
    unmap(doomed);
    return 0;
}

static int signal_and_unlock(void *argument)
{
    struct monitor *doomed = argument;

    doomed->tokens++;
    OK(pthread_cond_signal(&doomed->cond));
    return mutex_unlock(&doomed->mutex);
}

/* The usual one-shot event, on the waiter's stack. */
static void both_unmapped_by_the_woken_waiter(void)
{
    while (next_instruction()) {
        struct monitor *doomed = map_shared(sizeof *doomed);
        struct actor *waiter = start_waiter(wait_and_unmap, doomed);

        await_blocked(waiter);
        OK(pthread_mutex_lock(&doomed->mutex));
        start_victim(signal_and_unlock, doomed, stop_here);
        await_interruption();
        let_run(waiter);
        EQUAL(finish_victim(), 0);
        EQUAL(finish(waiter), 0);
    }
}

const struct scenario lifetime_scenarios[] = {
    SCENARIO(mutex_unmapped_by_its_waiter),
    SCENARIO(mutex_unmapped_by_a_newcomer),
    SCENARIO(rwlock_unmapped_by_the_next_writer),
    SCENARIO(last_reference_frees_the_lock),
    SCENARIO(cond_unmapped_after_broadcast),
    SCENARIO(cond_unmapped_with_the_mutex_held),
    SCENARIO(cond_unmapped_after_signal_and_broadcast),
    SCENARIO(both_unmapped_by_the_woken_waiter),
    {NULL, NULL},
};
