/* Condition variables, in each pairing of the shim's own and glibc's with a mutex of either. */
#include "programs/harness/objects.h"

static struct monitor monitor;

static void for_every_pairing(int type, void (*check)(void))
{
    static const int mutexes[] = {0, SHARED, ROBUST, INHERIT};

    for (size_t i = 0; i < 2 * COUNT_OF(mutexes); i++) {
        (void)fprintf(stderr, "pairing %zu\n", i);
        make_mutex(&monitor.mutex, type | mutexes[i / 2]);
        make_cond(&monitor.cond, i % 2 == 0 ? 0 : SHARED);
        monitor.tokens = 0;
        check();
        OK(pthread_cond_destroy(&monitor.cond));
        OK(pthread_mutex_destroy(&monitor.mutex));
    }
}

static int wait_briefly(int64_t microseconds)
{
    const struct timespec deadline = deadline_in(CLOCK_REALTIME, microseconds);

    return CALL(pthread_cond_timedwait(&monitor.cond, &monitor.mutex, &deadline));
}

static void check_wakes(void)
{
    struct actor *waiters[4];

    for (size_t i = 0; i < COUNT_OF(waiters); i++)
        waiters[i] = start_waiter(take_token, &monitor);
    EQUAL(give_token(&monitor), 0);
    WAIT_UNTIL(monitor.waiters == 3);
    OK(pthread_mutex_lock(&monitor.mutex));
    monitor.tokens = 3;
    OK(pthread_cond_broadcast(&monitor.cond));
    OK(pthread_mutex_unlock(&monitor.mutex));
    for (size_t i = 0; i < COUNT_OF(waiters); i++)
        EQUAL(finish(waiters[i]), 0);
}

static void signal_and_broadcast_wake(void)
{
    for (size_t i = 0; i < COUNT_OF(mutex_types); i++)
        for_every_pairing(mutex_types[i], check_wakes);
}

static void check_timeout(void)
{
    OK(pthread_cond_signal(&monitor.cond));
    OK(pthread_cond_broadcast(&monitor.cond));
    OK(pthread_mutex_lock(&monitor.mutex));
    EQUAL(wait_briefly(SOON), ETIMEDOUT);
    EQUAL(elsewhere(mutex_try, &monitor.mutex), EBUSY);
    OK(pthread_mutex_unlock(&monitor.mutex));
}

static void forgets_signals_and_times_out_holding_the_mutex(void)
{
    for_every_pairing(PTHREAD_MUTEX_ERRORCHECK, check_timeout);
}

static void check_needs_mutex(void)
{
    RETURNS(pthread_cond_wait(&monitor.cond, &monitor.mutex), EPERM);
    EQUAL(wait_briefly(NEVER), EPERM);
    check_wakes();
}

static void wait_needs_the_mutex(void)
{
    for_every_pairing(PTHREAD_MUTEX_ERRORCHECK, check_needs_mutex);
    for_every_pairing(PTHREAD_MUTEX_RECURSIVE, check_needs_mutex);
}

static int take_token_two_deep(void *unused)
{
    (void)unused;
    OK(pthread_mutex_lock(&monitor.mutex));
    OK(pthread_mutex_lock(&monitor.mutex));
    monitor.waiters++;
    OK(pthread_cond_wait(&monitor.cond, &monitor.mutex));
    monitor.waiters--;
    OK(pthread_mutex_unlock(&monitor.mutex));
    OK(pthread_mutex_unlock(&monitor.mutex));
    return mutex_unlock(&monitor.mutex);
}

static void check_one_level(void)
{
    struct actor *waiter = start(take_token_two_deep, NULL);

    WAIT_UNTIL(monitor.waiters == 1);
    await_blocked(waiter);
    EQUAL(mutex_try(&monitor.mutex), EBUSY);
    OK(pthread_cond_signal(&monitor.cond));
    EQUAL(finish(waiter), EPERM);
}

static void wait_drops_one_level_of_recursion(void)
{
    for_every_pairing(PTHREAD_MUTEX_RECURSIVE, check_one_level);
}

static void check_no_theft(void)
{
    do {
        struct actor *waiter = start_waiter(take_token, &monitor);

        OK(pthread_mutex_lock(&monitor.mutex));
        monitor.tokens++;
        OK(pthread_cond_signal(&monitor.cond));
        /* A spurious wake-up is allowed, so long as the first waiter has its own. */
        (void)wait_briefly(SOON);
        OK(pthread_mutex_unlock(&monitor.mutex));
        EQUAL(finish(waiter), 0);
    } while (time_remains());
}

static void later_waiter_cannot_steal_a_signal(void)
{
    for_every_pairing(PTHREAD_MUTEX_NORMAL, check_no_theft);
}

