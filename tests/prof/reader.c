/* The command's reading of a recording: the figures, and that no bytes can hurt it. */
#include "cli/spelling.h"
#include "prof/sample.h"
#include "support/suite.h"

#include <stdlib.h>

static struct snapshot snapshot;
static struct names *names;

static struct profile read_sample(size_t top)
{
    void *region = sample_create();

    snapshot = snapshot_take(region, SAMPLE_SIZE);
    names = names_create(&snapshot);
    free(region);
    return profile_read(&snapshot, names, SAMPLE_END, top);
}

static void free_sample(struct profile *profile)
{
    profile_free(profile);
    names_destroy(names);
    snapshot_free(&snapshot);
}

START_TEST(locks_are_ranked_by_time_and_conditions_kept_apart)
{
    struct profile profile = read_sample(1);

    ck_assert_uint_eq(profile.locks.count, 1);
    ck_assert_uint_eq(profile.locks.items[0].address, 0x2000);
    ck_assert_uint_eq(profile.locks.omitted, 1);
    ck_assert_uint_eq(profile.locks.omitted_time, 5050 * MICROSECOND);
    ck_assert_uint_eq(profile.conditions.items[0].address, 0x3000);
    free_sample(&profile);
}
END_TEST

START_TEST(lanes_are_merged_and_the_median_is_close)
{
    struct profile profile = read_sample(2);

    ck_assert_double_eq_tol((double)profile.locks.items[1].median, 50500, 1500);
    ck_assert_uint_eq(profile.locks.items[1].worst, 100 * MICROSECOND);
    ck_assert_uint_eq(profile.locks.items[1].waiters.count, 1);
    free_sample(&profile);
}
END_TEST

START_TEST(an_unfinished_wait_counts_until_its_process_ended)
{
    struct profile profile = read_sample(2);
    const struct object *lock = &profile.locks.items[0];

    ck_assert_uint_eq(lock->count, 3);
    ck_assert_uint_eq(lock->unfinished, 2);
    ck_assert_double_eq_tol((double)lock->time, 6.001e9, 1e4);
    ck_assert_double_eq_tol((double)lock->worst, 3e9, 1e4);
    ck_assert_double_eq_tol((double)lock->median, 3e9, 0.4e9);
    ck_assert_double_eq_tol((double)profile.conditions.time, 9e9, 1e4);
    free_sample(&profile);
}
END_TEST

START_TEST(each_wait_falls_in_its_bucket)
{
    for (unsigned bucket = 1; bucket < HISTOGRAM_BUCKETS; bucket++) {
        ck_assert_uint_eq(histogram_bucket(histogram_floor(bucket)), bucket);
        ck_assert_uint_eq(histogram_bucket(histogram_floor(bucket) - 1), bucket - 1);
    }
    ck_assert_uint_eq(histogram_bucket(UINT64_MAX), HISTOGRAM_BUCKETS - 1);
}
END_TEST

START_TEST(only_balanced_brackets_are_emptied)
{
    char nested[] = "(anonymous namespace)::map<pair<int, int> >::find(void (*)(int)) const";
    char shift[] = "log::operator<<(int)";

    drop_arguments(nested);
    drop_arguments(shift);
    ck_assert_str_eq(nested, "map<>::find() const");
    ck_assert_str_eq(shift, "log::operator<<(int)");
}
END_TEST

/* The same inputs on every run. Small values make ids and sizes that nearly fit. */
START_TEST(scribbling_cannot_crash_a_report)
{
    unsigned seed = 1;
    uint8_t patches[3 * 128];

    for (int round = 0; round < 3000; round++) {
        const size_t size = (size_t)rand_r(&seed) % sizeof patches;

        for (size_t at = 0; at < size; at++)
            patches[at] = (uint8_t)(rand_r(&seed) % (at % 3 == 2 && round % 2 == 0 ? 40 : 256));
        ck_assert_int_eq(LLVMFuzzerTestOneInput(patches, size), 0);
    }
}
END_TEST

Suite *make_suite(void)
{
    Suite *suite = suite_create("profile reader");
    TCase *tests = add_case(suite, "reader");

    tcase_add_test(tests, locks_are_ranked_by_time_and_conditions_kept_apart);
    tcase_add_test(tests, lanes_are_merged_and_the_median_is_close);
    tcase_add_test(tests, an_unfinished_wait_counts_until_its_process_ended);
    tcase_add_test(tests, each_wait_falls_in_its_bucket);
    tcase_add_test(tests, only_balanced_brackets_are_emptied);
    tcase_add_test(tests, scribbling_cannot_crash_a_report);
    return suite;
}
