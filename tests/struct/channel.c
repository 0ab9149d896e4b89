/* The channel. */
#include "struct/stream.h"

#define ITEMS 8000U
#define WAITERS 3U

static conclock_channel_t *channel;
static struct stream stream;

/* A thread that is asleep in one send or receive. */
struct caller {
    pthread_t thread;
    _Atomic pid_t tid;
    bool sends;
    void *item;
    int result;
};

static void *call(void *argument)
{
    struct caller *const caller = argument;

    caller->tid = current_tid();
    caller->result = caller->sends ? conclock_channel_send(channel, caller->item)
                                   : conclock_channel_receive(channel, &caller->item);
    return NULL;
}

static void start_callers(struct caller callers[WAITERS], bool send)
{
    for (uint32_t index = 0; index < WAITERS; index++) {
        callers[index] = (struct caller){.sends = send, .item = send ? as_item(index + 1) : NULL};
        callers[index].thread = start_thread(call, &callers[index]);
        WAIT_UNTIL(thread_sleeps(callers[index].tid));
    }
}

START_TEST(channel_refuses_a_capacity_that_is_zero_or_overflows)
{
    ck_assert_ptr_null(conclock_channel_create(0));
    ck_assert_ptr_null(conclock_channel_create(SIZE_MAX));
    ck_assert_ptr_null(conclock_channel_create(SIZE_MAX / sizeof(void *) + 1));
    ck_assert_ptr_null(conclock_channel_create(SIZE_MAX / sizeof(void *) - 64));
}
END_TEST

START_TEST(channel_follows_a_model)
{
    const uint64_t capacity = (uint64_t)_i;
    uint64_t random = 1;
    uint64_t sent = 0;
    uint64_t received = 0;

    channel = conclock_channel_create(capacity);
    for (int step = 0; step < 2000 || sent == received; step++) {
        void *item = &item;

        if (random_below(&random, 2) == 0) {
            const bool has_room = sent - received < capacity;

            EXPECT(conclock_channel_try_send(channel, as_item(sent)) == has_room);
            sent += has_room;
        } else if (sent == received) {
            EXPECT(!conclock_channel_try_receive(channel, &item) && item == &item);
        } else {
            EXPECT(conclock_channel_try_receive(channel, &item) && item == as_item(received++));
        }
    }
    conclock_channel_destroy(channel, release_number);
    ck_assert_uint_eq(*released_sum(), (received + sent - 1) * (sent - received) / 2);
}
END_TEST

START_TEST(channel_times_out_only_if_it_must_wait)
{
    const clockid_t clock = _i == 0 ? CLOCK_MONOTONIC : CLOCK_REALTIME;
    const struct timespec past = {-1, 0};
    struct timespec soon = deadline_in(clock, 2000);
    void *item = NULL;

    channel = conclock_channel_create(1);
    ck_assert_int_eq(conclock_channel_receive_until(channel, &item, clock, &soon), ETIMEDOUT);
    ck_assert(clock != CLOCK_MONOTONIC || is_past(soon));
    ck_assert_int_eq(conclock_channel_send_until(channel, as_item(1), clock, &past), 0);
    soon = deadline_in(clock, 2000);
    ck_assert_int_eq(conclock_channel_send_until(channel, as_item(2), clock, &soon), ETIMEDOUT);
    ck_assert_int_eq(conclock_channel_receive_until(channel, &item, clock, &past), 0);
    ck_assert_ptr_eq(item, as_item(1));
    ck_assert_int_eq(conclock_channel_receive_until(channel, &item, clock, &past), ETIMEDOUT);
    conclock_channel_destroy(channel, NULL);
}
END_TEST

START_TEST(channel_refuses_a_bad_deadline_and_moves_nothing)
{
    const struct timespec bad = {0, 1000000000};
    const struct timespec good = {0, 0};

    channel = conclock_channel_create(2);
    ck_assert_int_eq(conclock_channel_send(channel, as_item(1)), 0);
    ck_assert_int_eq(conclock_channel_send_until(channel, as_item(2), CLOCK_REALTIME, &bad),
                     EINVAL);
    ck_assert_int_eq(conclock_channel_receive_until(channel, NULL, CLOCK_MONOTONIC, NULL), EINVAL);
    ck_assert_int_eq(conclock_channel_receive_until(channel, NULL, CLOCK_THREAD_CPUTIME_ID, &good),
                     EINVAL);
    conclock_channel_destroy(channel, release_number);
    ck_assert_uint_eq(*released_sum(), 1);
}
END_TEST

