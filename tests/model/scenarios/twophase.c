/* What only the two-phase lock promises: a bounded wait, and to outlive its waiters' accidents. */
#include "lock/twophase.h"
#include "scenario.h"

static conclock_twophase_t lock;
static conclock_twophase_t other_lock;
static int entries;
static void (*handler)(void);
/* The thread that last took the lock, from the very instruction that took it; or -1. */
static GHOST int holder = -1;
static GHOST int finished;

static void note_holder(uint64_t old, uint64_t fresh)
{
    if (((old ^ fresh) & TWOPHASE_HELD) != 0)
        holder = (fresh & TWOPHASE_HELD) != 0 ? model_self() : -1;
}

static void begin(void)
{
    model_watch(&((struct twophase *)&lock)->word, note_holder);
    conclock_twophase_lock(&lock);
}

static void unlock(void)
{
    entries++;
    conclock_twophase_unlock(&lock);
}

static void lock_once(void)
{
    conclock_twophase_lock(&lock);
    unlock();
    finished++;
}

static void lock_in_time(void)
{
    const struct timespec deadline = time_in(SOON);

    if (in_time(conclock_twophase_lock_until(&lock, CLOCK_MONOTONIC, &deadline), &deadline))
        unlock();
    finished++;
}

/* Holds on until the first waiter is overdue, so that the release is an offer. */
static void outstay(void (*first)(void), void (*second)(void))
{
    begin();
    spawn(first);
    AWAIT(is_at_rest(1));
    if (second != NULL)
        spawn(second);
    model_yield();
    model_work(MILLISECOND);
}

static void overdue_waiter_goes_first(void)
{
    outstay(lock_once, NULL);

    const uint64_t released = model_now();

    unlock();
    conclock_twophase_lock(&lock);
    EXPECT(entries == 2 || model_now() - released > 100 * MICROSECOND,
           "order: an overdue waiter was overtaken before its offer could lapse");
    unlock();
    model_join();
}

static void offer_to_leaver_lapses(void)
{
    outstay(lock_in_time, lock_once);
    unlock();
    lock_once();
    model_join();
}

static void unlock_if_holding(void)
{
    if (holder == model_self())
        unlock();
}

static void lock_until_cancelled(void)
{
    allow_cancellation(unlock_if_holding);
    /* NOLINTNEXTLINE(concurrency-thread-canceltype-asynchronous) */
    pthread_setcanceltype(PTHREAD_CANCEL_ASYNCHRONOUS, NULL);
    conclock_twophase_lock(&lock);
    allow_cancellation(NULL);
    unlock();
}

static void cancelled_waiter_strands_nobody(void)
{
    begin();
    spawn(lock_until_cancelled);
    spawn(lock_once);
    model_yield();
    unlock();
    lock_once();
    model_join();
}

static void use_other_lock(void)
{
    conclock_twophase_lock(&other_lock);
    conclock_twophase_unlock(&other_lock);
}

static void lock_through_signal(void)
{
    allow_signal(handler);
    lock_once();
}

static void handler_waits_for_another_lock(void)
{
    handler = use_other_lock;
    begin();
    conclock_twophase_lock(&other_lock);
    spawn(lock_through_signal);
    model_yield();
    unlock();
    model_yield();
    conclock_twophase_unlock(&other_lock);
    model_join();
}

static void first_thread_locks_alone(void)
{
    single_threaded = true;
    begin();
    single_threaded = false;
    spawn(lock_once);
    unlock();
    model_join();
}

/* What a garbage collector's signal does. Nobody can be expected to get past a stopped holder. */
static void stop_unless_holding(void)
{
    if (holder != model_self())
        AWAIT(model_activity(2) == MODEL_FINISHED && finished >= 2);
}

static void time_out_through_signal(void)
{
    allow_signal(handler);
    lock_in_time();
    allow_signal(NULL);
}

static void others_pass(void (*victim)(void))
{
    handler = stop_unless_holding;
    begin();
    spawn(victim);
    spawn(lock_once);
    model_yield();
    if (model_choose(2) == 1)
        model_work(MILLISECOND);
    unlock();
    lock_once();
    model_join();
}

static void frozen_waiter_stops_nobody(void)
{
    others_pass(lock_through_signal);
}

static void frozen_leaver_stops_nobody(void)
{
    others_pass(time_out_through_signal);
}

static void stop_even_if_holding(void)
{
    AWAIT(model_activity(2) == MODEL_FINISHED);
}

static void deadline_outlasts_frozen_holder(void)
{
    handler = stop_even_if_holding;
    begin();
    spawn(lock_through_signal);
    spawn(lock_in_time);
    model_yield();
    unlock();
    model_join();
}

__attribute__((constructor)) static void add_scenarios(void)
{
    add("twophase", "offer", offer_to_leaver_lapses, 2);
    add("twophase", "cancel", cancelled_waiter_strands_nobody, 1);
    add("twophase", "handler", handler_waits_for_another_lock, 2);
    add("twophase", "alone", first_thread_locks_alone, 4);
    /* For the shipped build only. The other drops an offer when it retries, and has no timer. */
    add("patience", "overdue", overdue_waiter_goes_first, 3);
    add("frozen", "waiter", frozen_waiter_stops_nobody, 1);
    add("frozen", "leaver", frozen_leaver_stops_nobody, 1);
    add("frozen", "holder", deadline_outlasts_frozen_holder, 1);
}
