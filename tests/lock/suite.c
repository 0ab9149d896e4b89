#include "lock/suite.h"

const struct kind *kind;
void *lock;

static int turns_taken;

void *contend(void *contender)
{
    struct contender *self = contender;

    self->tid = current_tid();
    if (self->deadline != NULL)
        self->result = kind->lock_until(lock, CLOCK_MONOTONIC, self->deadline);
    else
        kind->lock(lock);
    if (self->result == 0) {
        self->turn = turns_taken++;
        kind->unlock(lock);
    }
    return NULL;
}

void start_contender(struct contender *contender)
{
    const bool joins_line = kind->promises & (contender->deadline ? FIFO_WITH_DEADLINES : FIFO);
    const uintptr_t end = joins_line ? kind->end_of_line(lock) : 0;

    contender->thread = start_thread(contender->wrapper ? contender->wrapper : contend, contender);
    WAIT_UNTIL(contender->tid != 0);
    if (joins_line)
        WAIT_UNTIL(kind->end_of_line(lock) != end);
    if (kind->promises & SLEEPS)
        WAIT_UNTIL(thread_sleeps(contender->tid));
}

int finish_contender(struct contender *contender)
{
    join_thread(contender->thread);
    return contender->result;
}

static void *probe(void *unused)
{
    (void)unused;
    if (!kind->try_lock(lock))
        return NULL;
    kind->unlock(lock);
    return lock;
}

bool lock_is_free(void)
{
    return join_thread(start_thread(probe, NULL)) != NULL;
}

void set_up(int row)
{
    kind = &kinds[row];
    lock = map_page();
}

Suite *make_suite(void)
{
    Suite *suite = suite_create("locks");

    /* A test case is named for its lock, so CK_RUN_CASE=mcs runs one. */
    for (int row = 0; row < kind_count; row++) {
        TCase *tcase = add_case(suite, kinds[row].name);

        add_call_tests(tcase, row);
        add_exclusion_tests(tcase, row);
        add_lifetime_tests(tcase, row);
        add_order_tests(tcase, row);
    }
    add_plain_flag_tests(add_case(suite, "plain flag"));
    return suite;
}

void add_if_promised(TCase *tcase, const TTest *test, int row, unsigned promises)
{
    if ((kinds[row].promises & promises) == promises)
        tcase_add_loop_test(tcase, test, row, row + 1);
}
