/* What the structures keep resident, as the kernel sees it. */
#include "struct/common.h"
#include "support/suite.h"

#include <conclock.h>

#include <sys/resource.h>

#define MEGABYTE (INT64_C(1) << 20)

enum measure {
    MAPPED,
    RESIDENT,
};

static int64_t bytes(enum measure measure)
{
    FILE *const file = fopen("/proc/self/statm", "r");
    char line[128];
    char *rest = NULL;

    EXPECT(file != NULL && fgets(line, sizeof line, file) != NULL && fclose(file) == 0);

    const int64_t mapped = strtoll(line, &rest, 10);

    return (measure == MAPPED ? mapped : strtoll(rest, NULL, 10)) * sysconf(_SC_PAGESIZE);
}

START_TEST(map_takes_at_most_48_bytes_an_entry_at_every_large_size)
{
    const int64_t before = bytes(RESIDENT);
    conclock_map_t *const map = conclock_map_create(0);

    for (int64_t count = 1; count <= 4000000; count++) {
        EXPECT(conclock_map_insert(map, (uint64_t)count, NULL) == 0);
        if (count >= 1000000 && count % 100000 == 0)
            ck_assert_int_le(bytes(RESIDENT) - before, 48 * count);
    }
    conclock_map_destroy(map, NULL);
    ck_assert_int_lt(bytes(RESIDENT) - before, 4 * MEGABYTE);
}
END_TEST

START_TEST(drained_queue_gives_its_memory_back)
{
    const int64_t before = bytes(RESIDENT);
    conclock_queue_t *const queue = conclock_queue_create();

    /* Twice, because glibc serves large blocks from its heap once it has seen one freed. */
    for (int round = 0; round < 2; round++) {
        for (size_t count = 0; count < 32 * MEGABYTE / sizeof(void *); count++)
            EXPECT(conclock_queue_push(queue, NULL) == 0);
        ck_assert_int_gt(bytes(RESIDENT) - before, 30 * MEGABYTE);
        while (conclock_queue_try_pop(queue, NULL))
            continue;
        ck_assert_int_lt(bytes(RESIDENT) - before, 4 * MEGABYTE);
    }
    conclock_queue_destroy(queue, NULL);
}
END_TEST

START_TEST(dict_gives_back_the_pages_of_a_long_key)
{
    static char key[16 * MEGABYTE];
    conclock_dict_t *const dict = conclock_dict_create(0);

    ck_assert_int_eq(conclock_dict_insert(dict, key, sizeof key, NULL), 0);

    const int64_t before = bytes(RESIDENT);

    ck_assert(conclock_dict_remove(dict, key, sizeof key, NULL));
    ck_assert_int_gt(before - bytes(RESIDENT), 12 * MEGABYTE);
    conclock_dict_destroy(dict, NULL);
}
END_TEST

START_TEST(running_out_of_address_space_leaves_errno_and_the_map_alone)
{
    conclock_map_t *const map = conclock_map_create(0);
    struct rlimit limit;
    uint64_t count = 0;
    int result = 0;

    ck_assert_int_eq(getrlimit(RLIMIT_AS, &limit), 0);
    limit.rlim_cur = (rlim_t)(bytes(MAPPED) + 8 * MEGABYTE);
    ck_assert_int_eq(setrlimit(RLIMIT_AS, &limit), 0);
    errno = EDOM;
    while ((result = conclock_map_insert(map, count, NULL)) == 0)
        count++;
    EXPECT(result == ENOMEM && errno == EDOM && conclock_map_count(map) == count);
    for (uint64_t key = 0; key <= count; key++)
        EXPECT(conclock_map_get(map, key, NULL) == (key < count));
    conclock_map_destroy(map, NULL);
}
END_TEST

Suite *make_suite(void)
{
    Suite *const suite = suite_create("footprint");
    TCase *const tcase = add_case(suite, "footprint");

    tcase_add_test(tcase, map_takes_at_most_48_bytes_an_entry_at_every_large_size);
    tcase_add_test(tcase, drained_queue_gives_its_memory_back);
    tcase_add_test(tcase, dict_gives_back_the_pages_of_a_long_key);
    tcase_add_test(tcase, running_out_of_address_space_leaves_errno_and_the_map_alone);
    return suite;
}
