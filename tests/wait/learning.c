/* What locks learn from their history, on a clock that the test moves. */
#include "support/suite.h"

#include "sys/cpu.h"
#include "wait/backoff.h"
#include "wait/turns.h"

static uint64_t now = SECOND;

uint64_t clock_read(clockid_t clock)
{
    (void)clock;
    return now += 20;
}

bool cpu_is_alone(void)
{
    return false;
}

static int spins_in_a_thousand(const struct spin_history *history)
{
    int spins = 0;

    for (int wait = 0; wait < 1000; wait++)
        spins += spin_is_promising(history);
    return spins;
}

START_TEST(spinning_stops_when_it_fails_and_returns_when_it_pays)
{
    struct spin_history history = {0};

    ck_assert_int_eq(spins_in_a_thousand(&history), 1000);
    for (int wait = 0; wait < 300; wait++)
        spin_record(&history, false);
    ck_assert_int_lt(spins_in_a_thousand(&history), 50);
    ck_assert_int_gt(spins_in_a_thousand(&history), 0);
    for (int wait = 0; wait < 3; wait++)
        spin_record(&history, true);
    ck_assert_int_eq(spins_in_a_thousand(&history), 1000);
}
END_TEST

/* Contends for a tenth of a second. Returns the percentage of it spent standing back. */
static uint64_t contend(struct turns *turns, uint64_t interval, bool turns_pay)
{
    const uint64_t start = now;
    uint64_t stood_back = 0;

    while (now - start < 100 * MILLISECOND) {
        const uint64_t before = now;

        turns_stand_back(turns);

        const uint64_t turn = now - before;
        /* Where turns pay, the rival stands back as long, and meanwhile locks are cheap. */
        const uint64_t locks = turns_pay ? turn / 20 : 0;

        turns_begin(turns);
        stood_back += turn;
        turns_progress += (uint32_t)locks;
        now += locks * 20 + interval;
    }
    return stood_back * 100 / (now - start);
}

START_TEST(turns_are_taken_only_while_they_pay)
{
    struct turns turns = {0};

    ck_assert_uint_gt(contend(&turns, 1000, true), 40);
    contend(&turns, 1000, false);
    ck_assert_uint_lt(contend(&turns, 1000, false), 15);
}
END_TEST

START_TEST(a_thread_with_work_to_do_never_stands_back)
{
    struct turns turns = {3};

    ck_assert_uint_eq(contend(&turns, 10 * MICROSECOND, false), 0);
}
END_TEST

Suite *make_suite(void)
{
    Suite *suite = suite_create("learning");
    TCase *tcase = add_case(suite, "learning");

    tcase_add_test(tcase, spinning_stops_when_it_fails_and_returns_when_it_pays);
    tcase_add_test(tcase, turns_are_taken_only_while_they_pay);
    tcase_add_test(tcase, a_thread_with_work_to_do_never_stands_back);
    return suite;
}
