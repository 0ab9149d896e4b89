/* What conclock compare concludes from given timings. */
#include "cli/comparison.h"
#include "cli/statistics.h"
#include "support/suite.h"

#include <math.h>
#include <string.h>

#define ROUNDS 4

/* Milliseconds. A negative time is that of a run that failed. */
static const struct {
    double glibc[ROUNDS];
    double ours[ROUNDS];
    const char *says;
} cases[] = {
    {{200, 200, 200, 200}, {100, 100, 100, 100}, "2.00x (2.00 to 2.00)   faster"},
    {{100, 101, 99, 100}, {150, 149, 152, 151}, "slower"},
    {{100, 130, 90, 120}, {110, 95, 115, 90}, "no difference seen"},
    /* The machine slows down, and both with it. */
    {{110, 220, 440, 880}, {100, 200, 400, 800}, "1.10x (1.10 to 1.10)   faster"},
    /* Consistent, but too small to mean anything. */
    {{1000, 1000, 1000, 1000}, {1005, 1005, 1005, 1005}, "no difference seen"},
    {{1, 1, 1, 1}, {1.2, 1.2, 1.2, 1.2}, "no difference seen"},
    /* A run that crashes early is not a fast one. */
    {{100, 100, 100, 100}, {100, -1, -1, 100}, "2/4     100 ms     100 ms   1.00x"},
    {{100, -1, -1, -1}, {50, 50, 50, 50}, "too few runs"},
};

START_TEST(the_verdict_fits_the_timings)
{
    struct trial trials[2][ROUNDS];
    struct contender contenders[] = {{"glibc", trials[0], ROUNDS}, {"ours", trials[1], ROUNDS}};
    char report[1000] = "";
    FILE *stream = fmemopen(report, sizeof report, "w");

    for (size_t i = 0; i < 2 * ROUNDS; i++) {
        const double time = (i % 2 == 0 ? cases[_i].glibc : cases[_i].ours)[i / 2];
        const uint64_t nanoseconds = (uint64_t)(fabs(time) * 1e6);

        trials[i % 2][i / 2] = (struct trial){time < 0, false, nanoseconds, nanoseconds, NULL};
    }
    comparison_print_text(&(struct comparison){NULL, contenders, 2, ROUNDS, 0}, stream);
    fclose(stream);
    ck_assert_msg(strstr(report, cases[_i].says) != NULL, "%s", report);
}
END_TEST

START_TEST(the_interval_is_students)
{
    static const struct {
        size_t count;
        double risk;
        double quantile;
    } table[] = {{2, 0.05, 12.706}, {3, 0.05, 4.303}, {10, 0.05, 2.262}, {31, 0.01, 2.750}};

    for (size_t row = 0; row < sizeof table / sizeof *table; row++) {
        const size_t count = table[row].count;
        double ratios[31] = {M_E, 1 / M_E};

        for (size_t i = 2; i < count; i++)
            ratios[i] = 1;

        const struct estimate estimate = estimate_ratio(ratios, count, table[row].risk);
        const double error = sqrt(2.0 / (double)(count * (count - 1)));

        ck_assert_double_eq_tol(estimate.value, 1, 1e-9);
        ck_assert_double_eq_tol(log(estimate.high) / error, table[row].quantile, 1e-3);
    }
}
END_TEST

Suite *make_suite(void)
{
    Suite *suite = suite_create("verdict");
    TCase *tcase = add_case(suite, "verdict");

    tcase_add_loop_test(tcase, the_verdict_fits_the_timings, 0, sizeof cases / sizeof *cases);
    tcase_add_test(tcase, the_interval_is_students);
    return suite;
}
