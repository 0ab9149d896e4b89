#include "frame/histogram.h"
#include "support/suite.h"

static struct histogram first, second;

START_TEST(a_value_of_any_size_comes_back_within_two_percent)
{
    for (uint64_t value = 1; value < UINT64_MAX / 2; value += value / 37 + 1) {
        first = (struct histogram){0};
        histogram_add(&first, value);
        histogram_add(&first, UINT64_MAX);
        ck_assert_double_eq_tol(histogram_percentile(&first, 0.5) / (double)value, 1, 0.02);
    }
}
END_TEST

START_TEST(one_long_wait_in_a_thousand_shows_only_in_the_tail)
{
    for (int i = 0; i < 999; i++)
        histogram_add(&first, 20);
    histogram_add(&second, 1000000);
    histogram_merge(&first, &second);
    ck_assert_double_eq(histogram_percentile(&first, 0.99), 20);
    ck_assert_double_eq_tol(histogram_percentile(&first, 0.9995), 1000000, 20000);
    ck_assert_uint_eq(first.largest, 1000000);
}
END_TEST

Suite *make_suite(void)
{
    Suite *suite = suite_create("histogram");
    TCase *tests = add_case(suite, "percentiles");

    tcase_add_test(tests, a_value_of_any_size_comes_back_within_two_percent);
    tcase_add_test(tests, one_long_wait_in_a_thousand_shows_only_in_the_tail);
    return suite;
}
