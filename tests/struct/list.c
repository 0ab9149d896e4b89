/* The list, under each policy. */
#include "struct/structures.h"

#define MODEL_SIZE 400U
#define THREADS 4U
#define KEYS_EACH 100U

static conclock_list_t *list;

/* Oldest first. */
static struct {
    uint64_t keys[MODEL_SIZE];
    uint64_t values[MODEL_SIZE];
    size_t count;
} model;

static bool model_find(uint64_t key, bool remove, uint64_t *value)
{
    size_t index = model.count;

    while (index > 0 && model.keys[index - 1] != key)
        index--;
    if (index == 0)
        return false;
    *value = model.values[index - 1];
    for (; remove && index < model.count; index++) {
        model.keys[index - 1] = model.keys[index];
        model.values[index - 1] = model.values[index];
    }
    model.count -= remove;
    return true;
}

static bool compare_with_model(uint64_t key, void *value, void *context)
{
    size_t *const left = context;

    EXPECT(*left > 0);
    --*left;
    EXPECT(key == model.keys[*left] && as_number(value) == model.values[*left]);
    return true;
}

START_TEST(list_follows_a_model)
{
    uint64_t random = 1;
    uint64_t sum = 0;

    list = conclock_list_create((conclock_list_policy_t)_i);
    for (uint64_t step = 1; step < 9000; step++) {
        /* By turns it fills and thins out, so that blocks are made, merged and emptied. */
        const uint32_t insert_share = step / 1000 % 2 == 0 ? 5 : 0;
        const uint32_t choice = random_below(&random, 10);
        const uint64_t key = random_below(&random, 100);
        uint64_t expected = 0;
        void *value = NULL;

        if (choice < insert_share && model.count < MODEL_SIZE) {
            EXPECT(conclock_list_insert(list, key, as_item(step)) == 0);
            model.keys[model.count] = key;
            model.values[model.count++] = step;
        } else if (choice < 8) {
            EXPECT(conclock_list_remove(list, key, &value) == model_find(key, true, &expected));
        } else {
            EXPECT(conclock_list_get(list, key, &value) == model_find(key, false, &expected));
        }
        EXPECT(as_number(value) == expected && conclock_list_count(list) == model.count);

        size_t left = model.count;

        EXPECT(step % 20 != 0 || (conclock_list_visit(list, compare_with_model, &left) && !left));
    }
    for (size_t index = 0; index < model.count; index++)
        sum += model.values[index];
    conclock_list_destroy(list, release_number);
    ck_assert(sum > 0 && *released_sum() == sum);
}
END_TEST

static bool stop_at_once(uint64_t key, void *value, void *context)
{
    (void)key;
    (void)value;
    ++*(int *)context;
    return false;
}

START_TEST(list_visit_stops_when_told_and_leaves_no_lock)
{
    int calls = 0;

    list = conclock_list_create((conclock_list_policy_t)_i);
    for (uint64_t key = 0; key < 100; key++)
        EXPECT(conclock_list_insert(list, key, NULL) == 0);
    ck_assert(!conclock_list_visit(list, stop_at_once, &calls));
    ck_assert_int_eq(calls, 1);
    ck_assert(conclock_list_remove(list, 0, NULL));
    conclock_list_destroy(list, NULL);
}
END_TEST

START_TEST(list_refuses_an_unknown_policy)
{
    ck_assert_ptr_null(conclock_list_create((conclock_list_policy_t)LIST_POLICIES));
}
END_TEST

static void fill_and_empty(uint32_t thread)
{
    const struct timespec deadline = stress_deadline();

    for (int round = 0; round < 10 && !is_past(deadline); round++) {
        for (uint64_t index = 0; index < KEYS_EACH; index++)
            EXPECT(conclock_list_insert(list, index * THREADS + thread, as_item(index)) == 0);
        for (uint64_t step = 0; step < KEYS_EACH; step++) {
            const uint64_t index = step * 37 % KEYS_EACH;
            void *value = NULL;

            EXPECT(conclock_list_remove(list, index * THREADS + thread, &value));
            EXPECT(as_number(value) == index);
            EXPECT(!conclock_list_get(list, index * THREADS + thread, NULL));
        }
    }
}

START_TEST(list_loses_nothing_among_threads)
{
    list = conclock_list_create((conclock_list_policy_t)_i);
    run_threads(THREADS, fill_and_empty);
    ck_assert_uint_eq(conclock_list_count(list), 0);
    conclock_list_destroy(list, NULL);
}
END_TEST

static void *look_at_the_front(void *argument)
{
    return conclock_list_get(list, 99, NULL) ? argument : NULL;
}

static bool wait_at_the_back(uint64_t key, void *value, void *context)
{
    (void)value;
    return key != 0 || join_thread(start_thread(look_at_the_front, context)) == context;
}

START_TEST(list_with_many_locks_serves_the_front_while_the_back_is_held)
{
    list = conclock_list_create((conclock_list_policy_t)_i);
    for (uint64_t key = 0; key < 100; key++)
        EXPECT(conclock_list_insert(list, key, NULL) == 0);
    ck_assert(conclock_list_visit(list, wait_at_the_back, list));
    conclock_list_destroy(list, NULL);
}
END_TEST

void add_list_tests(TCase *tcase)
{
    tcase_add_loop_test(tcase, list_follows_a_model, 0, LIST_POLICIES);
    tcase_add_loop_test(tcase, list_visit_stops_when_told_and_leaves_no_lock, 0, LIST_POLICIES);
    tcase_add_test(tcase, list_refuses_an_unknown_policy);
    tcase_add_loop_test(tcase, list_loses_nothing_among_threads, 0, LIST_POLICIES);
    tcase_add_loop_test(tcase, list_with_many_locks_serves_the_front_while_the_back_is_held,
                        CONCLOCK_LIST_HAND_OVER_HAND, LIST_POLICIES);
}
