/* The condition variable, with its mutex. */
#include "scenario.h"

static conclock_mutex_t *mutex;
static conclock_cond_t *cond;
/* Under the mutex. */
static int tokens;
static int order[2];
static GHOST int waiting;
static GHOST int returned;

static void begin(void)
{
    mutex = malloc(sizeof *mutex);
    cond = malloc(sizeof *cond);
    *mutex = (conclock_mutex_t)CONCLOCK_ERRORCHECK_MUTEX_INITIALIZER;
    conclock_cond_init(cond, NULL);
}

static void unlock(void)
{
    EXPECT(conclock_mutex_unlock(mutex) == 0, "result: the mutex is not held after a wait");
}

static void end(void)
{
    model_join();
    EXPECT(conclock_mutex_destroy(mutex) == 0, "result: the mutex is in use in the end");
}

/* Takes the mutex once this many threads have released it in a wait. */
static void lock_after_waiters(int count)
{
    AWAIT(waiting == count);
    conclock_mutex_lock(mutex);
}

static void consume(void)
{
    conclock_mutex_lock(mutex);
    while (tokens == 0)
        conclock_cond_wait(cond, mutex);
    tokens--;
    unlock();
}

static void produce(const void *signals_inside)
{
    conclock_mutex_lock(mutex);
    tokens++;
    if (signals_inside != NULL)
        conclock_cond_signal(cond);
    unlock();
    if (signals_inside == NULL)
        conclock_cond_signal(cond);
}

static void signals_reach_waiters(void)
{
    begin();
    spawn(consume);
    spawn(consume);
    model_yield();
    produce(NULL);
    produce(cond);
    end();
}

static void two_signal_at_once(void)
{
    begin();
    spawn(consume);
    spawn(consume);
    AWAIT(is_at_rest(1) && is_at_rest(2));
    model_spawn(produce, NULL);
    produce(NULL);
    end();
}

static void wait_once(void)
{
    conclock_mutex_lock(mutex);
    order[waiting++] = model_self();
    conclock_cond_wait(cond, mutex);
    returned = model_self();
    unlock();
}

static void wait_in_time(void)
{
    const struct timespec deadline = time_in(SOON);

    conclock_mutex_lock(mutex);
    waiting++;
    if (in_time(conclock_cond_clockwait(cond, mutex, CLOCK_MONOTONIC, &deadline), &deadline))
        returned = model_self();
    unlock();
}

static void wait_until_cancelled(void)
{
    conclock_mutex_lock(mutex);
    waiting++;
    allow_cancellation(unlock);
    conclock_cond_wait(cond, mutex);
    allow_cancellation(NULL);
    returned = model_self();
    unlock();
}

/* One signal, with a waiter that may give up ahead of one that will not: somebody must return 0. */
static void signal_is_not_swallowed(void (*quitter)(void))
{
    begin();
    spawn(quitter);
    AWAIT(waiting == 1);
    spawn(wait_once);
    lock_after_waiters(2);
    unlock();
    conclock_cond_signal(cond);
    AWAIT(returned != 0);
    conclock_cond_broadcast(cond);
    end();
}

static void timeout_swallows_nothing(void)
{
    signal_is_not_swallowed(wait_in_time);
}

static void cancellation_swallows_nothing(void)
{
    signal_is_not_swallowed(wait_until_cancelled);
}

static void destroy_after_broadcast(void (*other)(void))
{
    begin();
    spawn(other);
    spawn(wait_once);
    lock_after_waiters(2);
    conclock_cond_broadcast(cond);
    conclock_cond_destroy(cond);
    free(cond);
    unlock();
    end();
}

static void destroy_meets_timeout(void)
{
    destroy_after_broadcast(wait_in_time);
}

static void destroy_meets_cancellation(void)
{
    destroy_after_broadcast(wait_until_cancelled);
}

static void wait_and_free_both(void)
{
    wait_once();
    conclock_cond_destroy(cond);
    free(cond);
    free(mutex);
}

static void woken_thread_frees(void)
{
    const bool inside = model_choose(2) == 1;

    begin();
    spawn(wait_and_free_both);
    lock_after_waiters(1);
    if (inside)
        conclock_cond_signal(cond);
    unlock();
    if (!inside)
        conclock_cond_signal(cond);
    model_join();
}

static void oldest_waiter_wakes(void)
{
    begin();
    spawn(wait_once);
    spawn(wait_once);
    lock_after_waiters(2);
    conclock_cond_signal(cond);
    unlock();
    AWAIT(returned != 0);
    EXPECT(returned == order[0], "order: the signal passed over the oldest waiter");
    conclock_cond_signal(cond);
    end();
}

static void child_forgets_waiters(void)
{
    begin();
    spawn(consume);
    model_yield();
    conclock_mutex_lock(mutex);
    become_child();
    *mutex = (conclock_mutex_t)CONCLOCK_MUTEX_INITIALIZER;
    spawn(consume);
    produce(NULL);
    end();
    conclock_cond_destroy(cond);
}

__attribute__((constructor)) static void add_scenarios(void)
{
    add("cond", "signal", signals_reach_waiters, 2);
    add("cond", "signallers", two_signal_at_once, 1);
    add("cond", "deadline", timeout_swallows_nothing, 2);
    add("cond", "cancel", cancellation_swallows_nothing, 2);
    add("cond", "destroy-deadline", destroy_meets_timeout, 2);
    add("cond", "destroy-cancel", destroy_meets_cancellation, 2);
    add("cond", "free", woken_thread_frees, 3);
    add("cond", "fifo", oldest_waiter_wakes, 2);
    add("cond", "fork", child_forgets_waiters, 2);
}
