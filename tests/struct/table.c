/* The map and the dict, from one thread. */
#include "struct/structures.h"
#include "struct/tables.h"

#define KEYS 3000U

static const struct table_kind *kind;
static void *table;

/* Zero for an absent key. */
static uint64_t model[KEYS];
static size_t model_count;

static void model_set(uint64_t key, uint64_t value)
{
    model_count += (size_t)(value != 0) - (size_t)(model[key] != 0);
    model[key] = value;
}

struct change {
    uint64_t from;
    uint64_t to;
    int calls;
};

static bool apply_change(void **value, bool present, void *context)
{
    struct change *const change = context;

    EXPECT(present == (change->from != 0) && as_number(*value) == change->from);
    change->calls++;
    *value = as_item(change->to);
    return change->to != 0;
}

static void take_random_step(uint64_t *random, uint64_t fresh)
{
    const uint64_t key = random_below(random, KEYS);
    struct change change = {model[key], random_below(random, 2) * fresh, 0};
    const bool present = model[key] != 0;
    void *const untouched = &change;
    void *value = untouched;

    switch (random_below(random, 5)) {
    case 0:
        EXPECT(kind->insert(table, key, as_item(fresh)) == (present ? EEXIST : 0));
        model_set(key, present ? model[key] : fresh);
        break;
    case 1:
        EXPECT(kind->put(table, key, as_item(fresh), &value) == 0 && value == as_item(model[key]));
        model_set(key, fresh);
        break;
    case 2:
        EXPECT(kind->remove(table, key, &value) == present);
        EXPECT(value == (present ? as_item(model[key]) : untouched));
        model_set(key, 0);
        break;
    case 3:
        EXPECT(kind->update(table, key, apply_change, &change) == 0 && change.calls == 1);
        model_set(key, change.to);
        break;
    default:
        EXPECT(kind->get(table, key, &value) == present);
        EXPECT(value == (present ? as_item(model[key]) : untouched));
    }
}

static bool strike_from_model(uint64_t key, void *value, void *context)
{
    EXPECT(key < KEYS && model[key] != 0 && model[key] == as_number(value));
    *(uint64_t *)context += model[key];
    model_set(key, 0);
    return true;
}

START_TEST(table_follows_a_model)
{
    static const size_t sizes[] = {0, 100, 10000};
    uint64_t random = (uint64_t)_i;
    uint64_t sum = 0;

    kind = &table_kinds[_i % TABLE_KINDS];
    table = kind->create(sizes[_i / TABLE_KINDS]);
    for (uint64_t step = 1; step < 40000; step++) {
        take_random_step(&random, step);
        EXPECT(kind->count(table) == model_count);
    }
    ck_assert(kind->visit(table, strike_from_model, &sum));
    ck_assert_uint_eq(model_count, 0);
    kind->destroy(table, release_number);
    ck_assert_uint_eq(*released_sum(), sum);
}
END_TEST

START_TEST(table_takes_any_key_and_a_null_value)
{
    static const uint64_t keys[] = {0, 1, UINT64_MAX, UINT64_C(1) << 63, UINT32_MAX};

    kind = &table_kinds[_i];
    table = kind->create(0);
    for (size_t index = 0; index < sizeof keys / sizeof *keys; index++) {
        void *value = &value;

        ck_assert(!kind->get(table, keys[index], NULL));
        ck_assert_int_eq(kind->insert(table, keys[index], NULL), 0);
        ck_assert(kind->get(table, keys[index], &value) && value == NULL);
        ck_assert_int_eq(kind->put(table, keys[index], &value, NULL), 0);
    }
    for (size_t index = 0; index < sizeof keys / sizeof *keys; index++)
        ck_assert(kind->remove(table, keys[index], NULL) && !kind->get(table, keys[index], NULL));
    kind->destroy(table, NULL);
}
END_TEST

static bool read_and_stop(uint64_t key, void *value, void *context)
{
    void *seen = NULL;

    EXPECT(kind->get(table, key, &seen) && seen == value && kind->count(table) == 100);
    ++*(int *)context;
    return false;
}

