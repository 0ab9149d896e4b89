/* Locks that are moved, freed or copied by fork, and waiters that never come back. */
#include "lock/suite.h"

#include <setjmp.h>

START_TEST(an_idle_lock_may_be_moved)
{
    void *const new_home = map_page();
    struct contender waiter = {0};

    set_up(_i);
    kind->lock(lock);
    start_contender(&waiter);
    kind->unlock(lock);
    finish_contender(&waiter);
    memcpy(new_home, lock, sizeof(any_lock_t));
    unmap_page(lock);
    lock = new_home;
    stress(2);
}
END_TEST

static void *take_and_unmap(void *by_trying)
{
    if (by_trying == NULL)
        kind->lock(lock);
    else
        while (!kind->try_lock(lock))
            sched_yield();
    kind->unlock(lock);
    unmap_page(lock);
    return NULL;
}

static void race_release_with_unmap(void)
{
    for (struct budget budget = budget_of(2000); spend(&budget); lock = map_page()) {
        kind->lock(lock);

        const pthread_t heir = start_thread(take_and_unmap, budget.rounds_left % 4 ? NULL : lock);

        usleep((useconds_t)(budget.rounds_left % 50));
        kind->unlock(lock);
        join_thread(heir);
    }
}

/* On one CPU, a thread that is woken often runs before its waker has returned. */
START_TEST(the_next_holder_may_unmap_the_lock_at_once)
{
    set_up(_i);
    race_release_with_unmap();
    confine_to_one_cpu();
    race_release_with_unmap();
}
END_TEST

static void unlock_and_go_on(void)
{
    REQUIRE(!kind->try_lock(lock));
    kind->unlock(lock);
    REQUIRE(kind->try_lock(lock));
    kind->unlock(lock);
    kind->lock(lock);
    kind->unlock(lock);
}

/* The new thread is likely to get the stack, and so the node's address, of a forgotten waiter. */
static void wait_then_unlock_and_go_on(void)
{
    struct contender waiter = {0};

    waiter.thread = start_thread(contend, &waiter);
    WAIT_UNTIL(waiter.tid != 0);
    usleep(1000);
    kind->unlock(lock);
    finish_contender(&waiter);
    stress(2);
}

START_TEST(a_child_forgets_the_waiters_but_not_that_the_lock_is_held)
{
    struct contender waiters[2] = {{0}};

    set_up(_i);
    kind->lock(lock);
    start_contender(&waiters[0]);
    start_contender(&waiters[1]);
    ck_assert(succeeds_in_child(unlock_and_go_on));
    /* qemu-user 7.2 aborts when the child of a threaded process starts a thread. */
    if (!UNDER_TSAN && getenv("UNDER_QEMU") == NULL)
        ck_assert(succeeds_in_child(wait_then_unlock_and_go_on));
    kind->unlock(lock);
    finish_contender(&waiters[0]);
    finish_contender(&waiters[1]);
    ck_assert(lock_is_free());
}
END_TEST

static void *contend_cancellably(void *contender)
{
    pthread_setcanceltype(PTHREAD_CANCEL_ASYNCHRONOUS, NULL);
    return contend(contender);
}

START_TEST(a_cancelled_waiter_strands_nobody)
{
    struct contender doomed = {.wrapper = contend_cancellably};
    struct contender survivor = {0};

    set_up(_i);
    kind->lock(lock);
    start_contender(&doomed);
    start_contender(&survivor);
    pthread_cancel(doomed.thread);
    ck_assert(join_thread(doomed.thread) == PTHREAD_CANCELED);
    kind->unlock(lock);
    finish_contender(&survivor);
    ck_assert(lock_is_free());
}
END_TEST

START_TEST(waiting_is_not_a_cancellation_point)
{
    struct contender waiter = {0};

    set_up(_i);
    kind->lock(lock);
    start_contender(&waiter);
    pthread_cancel(waiter.thread);
    kind->unlock(lock);
    ck_assert(join_thread(waiter.thread) != PTHREAD_CANCELED);
}
END_TEST

static sigjmp_buf escape;
static atomic_bool interrupted;
static atomic_bool released;

