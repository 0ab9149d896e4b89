/* The inside of a table: where its entries land, and what a late thread finds there. */
#include "struct/record.h"
#include "struct/simulated.h"
#include "struct/table.h"

#define KEYS 16384U

/* A map or a dict starts with its table. */
static double lines_for_each_hit(const struct table *table)
{
    size_t lines = 0;

    for (size_t index = 0; index < table->size; index++)
        for (uint32_t position = state_count(table_bucket(table, index)->state); position-- > 0;)
            lines += position / BUCKET_SLOTS + 1;
    return (double)lines / (double)table_count(table);
}

static double cost_of_keys(const struct table_kind *kind, uint64_t stride)
{
    void *const table = kind->create(0);
    uint64_t random = 1;

    for (uint64_t index = 0; index < KEYS; index++) {
        random_below(&random, 1);
        EXPECT(kind->insert(table, stride != 0 ? index * stride : random, NULL) == 0);
    }

    const double cost = lines_for_each_hit(table);

    kind->destroy(table, NULL);
    return cost;
}

START_TEST(keys_with_a_pattern_cost_what_random_ones_do)
{
    const double random_cost = cost_of_keys(&table_kinds[_i], 0);

    ck_assert_double_lt(random_cost, 1.2);
    for (uint32_t shift = 0; shift <= 50; shift += _i == 0 ? 1 : 10)
        ck_assert_double_lt(cost_of_keys(&table_kinds[_i], UINT64_C(1) << shift),
                            random_cost * 1.02);
}
END_TEST

START_TEST(each_table_has_its_own_seed)
{
    struct table *const one = table_kinds[_i].create(0);
    struct table *const other = table_kinds[_i].create(0);

    ck_assert_uint_ne(table_hash(one, 0), table_hash(other, 0));
    table_kinds[_i].destroy(one, NULL);
    table_kinds[_i].destroy(other, NULL);
}
END_TEST

START_TEST(key_whose_word_marks_an_unused_slot_is_like_any_other)
{
    conclock_map_t *const map = conclock_map_create(0);
    const uint64_t key = table_unhash((const struct table *)map, 0);

    ck_assert_uint_eq(table_hash((const struct table *)map, key), 0);
    ck_assert(!conclock_map_get(map, key, NULL));
    ck_assert_int_eq(conclock_map_insert(map, key, NULL), 0);
    ck_assert(conclock_map_remove(map, key, NULL) && !conclock_map_get(map, key, NULL));
    conclock_map_destroy(map, NULL);
}
END_TEST

START_TEST(replacement_shows_to_a_waiting_writer_and_not_to_a_reader)
{
    conclock_map_t *const map = conclock_map_create(0);
    const struct table *const table = (const struct table *)map;
    const struct bucket *const bucket =
        table_bucket(table, table_index(table->size, table_hash(table, 1)));

    ck_assert_int_eq(conclock_map_insert(map, 1, NULL), 0);

    const uint64_t before = bucket->state;

    ck_assert_int_eq(conclock_map_put(map, 1, NULL, NULL), 0);
    ck_assert(bucket->state != before && bucket_is_unchanged(bucket, before));
    conclock_map_destroy(map, NULL);
}
END_TEST

static bool count_visit(uint64_t key, void *value, void *context)
{
    (void)value;
    ((uint8_t *)context)[key]++;
    return true;
}

START_TEST(thread_with_a_stale_size_follows_the_splits)
{
    const struct table_kind *const kind = &table_kinds[_i];
    struct table *const table = kind->create(9);
    const size_t stale_size = table->size;
    static uint8_t visits[KEYS];

    for (uint64_t key = 0; key < KEYS; key++)
        EXPECT(kind->insert(table, key, NULL) == 0);
    table->size = stale_size;
    ck_assert(kind->visit(table, count_visit, visits));
    for (uint64_t key = 0; key < KEYS; key++)
        EXPECT(visits[key] == 1 && kind->get(table, key, NULL) && kind->remove(table, key, NULL));
    kind->destroy(table, NULL);
}
END_TEST

START_TEST(table_keeps_up_with_inserts_from_many_cpus)
{
    machine.cpus = 256;

    const struct table_kind *const kind = &table_kinds[0];
    void *const table = kind->create(0);

    ck_assert_uint_lt(machine.live_bytes, 1536);
    for (uint64_t key = 1; key <= UINT64_C(8) * KEYS; key++) {
        machine.cpu = (uint32_t)(key % machine.cpus);
        EXPECT(kind->insert(table, key, NULL) == 0);
        EXPECT(key % KEYS != 0 || lines_for_each_hit(table) < 1.2);
    }
    kind->destroy(table, NULL);
}
END_TEST