/* Passes on a signal that it is told of, so only one that it swallows is lost. */
static int wait_impatiently(void *stop)
{
    OK(pthread_mutex_lock(&monitor.mutex));
    for (int64_t round = 0; !*(_Atomic bool *)stop; round++) {
        if (wait_briefly(round % 40) == 0)
            OK(pthread_cond_signal(&monitor.cond));
        OK(pthread_mutex_unlock(&monitor.mutex));
        sched_yield();
        OK(pthread_mutex_lock(&monitor.mutex));
    }
    return mutex_unlock(&monitor.mutex);
}

static void timeout_does_not_swallow_a_signal(void)
{
    _Atomic bool stop = false;
    struct actor *impatient = start(wait_impatiently, &stop);

    while (time_remains()) {
        struct actor *patient = start_waiter(take_token, &monitor);

        EQUAL(give_token(&monitor), 0);
        EQUAL(finish(patient), 0);
    }
    stop = true;
    EQUAL(finish(impatient), 0);
}

static int pass_tokens(void *unused)
{
    (void)unused;
    do {
        EQUAL(take_token(&monitor), 0);
        sched_yield();
        EQUAL(give_token(&monitor), 0);
    } while (time_remains());
    return 0;
}

static void signals_outside_the_mutex_are_not_lost(void)
{
    monitor.tokens = 2;
    together(6, pass_tokens, NULL);
    EQUAL(monitor.tokens, 2);
}

static int take_turns(void *argument)
{
    static _Atomic int seats;
    static int turn;
    static bool over;
    const int seat = seats++;

    (void)argument;
    OK(pthread_mutex_lock(&monitor.mutex));
    while (!over) {
        if (turn == seat) {
            turn = (turn + 1) % 4;
            over = !time_remains();
            OK(pthread_cond_broadcast(&monitor.cond));
        } else {
            OK(pthread_cond_wait(&monitor.cond, &monitor.mutex));
        }
    }
    return mutex_unlock(&monitor.mutex);
}

static void broadcasts_inside_the_mutex_are_not_lost(void)
{
    together(4, take_turns, NULL);
}

static int wait_once_with(void *mutex)
{
    OK(pthread_mutex_lock(mutex));
    OK(pthread_cond_wait(&monitor.cond, mutex));
    return mutex_unlock(mutex);
}

/* POSIX leaves this undefined; glibc's condition variable knows nothing of its mutex. */
static void waiters_may_bring_different_mutexes(void)
{
    pthread_mutex_t other = PTHREAD_MUTEX_INITIALIZER;
    struct actor *first = start_blocked(wait_once_with, &monitor.mutex);
    struct actor *second = start_blocked(wait_once_with, &other);

    OK(pthread_mutex_lock(&monitor.mutex));
    OK(pthread_cond_broadcast(&monitor.cond));
    EQUAL(finish(second), 0);
    OK(pthread_mutex_unlock(&monitor.mutex));
    EQUAL(finish(first), 0);
}

/* A program that forgot PTHREAD_PROCESS_SHARED, and gets away with it. */
static void signal_from_another_process_does_no_harm(void)
{
    struct monitor *shared = map_shared(sizeof *shared);
    struct actor *waiter = start_waiter(take_token, shared);

    await_blocked(waiter);

    const pid_t child = fork();

    if (child == 0)
        _exit(pthread_cond_signal(&shared->cond));
    reap(child);
    EQUAL(give_token(shared), 0);
    disturb(waiter);
    EQUAL(finish(waiter), 0);
}

static int destroy_cond(void *cond)
{
    return CALL(pthread_cond_destroy(cond));
}

static int wait_out_a_deadline(void *unused)
{
    (void)unused;
    OK(pthread_mutex_lock(&monitor.mutex));
    monitor.waiters++;
    (void)wait_briefly(5000);
    return mutex_unlock(&monitor.mutex);
}

static void destroy_outlasts_a_timed_waiter(void)
{
    struct actor *waiter = start_waiter(wait_out_a_deadline, &monitor);

    EQUAL(destroy_cond(&monitor.cond), 0);
    memset(&monitor.cond, 0xa5, sizeof monitor.cond);
    EQUAL(finish(waiter), 0);
}

/* Static destructors run while other threads go on using the object. */
static void still_works_after_destroy(void)
{
    EQUAL(destroy_cond(&monitor.cond), 0);
    check_wakes();
    EQUAL(destroy_cond(&monitor.cond), 0);
}

const struct scenario cond_scenarios[] = {
    SCENARIO(signal_and_broadcast_wake),
    SCENARIO(forgets_signals_and_times_out_holding_the_mutex),
    SCENARIO(wait_needs_the_mutex),
    SCENARIO(wait_drops_one_level_of_recursion),
    SCENARIO(later_waiter_cannot_steal_a_signal),
    SCENARIO(timeout_does_not_swallow_a_signal),
    SCENARIO(signals_outside_the_mutex_are_not_lost),
    SCENARIO(broadcasts_inside_the_mutex_are_not_lost),
    SCENARIO(waiters_may_bring_different_mutexes),
    SCENARIO(signal_from_another_process_does_no_harm),
    SCENARIO(destroy_outlasts_a_timed_waiter),
    SCENARIO(still_works_after_destroy),
    {NULL, NULL},
};
