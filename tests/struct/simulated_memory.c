/*
 * Each allocation fails in turn, alone and then with all that follow it. A scenario carries on
 * after a failure, so it hangs if a lock was left held, and checks that it has just what succeeded.
 */
#include "struct/simulated.h"

#define KEYS 1500U

static size_t refusals;

static bool succeeded(int result)
{
    EXPECT(result == 0 || result == ENOMEM);
    refusals += result == ENOMEM;
    return result == 0;
}

static bool created(const void *object)
{
    return succeeded(object != NULL ? 0 : ENOMEM);
}

static void fail_each_allocation(void (*scenario)(int variant), int variant)
{
    for (int lasting = 0; lasting < 2; lasting++) {
        size_t number = 0;

        do {
            number++;
            machine = (struct machine){
                .cpus = 2, .first_failure = number, .last_failure = lasting ? SIZE_MAX : number};
            scenario(variant);
            EXPECT(machine.live_bytes == 0);
        } while (machine.allocations >= number);
    }
    ck_assert_uint_gt(refusals, 0);
}

static void create_the_fixed_sizes(int variant)
{
    conclock_counter_t *const counter = conclock_counter_create();
    conclock_sloppy_t *const sloppy = conclock_sloppy_create(1);
    conclock_channel_t *const channel = conclock_channel_create(1);

    (void)variant;
    EXPECT(!created(counter) || conclock_counter_increment(counter) == 1);
    EXPECT(!created(sloppy) || conclock_sloppy_sum(sloppy) == 0);
    EXPECT(!created(channel) || conclock_channel_try_send(channel, NULL));
    conclock_counter_destroy(counter);
    conclock_sloppy_destroy(sloppy);
    conclock_channel_destroy(channel, NULL);
}

static void fill_a_list(int policy)
{
    conclock_list_t *const list = conclock_list_create((conclock_list_policy_t)policy);
    size_t count = 0;

    for (uint64_t key = 0; key < 70 && created(list); key++) {
        const bool added = succeeded(conclock_list_insert(list, key, NULL));

        count += added;
        EXPECT(conclock_list_get(list, key, NULL) == added && conclock_list_count(list) == count);
    }
    conclock_list_destroy(list, NULL);
}

static void fill_a_queue(int variant)
{
    conclock_queue_t *const queue = conclock_queue_create();
    uint64_t count = 0;
    void *item = NULL;

    (void)variant;
    for (uint32_t step = 0; step < KEYS && created(queue); step++)
        count += succeeded(conclock_queue_push(queue, as_item(count)));
    for (uint64_t number = 0; number < count; number++)
        EXPECT(conclock_queue_try_pop(queue, &item) && item == as_item(number));
    EXPECT(queue == NULL || !conclock_queue_try_pop(queue, NULL));
    conclock_queue_destroy(queue, NULL);
}

static bool set_value(void **value, bool present, void *context)
{
    (void)present;
    *value = context;
    return true;
}

static void fill_a_table(int kind_number)
{
    const struct table_kind *const kind = &table_kinds[kind_number];
    void *const table = kind->create(0);
    bool added[KEYS] = {false};
    size_t count = 0;

    for (uint64_t key = 0; key < KEYS && created(table); key++) {
        added[key] = succeeded(key % 3 == 0   ? kind->insert(table, key, as_item(key))
                               : key % 3 == 1 ? kind->put(table, key, as_item(key), NULL)
                                              : kind->update(table, key, set_value, as_item(key)));
        count += added[key];
        EXPECT(kind->count(table) == count);
    }
    for (uint64_t key = 0; key < KEYS && table != NULL; key++) {
        void *value = NULL;

        EXPECT(kind->remove(table, key, &value) == added[key]);
        EXPECT(!added[key] || value == as_item(key));
    }
    kind->destroy(table, NULL);
}

START_TEST(counters_and_channel_survive_each_failed_allocation)
{
    fail_each_allocation(create_the_fixed_sizes, 0);
}
END_TEST

START_TEST(list_survives_each_failed_allocation)
{
    fail_each_allocation(fill_a_list, _i);
}
END_TEST

START_TEST(queue_survives_each_failed_allocation)
{
    fail_each_allocation(fill_a_queue, 0);
}
END_TEST

START_TEST(table_survives_each_failed_allocation)
{
    fail_each_allocation(fill_a_table, _i);
}
END_TEST

START_TEST(list_that_thins_out_gives_its_blocks_back)
{
    conclock_list_t *const list = conclock_list_create(CONCLOCK_LIST_HYBRID);

    for (uint64_t key = 0; key < KEYS; key++)
        EXPECT(conclock_list_insert(list, key, NULL) == 0);

    const size_t full = machine.live_bytes;

    for (uint64_t key = KEYS; key-- > 0;)
        EXPECT(key % 20 == 0 || conclock_list_remove(list, key, NULL));
    ck_assert_uint_lt(machine.live_bytes, full / 8);
    conclock_list_destroy(list, NULL);
}
END_TEST

/* The keys are always new, and one CPU inserts while another removes. */
START_TEST(table_does_not_grow_under_steady_churn)
{
    const struct table_kind *const kind = &table_kinds[_i];
    void *const table = kind->create(0);
    size_t settled = 0;

    for (uint64_t key = 0; key < UINT64_C(100) * KEYS; key++) {
        machine.cpu = 0;
        EXPECT(kind->insert(table, key, NULL) == 0);
        machine.cpu = 1;
        EXPECT(key < KEYS || kind->remove(table, key - KEYS, NULL));
        if (key == UINT64_C(10) * KEYS)
            settled = machine.live_bytes;
    }
    ck_assert_uint_eq(machine.live_bytes, settled);
    kind->destroy(table, NULL);
}
END_TEST

void add_memory_tests(TCase *tcase)
{
    tcase_add_test(tcase, counters_and_channel_survive_each_failed_allocation);
    tcase_add_loop_test(tcase, list_survives_each_failed_allocation, 0, LIST_POLICIES);
    tcase_add_test(tcase, queue_survives_each_failed_allocation);
    tcase_add_loop_test(tcase, table_survives_each_failed_allocation, 0, TABLE_KINDS);
    tcase_add_test(tcase, list_that_thins_out_gives_its_blocks_back);
    tcase_add_loop_test(tcase, table_does_not_grow_under_steady_churn, 0, TABLE_KINDS);
}