START_TEST(channel_serves_waiters_in_order)
{
    const bool send = _i == 1;
    struct caller callers[WAITERS];
    void *item = NULL;

    channel = conclock_channel_create(1);
    EXPECT(!send || conclock_channel_try_send(channel, as_item(0)));
    start_callers(callers, send);
    for (uint32_t index = 0; index < WAITERS; index++) {
        if (send)
            EXPECT(conclock_channel_try_receive(channel, &item) && item == as_item(index));
        else
            EXPECT(conclock_channel_try_send(channel, as_item(index + 1)));
        join_thread(callers[index].thread);
        EXPECT(callers[index].result == 0 && callers[index].item == as_item(index + 1));
    }
    conclock_channel_destroy(channel, NULL);
}
END_TEST

START_TEST(channel_close_ends_every_wait_and_keeps_what_was_sent)
{
    const bool send = _i == 1;
    struct caller callers[WAITERS];
    void *item = NULL;

    channel = conclock_channel_create(1);
    EXPECT(!send || conclock_channel_try_send(channel, as_item(7)));
    start_callers(callers, send);
    ck_assert(!conclock_channel_is_closed(channel));
    conclock_channel_close(channel);
    conclock_channel_close(channel);
    ck_assert(conclock_channel_is_closed(channel));
    EXPECT(!send || (conclock_channel_receive(channel, &item) == 0 && item == as_item(7)));
    ck_assert_int_eq(conclock_channel_receive(channel, &item), EPIPE);
    ck_assert_int_eq(conclock_channel_send(channel, NULL), EPIPE);
    ck_assert(!conclock_channel_try_send(channel, NULL));
    for (uint32_t index = 0; index < WAITERS; index++) {
        join_thread(callers[index].thread);
        ck_assert_int_eq(callers[index].result, EPIPE);
    }
    conclock_channel_destroy(channel, NULL);
}
END_TEST

static _Atomic uint32_t producers_done;

/* Every other thread has deadlines so short that they race with being served. */
static int pass_one(uint32_t thread, void **item)
{
    const bool send = thread < PRODUCERS;
    int result = ETIMEDOUT;

    if (thread % 2 == 0)
        return send ? conclock_channel_send(channel, *item)
                    : conclock_channel_receive(channel, item);
    for (int64_t patience = 1; result == ETIMEDOUT; patience *= 2) {
        const struct timespec soon = deadline_in(CLOCK_MONOTONIC, patience);

        result = send ? conclock_channel_send_until(channel, *item, CLOCK_MONOTONIC, &soon)
                      : conclock_channel_receive_until(channel, item, CLOCK_MONOTONIC, &soon);
    }
    return result;
}

static _Atomic uint32_t sent_count;
static _Atomic uint32_t received_count;

static void produce_or_consume(uint32_t thread)
{
    const struct timespec deadline = stress_deadline();
    void *item = NULL;

    if (thread >= PRODUCERS) {
        for (; pass_one(thread, &item) == 0; received_count++)
            stream_arrive(&stream, thread - PRODUCERS, item);
        return;
    }
    for (uint64_t number = thread; number < ITEMS && !is_past(deadline); number += PRODUCERS) {
        item = as_item(number);
        EXPECT(pass_one(thread, &item) == 0);
        sent_count++;
    }
    if (++producers_done == PRODUCERS)
        conclock_channel_close(channel);
}

START_TEST(channel_delivers_each_item_once_in_its_producers_order)
{
    channel = conclock_channel_create(_i == 0 ? 1 : 16);
    run_threads(PRODUCERS + CONSUMERS, produce_or_consume);
    ck_assert_uint_eq(received_count, sent_count);
    conclock_channel_destroy(channel, NULL);
}
END_TEST

void add_channel_tests(TCase *tcase)
{
    tcase_add_test(tcase, channel_refuses_a_capacity_that_is_zero_or_overflows);
    tcase_add_loop_test(tcase, channel_follows_a_model, 1, 4);
    tcase_add_loop_test(tcase, channel_times_out_only_if_it_must_wait, 0, 2);
    tcase_add_test(tcase, channel_refuses_a_bad_deadline_and_moves_nothing);
    tcase_add_loop_test(tcase, channel_serves_waiters_in_order, 0, 2);
    tcase_add_loop_test(tcase, channel_close_ends_every_wait_and_keeps_what_was_sent, 0, 2);
    tcase_add_loop_test(tcase, channel_delivers_each_item_once_in_its_producers_order, 0, 2);
}
