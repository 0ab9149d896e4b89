/* What is particular to the two-phase lock. Some tests play one side by hand. */
#include "support/caller.h"
#include "support/suite.h"

#include "lock/twophase_queue.h"

static struct twophase lock;

static int lock_and_unlock(void)
{
    twophase_lock(&lock);
    twophase_unlock(&lock);
    return 0;
}

static bool wake_is_up(void)
{
    return (atom_load(&lock.queue.flags, SEQ_CST) & WAKE) != 0;
}

/* A waiter whose thread has been stopped in its sleep. */
static void add_stopped_waiter(struct contender *waiter, uint64_t due)
{
    memset(waiter, 0, sizeof *waiter);
    waiter_init(&waiter->waiter);
    waiter->due = due;
    waitq_join(&lock.queue, &waiter->waiter);
    atom_or(&lock.queue.flags, WAKE, SEQ_CST);
}

START_TEST(a_patient_waiter_is_woken_but_may_be_overtaken)
{
    struct contender first;
    struct contender second;

    twophase_lock(&lock);
    add_stopped_waiter(&first, UINT64_MAX);
    add_stopped_waiter(&second, 0);
    twophase_unlock(&lock);
    ck_assert(parker_has_permit(&first.waiter.parker));
    ck_assert(twophase_try_fast(&lock));
    twophase_unlock(&lock);
    ck_assert(!parker_has_permit(&second.waiter.parker));
}
END_TEST

START_TEST(an_overdue_waiter_gets_an_offer_that_only_try_ignores)
{
    struct contender waiter;

    twophase_lock(&lock);
    add_stopped_waiter(&waiter, 1);
    twophase_unlock(&lock);
    ck_assert(waiter.may_take_offers);
    ck_assert(!twophase_is_held(&lock));
    ck_assert(!twophase_try_fast(&lock));
    ck_assert(twophase_try_lock(&lock));
}
END_TEST

START_TEST(an_offer_stands_and_then_lapses)
{
    struct contender waiter;

    twophase_lock(&lock);
    add_stopped_waiter(&waiter, 1);

    const uint64_t before = clock_now();

    twophase_unlock(&lock);
    twophase_lock(&lock);
    ck_assert_uint_ge(clock_now() - before, OFFER_LIFE - 2 * MICROSECOND);
}
END_TEST

START_TEST(a_waiter_behind_a_stopped_heir_is_rescued)
{
    struct contender stopped;
    struct caller caller;

    twophase_lock(&lock);
    add_stopped_waiter(&stopped, UINT64_MAX);
    start_call(&caller, lock_and_unlock);
    twophase_unlock(&lock);
    ck_assert_int_eq(finish_call(&caller), 0);
}
END_TEST

START_TEST(the_timer_covers_a_release_that_missed_the_flag)
{
    struct caller caller;

    twophase_lock(&lock);
    ck_assert(!wake_is_up());
    start_call(&caller, lock_and_unlock);
    WAIT_UNTIL(wake_is_up() && thread_sleeps(caller.tid));
    twophase_release(&lock, TWOPHASE_FREE);
    ck_assert_int_eq(finish_call(&caller), 0);
}
END_TEST

START_TEST(unlock_leaves_the_wake_up_to_the_guards_holder)
{
    struct contender waiter;
    struct shield shield;

    twophase_lock(&lock);
    add_stopped_waiter(&waiter, UINT64_MAX);
    waitq_guard(&lock.queue, &shield);
    twophase_unlock(&lock);
    ck_assert(!twophase_is_held(&lock));
    ck_assert(!parker_has_permit(&waiter.waiter.parker));
    twophase_unguard(&lock, &shield, false);
    ck_assert(parker_has_permit(&waiter.waiter.parker));
}
END_TEST

static int time_out(void)
{
    const struct deadline deadline = {CLOCK_MONOTONIC, deadline_in(CLOCK_MONOTONIC, 3000)};

    return twophase_lock_until(&lock, &deadline);
}

START_TEST(a_holder_stopped_with_the_guard_cannot_delay_a_timeout)
{
    struct shield shield;

    twophase_lock(&lock);
    waitq_guard(&lock.queue, &shield);
    ck_assert_int_eq(call_elsewhere(time_out), ETIMEDOUT);
}
END_TEST

START_TEST(a_deferred_wake_comes_at_the_owners_unlock)
{
    _Atomic uint32_t owner = thread_id() + 1;
    struct deferred_wake deferred[2] = {0};
    struct waiter waiters[2];

    twophase_lock(&lock);
    ck_assert(!twophase_defer_wake(&lock, &owner, &deferred[0]));
    owner = thread_id();
    for (int index = 0; index < 2; index++) {
        waiter_init(&waiters[index]);
        wake_list_add(&deferred[index].list, &waiters[index]);
        ck_assert(twophase_defer_wake(&lock, &owner, &deferred[index]));
        ck_assert(!parker_has_permit(&waiters[index].parker));
    }
    twophase_unlock(&lock);
    ck_assert(parker_has_permit(&waiters[0].parker) && parker_has_permit(&waiters[1].parker));
    ck_assert(waitq_is_idle(&lock.queue));
}
END_TEST

Suite *make_suite(void)
{
    Suite *suite = suite_create("two-phase lock");
    TCase *tcase = add_case(suite, "two-phase lock");

    tcase_add_test(tcase, a_patient_waiter_is_woken_but_may_be_overtaken);
    tcase_add_test(tcase, an_overdue_waiter_gets_an_offer_that_only_try_ignores);
    tcase_add_test(tcase, an_offer_stands_and_then_lapses);
    tcase_add_test(tcase, a_waiter_behind_a_stopped_heir_is_rescued);
    tcase_add_test(tcase, the_timer_covers_a_release_that_missed_the_flag);
    tcase_add_test(tcase, unlock_leaves_the_wake_up_to_the_guards_holder);
    tcase_add_test(tcase, a_holder_stopped_with_the_guard_cannot_delay_a_timeout);
    tcase_add_test(tcase, a_deferred_wake_comes_at_the_owners_unlock);
    return suite;
}