START_TEST(small_table_on_many_cpus_counts_on_each)
{
    machine.cpus = 256;

    conclock_map_t *const map = conclock_map_create(8192);
    const struct table *const table = (const struct table *)map;

    for (machine.cpu = 0; machine.cpu < machine.cpus; machine.cpu++)
        EXPECT(conclock_map_insert(map, machine.cpu, NULL) == 0);
    ck_assert_uint_eq(tally_read(&table->entries), 0);
    ck_assert_uint_eq(conclock_map_count(map), machine.cpus);
    conclock_map_destroy(map, NULL);
}
END_TEST

static void *take_block(void *pool)
{
    return pool_take(pool);
}

START_TEST(small_pool_gets_shelves_once_threads_collide)
{
    static struct pool pool;

    pool_init(&pool, CACHE_LINE);
    for (uint32_t collisions = 0; collisions < machine.cpus; collisions++) {
        ck_assert_ptr_null(pool.shelves);
        twophase_lock(&pool.lock);

        const pthread_t thread = start_thread(take_block, &pool);

        WAIT_UNTIL(pool.collisions > collisions);
        twophase_unlock(&pool.lock);
        join_thread(thread);
    }
    ck_assert_ptr_nonnull(pool.shelves);
    pool_destroy(&pool);
}
END_TEST

/* Keys whose hashes are equal cannot be found to order, so this tries the comparison alone. */
START_TEST(record_differs_from_every_other_key)
{
    static struct records records;
    char key[40] = "";

    for (size_t length = 0; length < sizeof key; length++) {
        struct record *const record = record_create(&records, key, length);

        EXPECT(record_has_key(record, key, length) && !record_has_key(record, key, length + 1));
        for (size_t index = 0; index < length; index++) {
            key[index] = 1;
            EXPECT(!record_has_key(record, key, length));
            key[index] = 0;
        }
        record_destroy(&records, record);
    }
    records_destroy(&records);
}
END_TEST

/* A reader's probe that, at the first item with its word, lets a writer in. */
struct interruption {
    struct probe probe;
    struct table *table;
    _Atomic(void *) *wanted;
    _Atomic(void *) *removed;
};

static _Atomic(void *) *match_identity(const struct probe *probe, void *item)
{
    return item == ((const struct interruption *)probe)->wanted ? item : NULL;
}

static _Atomic(void *) *match_after_a_removal(const struct probe *probe, void *item)
{
    const struct interruption *const reader = (const struct interruption *)probe;
    const struct interruption writer = {{probe->word, match_identity}, NULL, reader->removed, NULL};
    struct place place;

    EXPECT(table_open(reader->table, &writer.probe, false, &place));
    if (place.value != NULL)
        table_remove(reader->table, &place);
    else
        table_close(reader->table, &place);
    return match_identity(probe, item);
}

START_TEST(reader_finds_an_entry_that_is_moved_behind_it)
{
    static struct table table;
    static _Atomic(void *) items[2 * BUCKET_SLOTS + 1];
    struct interruption access = {{1, match_identity}, &table, NULL, &items[0]};
    struct place place;

    ck_assert(table_init(&table, 0));
    for (size_t index = 0; index < sizeof items / sizeof *items; index++) {
        access.wanted = &items[index];
        ck_assert(table_open(&table, &access.probe, true, &place) && place.value == NULL);
        table_add(&table, &place, access.probe.word, (void *)&items[index]);
    }
    access.probe.match = match_after_a_removal;
    ck_assert(table_get(&table, &access.probe, NULL));
    ck_assert_uint_eq(table_count(&table), sizeof items / sizeof *items - 1);
    table_destroy(&table);
}
END_TEST

void add_table_shape_tests(TCase *tcase)
{
    tcase_add_loop_test(tcase, keys_with_a_pattern_cost_what_random_ones_do, 0, TABLE_KINDS);
    tcase_add_loop_test(tcase, each_table_has_its_own_seed, 0, TABLE_KINDS);
    tcase_add_test(tcase, key_whose_word_marks_an_unused_slot_is_like_any_other);
    tcase_add_test(tcase, replacement_shows_to_a_waiting_writer_and_not_to_a_reader);
    tcase_add_loop_test(tcase, thread_with_a_stale_size_follows_the_splits, 0, TABLE_KINDS);
    tcase_add_test(tcase, table_keeps_up_with_inserts_from_many_cpus);
    tcase_add_test(tcase, small_table_on_many_cpus_counts_on_each);
    tcase_add_test(tcase, small_pool_gets_shelves_once_threads_collide);
    tcase_add_test(tcase, record_differs_from_every_other_key);
    tcase_add_test(tcase, reader_finds_an_entry_that_is_moved_behind_it);
}
