/* Threads that race to make the same records agree on them, until the region is full. */
#include "prof/region.h"

#include "cli/recording.h"
#include "cli/snapshot.h"
#include "support/suite.h"
#include "support/threads.h"

#define KEYS 3000
#define THREADS 4

struct counter {
    uint64_t key;
    _Atomic uint64_t count;
};

static uint32_t intern(uint64_t key)
{
    return region_intern(RECORD_FIRST_OWN, &key, sizeof key, sizeof(struct counter));
}

static void *count_each_key(void *unused)
{
    for (uint64_t key = 0; key < KEYS; key++)
        ((struct counter *)region_body(intern(key)))->count++;
    return unused;
}

START_TEST(a_key_has_one_record)
{
    const struct recording recording = recording_create("4");
    pthread_t threads[THREADS];

    for (int index = 0; index < THREADS; index++)
        threads[index] = start_thread(count_each_key, NULL);
    for (int index = 0; index < THREADS; index++)
        join_thread(threads[index]);

    struct snapshot snapshot =
        snapshot_take_type(recording.region, recording.size, RECORD_FIRST_OWN);

    ck_assert_uint_eq(snapshot.count, KEYS);
    for (size_t index = 0; index < KEYS; index++)
        ck_assert_uint_eq(((struct counter *)snapshot.records[index].body)->count, THREADS);
    snapshot_free(&snapshot);
}
END_TEST

START_TEST(a_full_region_still_finds_what_it_has)
{
    const struct recording recording = recording_create("1");
    const uint32_t first = intern(0);

    ck_assert(!region_is_nearly_full());
    for (uint64_t key = 1; key < 2 * recording.size / REGION_UNIT; key++)
        intern(key);
    ck_assert(region_is_nearly_full());
    ck_assert_uint_eq(intern(UINT64_MAX), 0);
    ck_assert_uint_eq(intern(0), first);
}
END_TEST

Suite *make_suite(void)
{
    Suite *suite = suite_create("region");
    TCase *tests = add_case(suite, "region");

    tcase_add_test(tests, a_key_has_one_record);
    tcase_add_test(tests, a_full_region_still_finds_what_it_has);
    return suite;
}
