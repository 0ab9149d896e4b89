/* The map and the dict, from many threads. Each key's value is the key itself, unless it counts. */
#include "struct/structures.h"
#include "struct/tables.h"

#define THREADS 6U
#define WRITERS 4U
/* These keys are there throughout. */
#define RESIDENTS 8U
#define KEYS 20000U

static const struct table_kind *kind;
static void *table;
static _Atomic uint32_t writers_done;

static void create_with_residents(int kind_number)
{
    kind = &table_kinds[kind_number];
    table = kind->create(0);
    writers_done = 0;
    for (uint64_t key = 0; key < RESIDENTS; key++)
        EXPECT(kind->insert(table, key, as_item(key)) == 0);
}

static bool has(uint64_t key)
{
    void *value = NULL;
    const bool found = kind->get(table, key, &value);

    EXPECT(!found || value == as_item(key));
    return found;
}

static bool note_visit(uint64_t key, void *value, void *context)
{
    bool *const seen = context;

    EXPECT(key < KEYS && value == as_item(key) && !seen[key]);
    seen[key] = true;
    return true;
}

static void check_a_visit(void)
{
    bool seen[KEYS] = {false};

    EXPECT(kind->visit(table, note_visit, seen));
    for (uint64_t key = 0; key < RESIDENTS; key++)
        EXPECT(seen[key]);
}

static void grow_or_watch(uint32_t thread)
{
    if (thread < WRITERS) {
        for (uint64_t key = RESIDENTS + thread; key < KEYS; key += WRITERS) {
            EXPECT(kind->insert(table, key, as_item(key)) == 0 && has(key));
            EXPECT(has(key % RESIDENTS) && (key % 3 != 0 || kind->remove(table, key, NULL)));
        }
        writers_done++;
    } else {
        for (uint64_t turn = 0; turn < 20 && writers_done < WRITERS; turn++)
            check_a_visit();
    }
}

START_TEST(table_loses_nothing_while_it_grows)
{
    const struct timespec deadline = stress_deadline();

    for (int round = 0; round == 0 || (round < 5 && !is_past(deadline)); round++) {
        size_t count = 0;

        create_with_residents(_i);
        run_threads(THREADS, grow_or_watch);
        for (uint64_t key = 0; key < KEYS; key++) {
            EXPECT(has(key) == (key < RESIDENTS || key % 3 != 0));
            count += has(key);
        }
        EXPECT(kind->count(table) == count);
        kind->destroy(table, NULL);
    }
}
END_TEST

/* So few keys that readers keep meeting slots, lines and records that are being reused. */
static void churn_or_read(uint32_t thread)
{
    const struct timespec deadline = stress_deadline();
    uint64_t random = thread;

    for (uint32_t step = 0; step < 200000 && (step % 256 != 0 || !is_past(deadline)); step++) {
        const uint64_t key = RESIDENTS + random_below(&random, 8) * 23;

        if (thread % 2 == 0) {
            has(key);
            EXPECT(has(step % RESIDENTS));
        } else if (!kind->remove(table, key, NULL)) {
            EXPECT(kind->put(table, key, as_item(key), NULL) == 0);
        }
    }
}

START_TEST(table_reader_never_sees_another_keys_value)
{
    create_with_residents(_i);
    run_threads(4, churn_or_read);
    check_a_visit();
    kind->destroy(table, NULL);
}
END_TEST

static bool add_one(void **value, bool present, void *context)
{
    (void)present;
    (void)context;
    *value = as_item(as_number(*value) + 1);
    return true;
}

static void count_keys(uint32_t thread)
{
    (void)thread;
    for (uint64_t step = 0; step < KEYS / 2; step++) {
        EXPECT(kind->update(table, step, add_one, NULL) == 0);
        EXPECT(kind->update(table, KEYS, add_one, NULL) == 0);
    }
}

START_TEST(table_update_is_atomic)
{
    void *value = NULL;

    kind = &table_kinds[_i];
    table = kind->create(0);
    run_threads(THREADS, count_keys);
    for (uint64_t key = 0; key < KEYS / 2; key++)
        EXPECT(kind->get(table, key, &value) && value == as_item(THREADS));
    ck_assert(kind->get(table, KEYS, &value) && value == as_item(THREADS * KEYS / 2));
    kind->destroy(table, NULL);
}
END_TEST

static _Atomic pid_t writer_tid;

static void *remove_key_one(void *argument)
{
    EXPECT(has(1));
    writer_tid = current_tid();
    return kind->remove(table, 1, NULL) ? argument : NULL;
}

static bool hold_the_bucket(void **value, bool present, void *context)
{
    (void)value;
    *(pthread_t *)context = start_thread(remove_key_one, context);
    WAIT_UNTIL(thread_sleeps(writer_tid));
    EXPECT(has(1));
    return present;
}

START_TEST(table_holder_that_stalls_lets_readers_by_and_writers_sleep)
{
    pthread_t writer;

    create_with_residents(_i);
    ck_assert_int_eq(kind->update(table, 1, hold_the_bucket, &writer), 0);
    ck_assert_ptr_nonnull(join_thread(writer));
    kind->destroy(table, NULL);
}
END_TEST

void add_table_thread_tests(TCase *tcase)
{
    tcase_add_loop_test(tcase, table_loses_nothing_while_it_grows, 0, TABLE_KINDS);
    tcase_add_loop_test(tcase, table_reader_never_sees_another_keys_value, 0, TABLE_KINDS);
    tcase_add_loop_test(tcase, table_update_is_atomic, 0, TABLE_KINDS);
    tcase_add_loop_test(tcase, table_holder_that_stalls_lets_readers_by_and_writers_sleep, 0,
                        TABLE_KINDS);
}
