/* The queue. */
#include "struct/stream.h"

static conclock_queue_t *queue;
static struct stream stream;

START_TEST(queue_follows_a_model)
{
    uint64_t random = 1;
    uint64_t pushed = 0;
    uint64_t popped = 0;

    queue = conclock_queue_create();
    /* It hovers near empty, grows long enough for large nodes, drains, and grows again. */
    for (uint32_t step = 0; step < 400000; step++) {
        static const uint32_t push_shares[] = {5, 9, 0, 6};
        void *item = &item;

        if (random_below(&random, 10) < push_shares[step / 100000])
            EXPECT(conclock_queue_push(queue, as_item(pushed++)) == 0);
        else if (popped == pushed)
            EXPECT(!conclock_queue_try_pop(queue, &item) && item == &item);
        else
            EXPECT(conclock_queue_try_pop(queue, &item) && item == as_item(popped++));
    }
    conclock_queue_destroy(queue, release_number);
    ck_assert_uint_gt(pushed, popped);
    ck_assert_uint_eq(*released_sum(), (popped + pushed - 1) * (pushed - popped) / 2);
}
END_TEST

static void produce_or_consume(uint32_t thread)
{
    for (uint64_t count = 0; count < MOST_ITEMS / PRODUCERS; count++) {
        void *item = NULL;

        if (thread < PRODUCERS) {
            EXPECT(conclock_queue_push(queue, as_item(count * PRODUCERS + thread)) == 0);
            continue;
        }
        WAIT_UNTIL(conclock_queue_try_pop(queue, &item));
        stream_arrive(&stream, thread - PRODUCERS, item);
    }
}

START_TEST(queue_delivers_each_item_once_in_its_producers_order)
{
    queue = conclock_queue_create();
    run_threads(PRODUCERS + CONSUMERS, produce_or_consume);
    stream_expect_all(&stream, MOST_ITEMS);
    ck_assert(!conclock_queue_try_pop(queue, NULL));
    conclock_queue_destroy(queue, NULL);
}
END_TEST

static void push_or_pop_and_destroy(uint32_t thread)
{
    if (thread == 1) {
        EXPECT(conclock_queue_push(queue, NULL) == 0);
        return;
    }
    WAIT_UNTIL(conclock_queue_try_pop(queue, NULL));
    conclock_queue_destroy(queue, NULL);
}

/* It takes a sanitizer to see this one fail. */
START_TEST(queue_may_be_destroyed_by_whoever_pops_the_last_item)
{
    for (int round = 0; round < 20; round++) {
        queue = conclock_queue_create();
        run_threads(2, push_or_pop_and_destroy);
    }
}
END_TEST

void add_queue_tests(TCase *tcase)
{
    tcase_add_test(tcase, queue_follows_a_model);
    tcase_add_test(tcase, queue_delivers_each_item_once_in_its_producers_order);
    tcase_add_test(tcase, queue_may_be_destroyed_by_whoever_pops_the_last_item);
}
