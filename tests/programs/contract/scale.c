/* Any number of threads and of mutexes, and waiting that costs nothing. */
#include "programs/harness/objects.h"

#include <sys/resource.h>

#define THREADS 10000
#define MUTEXES 10000000

static struct monitor monitor;
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_rwlock_t rwlock = PTHREAD_RWLOCK_INITIALIZER;

static void *read_and_wait(void *unused)
{
    OK(pthread_rwlock_rdlock(&rwlock));
    EQUAL(take_token(&monitor), 0);
    OK(pthread_rwlock_unlock(&rwlock));
    EQUAL(mutex_lock(&mutex), 0);
    return unused;
}

static void ten_thousand_threads(void)
{
    static pthread_t threads[THREADS];
    pthread_attr_t small;

    OK(pthread_attr_init(&small));
    OK(pthread_attr_setstacksize(&small, (size_t)PTHREAD_STACK_MIN + 16384));
    OK(pthread_attr_setguardsize(&small, 0));
    OK(pthread_mutex_lock(&mutex));
    for (size_t i = 0; i < THREADS; i++)
        if (pthread_create(&threads[i], &small, read_and_wait, NULL) != 0)
            skip("this many threads are not permitted");
    WAIT_UNTIL(monitor.waiters == THREADS);
    EQUAL(write_try(&rwlock), EBUSY);
    OK(pthread_mutex_lock(&monitor.mutex));
    monitor.tokens = THREADS;
    OK(pthread_cond_broadcast(&monitor.cond));
    OK(pthread_mutex_unlock(&monitor.mutex));
    EQUAL(write_lock(&rwlock), 0);
    OK(pthread_mutex_unlock(&mutex));
    for (size_t i = 0; i < THREADS; i++)
        join_thread(threads[i]);
    EQUAL(monitor.tokens, 0);
}

static long peak_kibibytes(void)
{
    struct rusage usage;

    EQUAL(getrusage(RUSAGE_SELF, &usage), 0);
    return usage.ru_maxrss;
}

static void ten_million_mutexes_cost_only_their_bytes(void)
{
    pthread_mutex_t *mutexes = calloc(MUTEXES, sizeof *mutexes);
    int errors = 0;

    if (mutexes == NULL)
        skip("there is not enough memory");
    become_threaded();

    const long before = peak_kibibytes();

    for (size_t i = 0; i < MUTEXES; i++)
        errors |= pthread_mutex_lock(&mutexes[i]);
    for (size_t i = 0; i < MUTEXES; i++)
        errors |= pthread_mutex_unlock(&mutexes[i]);
    EQUAL(errors, 0);
    /* The allowance is under a byte for each. */
    EXPECT(peak_kibibytes() - before < (long)(MUTEXES * sizeof *mutexes / 1024) + 8192);
    free(mutexes);
}

static void a_second_of_waiting_uses_no_cpu(void)
{
    OK(pthread_mutex_lock(&mutex));
    OK(pthread_rwlock_wrlock(&rwlock));

    struct actor *waiters[] = {
        start_blocked(mutex_lock, &mutex),  start_blocked(mutex_lock_timed, &mutex),
        start_blocked(read_lock, &rwlock),  start_blocked(write_lock, &rwlock),
        start_waiter(take_token, &monitor),
    };
    int64_t before[COUNT_OF(waiters)];

    for (size_t i = 0; i < COUNT_OF(waiters); i++)
        before[i] = cpu_time(waiters[i]->thread);
    sleep(1);
    for (size_t i = 0; i < COUNT_OF(waiters); i++)
        EXPECT(cpu_time(waiters[i]->thread) - before[i] < 10000);
    OK(pthread_mutex_unlock(&mutex));
    OK(pthread_rwlock_unlock(&rwlock));
    EQUAL(give_token(&monitor), 0);
    for (size_t i = 0; i < COUNT_OF(waiters); i++)
        EQUAL(finish(waiters[i]), 0);
}

const struct scenario scale_scenarios[] = {
    SCENARIO(ten_thousand_threads),
    SCENARIO(ten_million_mutexes_cost_only_their_bytes),
    SCENARIO(a_second_of_waiting_uses_no_cpu),
    {NULL, NULL},
};