static void jump_after_release(int number)
{
    (void)number;
    interrupted = true;
    WAIT_UNTIL(released);
    siglongjmp(escape, 1);
}

static void *contend_escapably(void *contender)
{
    return sigsetjmp(escape, 1) == 0 ? contend(contender) : NULL;
}

START_TEST(a_sleeper_that_is_chosen_and_then_jumps_away_passes_the_lock_on)
{
    struct contender jumper = {.wrapper = contend_escapably};
    struct contender survivor = {0};

    set_up(_i);
    on_signal(SIGUSR1, jump_after_release);
    kind->lock(lock);
    start_contender(&jumper);
    start_contender(&survivor);
    pthread_kill(jumper.thread, SIGUSR1);
    WAIT_UNTIL(interrupted);
    kind->unlock(lock);
    released = true;
    finish_contender(&jumper);
    finish_contender(&survivor);
    ck_assert(lock_is_free());
}
END_TEST

static _Thread_local bool has_yielded;
static atomic_int threads_that_yielded;

/* In place of libc's. A waiter that yields is past the instructions that join the line. */
int sched_yield(void)
{
    if (!has_yielded)
        threads_that_yielded++;
    has_yielded = true;
    return (int)syscall(SYS_sched_yield);
}

static void start_spinner(struct contender *contender)
{
    const int before = threads_that_yielded;

    start_contender(contender);
    WAIT_UNTIL(threads_that_yielded > before);
}

START_TEST(a_lone_spinner_that_is_cancelled_leaves_the_line_at_once)
{
    struct contender doomed = {.wrapper = contend_cancellably};

    set_up(_i);
    kind->lock(lock);
    start_spinner(&doomed);
    pthread_cancel(doomed.thread);
    ck_assert(join_thread(doomed.thread) == PTHREAD_CANCELED);
    ck_assert(!lock_is_free());
    kind->unlock(lock);
    ck_assert(lock_is_free());
}
END_TEST

/* Unwinds as a cancellation does, but lets the test know when. */
static void exit_thread(int number)
{
    (void)number;
    interrupted = true;
    pthread_exit(PTHREAD_CANCELED);
}

START_TEST(a_spinner_that_dies_in_the_middle_of_the_line_passes_its_turn_on)
{
    struct contender waiters[3] = {{0}};

    set_up(_i);
    on_signal(SIGUSR1, exit_thread);
    kind->lock(lock);
    for (int i = 0; i < 3; i++)
        start_spinner(&waiters[i]);
    pthread_kill(waiters[1].thread, SIGUSR1);
    WAIT_UNTIL(interrupted);
    kind->unlock(lock);
    ck_assert(join_thread(waiters[1].thread) == PTHREAD_CANCELED);
    finish_contender(&waiters[0]);
    finish_contender(&waiters[2]);
    ck_assert_int_eq(waiters[2].turn, 1);
    ck_assert(lock_is_free());
}
END_TEST

void add_lifetime_tests(TCase *tcase, int row)
{
    add_if_promised(tcase, an_idle_lock_may_be_moved, row, 0);
    add_if_promised(tcase, the_next_holder_may_unmap_the_lock_at_once, row, 0);
    add_if_promised(tcase, a_child_forgets_the_waiters_but_not_that_the_lock_is_held, row, 0);
    add_if_promised(tcase, waiting_is_not_a_cancellation_point, row, 0);
    if (!UNDER_TSAN)
        add_if_promised(tcase, a_cancelled_waiter_strands_nobody, row, SURVIVES_WAITERS);
    if (!UNDER_TSAN && (kinds[row].promises & SLEEPS) == 0) {
        add_if_promised(tcase, a_lone_spinner_that_is_cancelled_leaves_the_line_at_once, row, FIFO);
        add_if_promised(tcase, a_spinner_that_dies_in_the_middle_of_the_line_passes_its_turn_on,
                        row, FIFO);
    }
    if (SEES_LONGJMP)
        add_if_promised(tcase, a_sleeper_that_is_chosen_and_then_jumps_away_passes_the_lock_on, row,
                        SLEEPS | SURVIVES_WAITERS);
}
