#include "support/suite.h"
#include "support/threads.h"

#include "sys/priority.h"
#include "wait/waitq.h"

#include <signal.h>
#include <sys/wait.h>

enum {
    NODES = 8
};

static struct waitq queue;
static struct waiter nodes[NODES];
static struct shield shield;

static void join(int node)
{
    waiter_init(&nodes[node]);
    waitq_join(&queue, &nodes[node]);
}

START_TEST(random_joins_and_removals_keep_the_order)
{
    int model[NODES];
    int count = 0;
    unsigned seed = 1;

    for (int step = 0; step < 20000; step++) {
        const int node = rand_r(&seed) % NODES;
        int place = 0;

        while (place < count && model[place] != node)
            place++;
        if (place == count) {
            join(node);
            model[count++] = node;
        } else {
            waitq_remove(&queue, &nodes[node]);
            memmove(&model[place], &model[place + 1], (size_t)(--count - place) * sizeof *model);
        }
        /* Not every time, because looking is what completes the links. */
        if (rand_r(&seed) % 5 != 0)
            continue;

        const struct waiter *waiter = waitq_oldest(&queue);

        for (place = 0; place < count && waiter == &nodes[model[place]]; place++)
            waiter = waiter->newer;
        if (place != count || waiter != NULL)
            ck_abort_msg("the order is wrong after step %d", step);
    }
}
END_TEST

START_TEST(a_waiter_that_is_leaving_is_passed_over)
{
    struct wake_list list = {0};

    join(0);
    join(1);
    ck_assert(waiter_give_up(&nodes[0]));
    ck_assert(waitq_claim_oldest(&queue, &list));
    wake_list_wake(&list);
    ck_assert(!parker_has_permit(&nodes[0].parker));
    ck_assert(!waiter_give_up(&nodes[1]));
    ck_assert(waitq_contains(&queue, &nodes[0]));
    ck_assert(!waitq_contains(&queue, &nodes[1]));
}
END_TEST

START_TEST(priorities_count_once_the_process_uses_them)
{
    for (int node = 0; node < 4; node++) {
        join(node);
        nodes[node].priority = node % 2;
    }
    ck_assert_ptr_eq(waitq_most_urgent(&queue), &nodes[0]);
    priority_note_policy(SCHED_RR);
    ck_assert_ptr_eq(waitq_most_urgent(&queue), &nodes[1]);
}
END_TEST

START_TEST(the_guards_holder_inherits_the_duty)
{
    struct shield other;

    ck_assert(waitq_guard_or_delegate(&queue, &shield));
    ck_assert(!waitq_guard_or_delegate(&queue, &other));
    ck_assert(!waitq_try_unguard(&queue, &shield));
    ck_assert(!waitq_is_idle(&queue));
    ck_assert(waitq_try_unguard(&queue, &shield));
    ck_assert(waitq_is_idle(&queue));
}
END_TEST

static bool signals_are_blocked(void)
{
    sigset_t mask;

    pthread_sigmask(SIG_BLOCK, NULL, &mask);
    return sigismember(&mask, SIGUSR1) == 1;
}

START_TEST(the_guard_blocks_signals_only_when_asked)
{
    waitq_guard(&queue, &shield);
    ck_assert(!signals_are_blocked());
    ck_assert(!waitq_block_signals(&queue));
    waitq_unguard(&queue, &shield);
    waitq_guard(&queue, &shield);
    ck_assert(signals_are_blocked());
    waitq_unguard(&queue, &shield);
    ck_assert(!signals_are_blocked());
}
END_TEST

START_TEST(a_child_forgets_waiters_and_the_guard)
{
    int status = -1;

    join(0);
    waitq_guard(&queue, &shield);
    atom_store(&queue.flags, WAITQ_KEPT_FLAG | 1, RELAXED);

    const pid_t child = fork();

    if (child == 0) {
        waitq_guard(&queue, &shield);
        _exit(waitq_is_empty(&queue) && atom_load(&queue.flags, RELAXED) == WAITQ_KEPT_FLAG ? 0
                                                                                            : 1);
    }
    waitpid(child, &status, 0);
    ck_assert_int_eq(status, 0);
    ck_assert(waitq_contains(&queue, &nodes[0]));
}
END_TEST

Suite *make_suite(void)
{
    Suite *suite = suite_create("wait queue");
    TCase *tcase = add_case(suite, "wait queue");

    tcase_add_test(tcase, random_joins_and_removals_keep_the_order);
    tcase_add_test(tcase, a_waiter_that_is_leaving_is_passed_over);
    tcase_add_test(tcase, priorities_count_once_the_process_uses_them);
    tcase_add_test(tcase, the_guards_holder_inherits_the_duty);
    tcase_add_test(tcase, the_guard_blocks_signals_only_when_asked);
    tcase_add_test(tcase, a_child_forgets_waiters_and_the_guard);
    return suite;
}
