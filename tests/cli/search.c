/* The search for cycles against brute force, and debug's reader against records of any content. */
#include "cli/cycles.h"
#include "cli/diagnosis.h"
#include "cli/memory.h"
#include "prof/hash.h"
#include "support/suite.h"

#include <stdlib.h>

#define LOCKS 6
#define ORDERS 6
#define RECORDS 24

static uint64_t draws;

static uint32_t below(uint32_t bound)
{
    return (uint32_t)(hash_word(1, ++draws) % bound);
}

static struct lock_use random_use(uint64_t lock)
{
    return (struct lock_use){.address = lock,
                             .traits = TRAIT_RWLOCK | (below(3) == 0 ? TRAIT_READ : 0),
                             .stack = (uint32_t)draws};
}

static bool is_blocked(const struct lock_use *use, const struct actor *by)
{
    for (size_t i = 0; i < by->hold_count; i++) {
        if (by->holds[i].address == use->address &&
            (by->holds[i].traits & use->traits & TRAIT_READ) == 0)
            return true;
    }
    return false;
}

/* The length of the shortest ring that starts with `path`, or more than ORDERS. */
static size_t shortest_ring(const struct actor *orders, const struct actor **path, size_t length)
{
    size_t shortest = ORDERS + 1;

    if (length > 1 && is_blocked(&path[length - 1]->request, path[0]))
        return length;
    for (const struct actor *next = orders; next < orders + ORDERS; next++) {
        bool fits = length == 0 || is_blocked(&path[length - 1]->request, next);

        for (size_t i = 0; i < length; i++) {
            for (size_t hold = 0; hold < next->hold_count; hold++)
                fits = fits && path[i] != next && !is_blocked(&next->holds[hold], path[i]);
        }
        if (fits) {
            path[length] = next;
            const size_t found = shortest_ring(orders, path, length + 1);
            shortest = found < shortest ? found : shortest;
        }
    }
    return shortest;
}

START_TEST(no_ring_is_invented_and_no_short_one_missed)
{
    size_t seen[ORDERS + 2] = {0};

    for (int round = 0; round < 20000; round++) {
        struct lock_use holds[ORDERS][2];
        struct actor orders[ORDERS];
        const struct actor *path[ORDERS];
        struct faults faults = {0};

        for (size_t i = 0; i < ORDERS; i++) {
            const uint32_t first = below(LOCKS);

            holds[i][0] = random_use((first + 1 + below(2)) % LOCKS);
            holds[i][1] = random_use((first + 3 + below(3)) % LOCKS);
            orders[i] = (struct actor){{0}, ACTION_LOCK, random_use(first), holds[i], 1 + below(2)};
        }
        cycles_find(&faults, FAULT_INVERSION, orders, ORDERS);

        const size_t shortest = shortest_ring(orders, path, 0);

        ck_assert(shortest > 3 || faults.count > 0);
        ck_assert(shortest <= ORDERS || faults.count == 0);
        seen[shortest]++;
        faults_free(&faults);
    }
    ck_assert(seen[2] > 100 && seen[3] > 100 && seen[ORDERS + 1] > 100);
}
END_TEST

/* Mostly small numbers, so that ids lead somewhere and locks coincide. */
static struct record random_record(uint32_t id)
{
    static const size_t sizes[] = {
        [RECORD_PROCESS] = sizeof(struct process_record),
        [RECORD_STACK] = 3 * sizeof(struct place),
        [RECORD_THREAD] = sizeof(struct thread_record),
        [RECORD_ORDER] = sizeof(struct order_record) + 2 * sizeof(struct lock_use),
        [RECORD_MISUSE] = sizeof(struct misuse_record),
    };
    const uint16_t type = (uint16_t)below(COUNT_OF(sizes));
    const size_t size = sizes[type] == 0 || below(8) == 0 ? 1 + below(4000) : sizes[type];
    uint32_t *words = allocate(size, 1);

    for (size_t i = 0; i < size / sizeof *words; i++)
        words[i] = below(40) == 0 ? below(UINT32_MAX) : below(4) == 0 ? below(4) : below(8) / 7;
    return (struct record){id, type, size, words};
}

START_TEST(any_records_can_be_reported)
{
    FILE *sink = fopen("/dev/null", "w");
    char *command[] = {NULL};
    size_t seen[FAULT_EXIT_HOLDING + 1] = {0};

    for (int round = 0; round < 1500; round++) {
        struct snapshot snapshot = {allocate(RECORDS, sizeof(struct record)), RECORDS};
        struct faults faults = {0};
        const struct diagnosis diagnosis = {command, 0, false, false, &faults, &snapshot};

        for (uint32_t i = 0; i < RECORDS; i++)
            snapshot.records[i] = random_record(i + 1);
        faults_find_deadlocks(&faults, &snapshot, &snapshot, true);
        faults_find_recorded(&faults, &snapshot);
        diagnosis_print_text(&diagnosis, sink);
        diagnosis_print_json(&diagnosis, sink);
        for (size_t i = 0; i < faults.count; i++)
            seen[faults.list[i].kind]++;
        faults_free(&faults);
        snapshot_free(&snapshot);
    }
    fclose(sink);
    ck_assert(seen[FAULT_DEADLOCK] > 0 && seen[FAULT_INVERSION] > 0 && seen[FAULT_RELOCK] > 0);
}
END_TEST

Suite *make_suite(void)
{
    Suite *suite = suite_create("search");
    TCase *tcase = add_case(suite, "search");

    tcase_add_test(tcase, no_ring_is_invented_and_no_short_one_missed);
    tcase_add_test(tcase, any_records_can_be_reported);
    return suite;
}