START_TEST(table_visitor_may_read_and_may_stop)
{
    int calls = 0;

    kind = &table_kinds[_i];
    table = kind->create(0);
    for (uint64_t key = 0; key < 100; key++)
        EXPECT(kind->insert(table, key, as_item(key)) == 0);
    ck_assert(!kind->visit(table, read_and_stop, &calls));
    ck_assert_int_eq(calls, 1);
    for (uint64_t key = 0; key < 100; key++)
        EXPECT(kind->remove(table, key, NULL));
    kind->destroy(table, NULL);
}
END_TEST

START_TEST(table_refuses_a_size_that_overflows)
{
    errno = EDOM;
    EXPECT(table_kinds[_i].create(SIZE_MAX) == NULL);
    EXPECT(table_kinds[_i].create(SIZE_MAX / 64 + 2) == NULL);
    EXPECT(errno == EDOM);
}
END_TEST

START_TEST(dict_tells_keys_of_zero_bytes_apart_by_length)
{
    static const char zeros[600];
    conclock_dict_t *const dict = conclock_dict_create(0);
    void *value = NULL;

    for (size_t length = 0; length < sizeof zeros; length++)
        EXPECT(conclock_dict_insert(dict, zeros, length, as_item(length + 1)) == 0);
    for (size_t length = 0; length < sizeof zeros; length++)
        EXPECT(conclock_dict_get(dict, zeros, length, &value) && value == as_item(length + 1));
    ck_assert(conclock_dict_remove(dict, NULL, 0, &value) && value == as_item(1));
    conclock_dict_destroy(dict, NULL);
}
END_TEST

START_TEST(dict_keeps_its_own_copy_of_a_key_of_any_length)
{
    conclock_dict_t *const dict = conclock_dict_create(0);

    for (size_t length = 1; length < 600000; length += length / 3 + 1) {
        /* Exactly as long as the key, for AddressSanitizer. */
        char *const key = malloc(length);

        memset(key, 'a', length);
        for (int round = 0; round < 2; round++) {
            EXPECT(conclock_dict_insert(dict, key, length, NULL) == 0);
            key[length - 1] = 'b';
            EXPECT(!conclock_dict_get(dict, key, length, NULL));
            key[length - 1] = 'a';
            EXPECT(conclock_dict_remove(dict, key, length, NULL));
        }
        free(key);
    }
    conclock_dict_destroy(dict, NULL);
}
END_TEST

START_TEST(dict_refuses_a_length_that_overflows)
{
    conclock_dict_t *const dict = conclock_dict_create(0);

    ck_assert_int_eq(conclock_dict_insert(dict, "", SIZE_MAX, NULL), ENOMEM);
    ck_assert_int_eq(conclock_dict_put(dict, "", SIZE_MAX, NULL, NULL), ENOMEM);
    ck_assert_int_eq(conclock_dict_update(dict, "", SIZE_MAX, apply_change, NULL), ENOMEM);
    ck_assert(!conclock_dict_get(dict, "", SIZE_MAX, NULL));
    ck_assert(!conclock_dict_remove(dict, "", SIZE_MAX, NULL));
    conclock_dict_destroy(dict, NULL);
}
END_TEST

static void *use_table_while_cancelled(void *unused)
{
    (void)unused;
    pthread_cancel(pthread_self());
    table = kind->create(0);
    for (uint64_t key = 0; key < KEYS; key++)
        kind->insert(table, key, NULL);
    kind->destroy(table, NULL);
    return NULL;
}

START_TEST(table_has_no_cancellation_point)
{
    kind = &table_kinds[_i];
    ck_assert_ptr_null(join_thread(start_thread(use_table_while_cancelled, NULL)));
}
END_TEST

void add_table_tests(TCase *tcase)
{
    tcase_add_loop_test(tcase, table_follows_a_model, 0, 3 * TABLE_KINDS);
    tcase_add_loop_test(tcase, table_takes_any_key_and_a_null_value, 0, TABLE_KINDS);
    tcase_add_loop_test(tcase, table_visitor_may_read_and_may_stop, 0, TABLE_KINDS);
    tcase_add_loop_test(tcase, table_refuses_a_size_that_overflows, 0, TABLE_KINDS);
    tcase_add_loop_test(tcase, table_has_no_cancellation_point, 0, TABLE_KINDS);
    tcase_add_test(tcase, dict_tells_keys_of_zero_bytes_apart_by_length);
    tcase_add_test(tcase, dict_keeps_its_own_copy_of_a_key_of_any_length);
    tcase_add_test(tcase, dict_refuses_a_length_that_overflows);
}
