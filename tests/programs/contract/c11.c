/* C11's mutexes and condition variables, which glibc does not route through the pthread symbols. */
#include "programs/harness/objects.h"

#include <threads.h>

static mtx_t mutex;
static cnd_t cond;

static int try_mutex(void *unused)
{
    const int result = CALL(mtx_trylock(&mutex));

    (void)unused;
    return result == thrd_success ? CALL(mtx_unlock(&mutex)) : result;
}

static void results_are_thread_codes(void)
{
    const struct timespec soon = deadline_in(CLOCK_REALTIME, SOON);
    const struct timespec invalid = {1, -1};

    RETURNS(mtx_init(&mutex, mtx_timed), thrd_success);
    RETURNS(cnd_init(&cond), thrd_success);
    RETURNS(mtx_timedlock(&mutex, &invalid), thrd_success);
    RETURNS(mtx_trylock(&mutex), thrd_busy);
    RETURNS(mtx_timedlock(&mutex, &soon), thrd_timedout);
    RETURNS(mtx_timedlock(&mutex, &invalid), thrd_error);
    RETURNS(cnd_timedwait(&cond, &mutex, &soon), thrd_timedout);
    RETURNS(cnd_timedwait(&cond, &mutex, &invalid), thrd_error);
    EQUAL(elsewhere(try_mutex, NULL), thrd_busy);
    RETURNS(mtx_unlock(&mutex), thrd_success);
    cnd_destroy(&cond);
    mtx_destroy(&mutex);
    RETURNS(mtx_lock(&mutex), thrd_error);
}

static void recursive_mutex_nests(void)
{
    static const int types[] = {mtx_plain | mtx_recursive, mtx_timed | mtx_recursive};

    for (size_t i = 0; i < COUNT_OF(types); i++) {
        RETURNS(mtx_init(&mutex, types[i]), thrd_success);
        RETURNS(mtx_lock(&mutex), thrd_success);
        RETURNS(mtx_lock(&mutex), thrd_success);
        RETURNS(mtx_unlock(&mutex), thrd_success);
        EQUAL(elsewhere(try_mutex, NULL), thrd_busy);
        RETURNS(mtx_unlock(&mutex), thrd_success);
        RETURNS(mtx_unlock(&mutex), thrd_error);
        mtx_destroy(&mutex);
    }
}

static void unknown_type_is_plain(void)
{
    RETURNS(mtx_init(&mutex, 0xff), thrd_success);
    RETURNS(mtx_lock(&mutex), thrd_success);
    RETURNS(mtx_trylock(&mutex), thrd_busy);
}

static int wait_for_token(void *argument)
{
    struct monitor *monitor = argument;

    RETURNS(mtx_lock((mtx_t *)&monitor->mutex), thrd_success);
    monitor->waiters++;
    while (monitor->tokens == 0)
        RETURNS(cnd_wait((cnd_t *)&monitor->cond, (mtx_t *)&monitor->mutex), thrd_success);
    monitor->tokens--;
    monitor->waiters--;
    return CALL(mtx_unlock((mtx_t *)&monitor->mutex));
}

/* Mesa and others pass one library's mtx_t to another's pthread calls. */
static void objects_are_pthread_objects(void)
{
    static struct monitor monitor;
    struct actor *first = start_waiter(wait_for_token, &monitor);

    EQUAL(give_token(&monitor), 0);
    EQUAL(finish(first), thrd_success);
    for (int broadcast = 0; broadcast < 2; broadcast++) {
        struct actor *waiter = start_waiter(take_token, &monitor);

        RETURNS(mtx_lock((mtx_t *)&monitor.mutex), thrd_success);
        monitor.tokens++;
        RETURNS((broadcast ? cnd_broadcast : cnd_signal)((cnd_t *)&monitor.cond), thrd_success);
        RETURNS(mtx_unlock((mtx_t *)&monitor.mutex), thrd_success);
        EQUAL(finish(waiter), 0);
    }
}

const struct scenario c11_scenarios[] = {
    SCENARIO(results_are_thread_codes),
    SCENARIO(recursive_mutex_nests),
    SCENARIO(unknown_type_is_plain),
    SCENARIO(objects_are_pthread_objects),
    {NULL, NULL},
};
