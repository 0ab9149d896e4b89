/*
 * Concurrent histories, checked against sequential specifications. Values are bytes other than
 * zero, so that a specification's state is the eight bytes of one number.
 */
#include "struct/history.h"
#include "struct/structures.h"
#include "struct/tables.h"

#define TABLE_KEYS 8U
#define CHANNEL_CAPACITY 2U

enum operation {
    INSERT,
    REMOVE,
    GET,
    PUT,
    UPDATE,
    OPERATIONS,
};

static struct history history;
static _Atomic uint32_t ticks;
static uint64_t round_number;
static const struct table_kind *kind;
static void *object;
/* Makes the call, and returns the value that it found, or for an insert whether it succeeded. */
static uint8_t (*perform)(const struct call *call);

static uint8_t table_specification(uint64_t *state, const struct call *call)
{
    const uint32_t shift = 8U * call->key;
    const uint8_t old = (uint8_t)(*state >> shift);
    const bool keeps = call->operation == GET || (call->operation == INSERT && old != 0);
    const uint8_t fresh = call->operation == REMOVE ? 0 : call->argument;

    if (!keeps)
        *state ^= (uint64_t)(old ^ fresh) << shift;
    return call->operation == INSERT ? old == 0 : old;
}

/* With one key, a list is a stack. */
static uint8_t list_specification(uint64_t *state, const struct call *call)
{
    const uint8_t top = (uint8_t)*state;

    *state = call->operation == INSERT ? *state << 8 | call->argument : *state >> 8;
    return call->operation == INSERT ? 1 : top;
}

static uint8_t queue_specification(uint64_t *state, const struct call *call)
{
    uint32_t shift = 0;

    if (call->operation == REMOVE)
        return list_specification(state, call);
    while (*state >> shift != 0)
        shift += 8;
    *state |= (uint64_t)call->argument << shift;
    return 1;
}

static uint8_t channel_specification(uint64_t *state, const struct call *call)
{
    const bool full = *state >> 8 * (CHANNEL_CAPACITY - 1) != 0;

    return call->operation == INSERT && full ? 0 : queue_specification(state, call);
}

static bool exchange(void **value, bool present, void *context)
{
    void *const old = *value;

    (void)present;
    *value = *(void **)context;
    *(void **)context = old;
    return true;
}

static uint8_t perform_on_table(const struct call *call)
{
    void *value = NULL;

    /* Another key with every call, so that the table grows throughout. */
    EXPECT(kind->insert(object, TABLE_KEYS + call->start, NULL) == 0);
    switch (call->operation) {
    case INSERT:
        return kind->insert(object, call->key, as_item(call->argument)) == 0;
    case REMOVE:
        kind->remove(object, call->key, &value);
        break;
    case GET:
        kind->get(object, call->key, &value);
        break;
    case PUT:
        kind->put(object, call->key, as_item(call->argument), &value);
        break;
    default:
        value = as_item(call->argument);
        kind->update(object, call->key, exchange, &value);
    }
    return (uint8_t)as_number(value);
}

static uint8_t perform_on_list(const struct call *call)
{
    void *value = NULL;

    if (call->operation == INSERT)
        return conclock_list_insert(object, 0, as_item(call->argument)) == 0;
    conclock_list_remove(object, 0, &value);
    return (uint8_t)as_number(value);
}

static uint8_t perform_on_queue(const struct call *call)
{
    void *item = NULL;

    if (call->operation == INSERT)
        return conclock_queue_push(object, as_item(call->argument)) == 0;
    conclock_queue_try_pop(object, &item);
    return (uint8_t)as_number(item);
}

static uint8_t perform_on_channel(const struct call *call)
{
    void *item = NULL;

    if (call->operation == INSERT)
        return conclock_channel_try_send(object, as_item(call->argument));
    conclock_channel_try_receive(object, &item);
    return (uint8_t)as_number(item);
}

static void record(uint32_t thread)
{
    uint64_t random = round_number * HISTORY_THREADS + thread;
    uint32_t surplus = 0;

    for (uint32_t index = 0; index < HISTORY_CALLS; index++) {
        struct call *const call = &history.calls[thread][index];

        call->key = (uint8_t)random_below(&random, TABLE_KEYS);
        call->argument = (uint8_t)(1 + random_below(&random, UINT8_MAX));
        if (perform == perform_on_table) {
            call->operation = (uint8_t)random_below(&random, OPERATIONS);
        } else {
            /* No thread gets more than two items ahead, so that they all fit in the state. */
            call->operation = surplus < 2 && random_below(&random, 2) == 0 ? INSERT : REMOVE;
            surplus = call->operation == INSERT ? surplus + 1 : surplus - (surplus > 0);
        }
        call->start = ticks++;
        call->result = perform(call);
        call->end = ticks++;
    }
}

static bool wants_another_round(void)
{
    static struct timespec deadline;

    if (round_number++ == 0)
        deadline = stress_deadline();
    return round_number == 1 || (round_number <= 100 && !is_past(deadline));
}

static void check_a_history(uint8_t (*performer)(const struct call *), specification apply)
{
    perform = performer;
    history.length = HISTORY_CALLS;
    run_threads(HISTORY_THREADS, record);
    EXPECT(history_is_linearizable(&history, apply));
}

START_TEST(checker_allows_a_stale_read_only_while_the_write_is_under_way)
{
    history.length = 1;
    history.calls[0][0] = (struct call){0, 2, PUT, 0, 7, 0};
    history.calls[1][0] = (struct call){1, 4, GET, 0, 0, 0};
    history.calls[2][0] = (struct call){5, 6, GET, 0, 0, 7};
    ck_assert(history_is_linearizable(&history, table_specification));
    history.calls[1][0].start = 3;
    ck_assert(!history_is_linearizable(&history, table_specification));
}
END_TEST

START_TEST(table_is_linearizable_through_growth)
{
    kind = &table_kinds[_i];
    while (wants_another_round()) {
        object = kind->create(0);
        check_a_history(perform_on_table, table_specification);
        kind->destroy(object, NULL);
    }
}
END_TEST

START_TEST(list_is_linearizable)
{
    while (wants_another_round()) {
        object = conclock_list_create((conclock_list_policy_t)_i);
        check_a_history(perform_on_list, list_specification);
        conclock_list_destroy(object, NULL);
    }
}
END_TEST

START_TEST(queue_is_linearizable)
{
    while (wants_another_round()) {
        object = conclock_queue_create();
        check_a_history(perform_on_queue, queue_specification);
        conclock_queue_destroy(object, NULL);
    }
}
END_TEST

START_TEST(channel_is_linearizable)
{
    while (wants_another_round()) {
        object = conclock_channel_create(CHANNEL_CAPACITY);
        check_a_history(perform_on_channel, channel_specification);
        conclock_channel_destroy(object, NULL);
    }
}
END_TEST

void add_linearizability_tests(TCase *tcase)
{
    tcase_add_test(tcase, checker_allows_a_stale_read_only_while_the_write_is_under_way);
    tcase_add_loop_test(tcase, table_is_linearizable_through_growth, 0, TABLE_KINDS);
    tcase_add_loop_test(tcase, list_is_linearizable, 0, LIST_POLICIES);
    tcase_add_test(tcase, queue_is_linearizable);
    tcase_add_test(tcase, channel_is_linearizable);
}
