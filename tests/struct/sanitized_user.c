/*
 * Threads allocate and fill parcels, and others read and free them, with nothing but a structure to
 * order that. Each part has threads of its own, so that one structure's ordering hides no other's.
 */
#include "struct/common.h"
#include "struct/tables.h"

#include <conclock.h>

#define PARCELS 3000U
#define PAIRS 2U

static conclock_queue_t *queue;
static conclock_channel_t *channel;
static conclock_list_t *list;
static conclock_counter_t *references;
static const struct table_kind *kind;
static void *table;
static int shares[2 * PAIRS];

static void require(bool condition)
{
    if (!condition)
        abort();
}

static void *pack(void)
{
    int *const parcel = malloc(sizeof *parcel);

    require(parcel != NULL);
    *parcel = 1;
    return parcel;
}

static void unpack(void *parcel)
{
    require(*(int *)parcel > 0);
    free(parcel);
}

static bool stamp(uint64_t key, void *parcel, void *context)
{
    (void)key;
    (void)context;
    ++*(int *)parcel;
    return true;
}

static bool stamp_if_present(void **parcel, bool present, void *context)
{
    return present && stamp(0, *parcel, context);
}

static void through_queue(uint32_t thread)
{
    for (uint32_t count = 0; count < PARCELS; count++) {
        void *parcel = NULL;

        if (thread < PAIRS) {
            require(conclock_queue_push(queue, pack()) == 0);
            continue;
        }
        WAIT_UNTIL(conclock_queue_try_pop(queue, &parcel));
        unpack(parcel);
    }
}

static void through_channel(uint32_t thread)
{
    for (uint32_t count = 0; count < PARCELS; count++) {
        void *parcel = NULL;

        if (thread < PAIRS) {
            require(conclock_channel_send(channel, pack()) == 0);
            continue;
        }
        require(conclock_channel_receive(channel, &parcel) == 0);
        unpack(parcel);
    }
}

static void through_list(uint32_t thread)
{
    for (uint64_t key = thread % PAIRS; key < PARCELS / 10; key += PAIRS) {
        void *parcel = NULL;

        if (thread < PAIRS) {
            require(conclock_list_insert(list, key, pack()) == 0);
            continue;
        }
        conclock_list_visit(list, stamp, NULL);
        WAIT_UNTIL(conclock_list_remove(list, key, &parcel));
        unpack(parcel);
    }
}

static void through_table(uint32_t thread)
{
    for (uint64_t key = thread % PAIRS; key < PARCELS; key += PAIRS) {
        void *parcel = NULL;

        if (thread < PAIRS) {
            require(kind->insert(table, key, pack()) == 0);
            continue;
        }
        if (key % 200 < PAIRS)
            kind->visit(table, stamp, NULL);
        require(kind->update(table, key ^ 1, stamp_if_present, NULL) == 0);
        WAIT_UNTIL(kind->remove(table, key, &parcel));
        unpack(parcel);
    }
}

static void through_counter(uint32_t thread)
{
    shares[thread] = 1;
    if (conclock_counter_increment(references) < (int64_t)(2 * PAIRS))
        return;
    for (uint32_t other = 0; other < 2 * PAIRS; other++)
        require(shares[other] == 1);
    conclock_counter_destroy(references);
}

int main(void)
{
    queue = conclock_queue_create();
    run_threads(2 * PAIRS, through_queue);
    conclock_queue_destroy(queue, unpack);

    channel = conclock_channel_create(4);
    run_threads(2 * PAIRS, through_channel);
    conclock_channel_destroy(channel, unpack);

    for (int policy = 0; policy < LIST_POLICIES; policy++) {
        list = conclock_list_create((conclock_list_policy_t)policy);
        run_threads(2 * PAIRS, through_list);
        conclock_list_destroy(list, unpack);
    }
    for (kind = table_kinds; kind < table_kinds + TABLE_KINDS; kind++) {
        table = kind->create(0);
        run_threads(2 * PAIRS, through_table);
        kind->destroy(table, unpack);
    }

    references = conclock_counter_create();
    run_threads(2 * PAIRS, through_counter);
    return EXIT_SUCCESS;
}
