#include "wait/sleep.h"

#include "sys/cpu.h"
#include "wait/backoff.h"

/* About 4 us. Fewer misses a waker that is on its way; more takes CPU time from one that is not. */
#define SPINS 200U

/* Follows LEAVING: the waiter has removed itself. */
enum {
    WAITER_GONE = WAITER_OTHER_FATES
};

struct sleeper {
    struct waiter waiter;
    struct waitq *queue;
    const struct sleep_rules *rules;
};

/* Returns false if it is too late, because the sleeper has been woken. May be repeated. */
static bool leave(struct sleeper *sleeper)
{
    const uint32_t fate = atom_load(&sleeper->waiter.fate, RELAXED);
    struct shield shield;

    if (fate == WAITER_GONE)
        return true;
    if (fate != WAITER_LEAVING && !waiter_give_up(&sleeper->waiter))
        return false;
    waitq_guard_unstoppably(sleeper->queue, &shield);
    waitq_remove(sleeper->queue, &sleeper->waiter);
    atom_store(&sleeper->waiter.fate, WAITER_GONE, RELAXED);
    sleeper->rules->unguard(sleeper->queue, &shield);
    return true;
}

static void abandon(void *argument)
{
    struct sleeper *const sleeper = argument;

    if (!leave(sleeper) && sleeper->rules->pass_on != NULL)
        sleeper->rules->pass_on(sleeper->queue);
}

static void spin(const struct parker *parker)
{
    /* The thread's, because the object may have been freed by the time that a spin has paid. */
    static THREAD_LOCAL struct spin_history history;

    if (!spin_is_promising(&history))
        return;
    for (uint32_t turns = 0; turns < SPINS && !parker_has_permit(parker); turns++)
        cpu_relax();
    spin_record(&history, parker_has_permit(parker));
}

int sleep_in_queue(struct waitq *queue, const struct shield *shield,
                   const struct sleep_rules *rules, const struct deadline *deadline)
{
    struct sleeper sleeper = {.queue = queue, .rules = rules};
    struct parker *const parker = &sleeper.waiter.parker;
    struct cleanup cleanup;

    /* The setpark comes before any waker can find us, so an unpark before the park is kept. */
    waiter_init(&sleeper.waiter);
    waitq_join(queue, &sleeper.waiter);
    cleanup_push(&cleanup, abandon, &sleeper);
    rules->unguard(queue, shield);
    if (rules->spins_first)
        spin(parker);

    bool woken = rules->is_cancellation_point ? parker_park_cancellable(parker, deadline)
                                              : parker_park(parker, deadline);

    woken = woken || !leave(&sleeper);
    cleanup_pop(&cleanup);
    return woken ? 0 : ETIMEDOUT;
}

const struct sleep_rules *sleep_rules_of(const struct waiter *waiter)
{
    return ((const struct sleeper *)waiter)->rules;
}
