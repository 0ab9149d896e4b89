/* Finding, adding, removing and visiting a table's entries. The rules are in bucket.h. */
#include "struct/table.h"

#include "wait/backoff.h"

/*
 * Naps are for a holder that is not running, so they lengthen only while the bucket stands still.
 * Otherwise the waiters for a hot key would soon each be looking once in ten milliseconds.
 */
uint64_t bucket_lock_slow(struct bucket *bucket)
{
    struct backoff backoff = {0};

    for (uint64_t before = 0;;) {
        uint64_t state = atom_load(&bucket->state, RELAXED);
        const bool stands_still = state == before;

        if ((state & BUCKET_LOCKED) == 0 &&
            atom_cas(&bucket->state, &state, state | BUCKET_LOCKED, ACQUIRE, RELAXED))
            return state;
        before = state;
        if (stands_still)
            backoff_wait(&backoff, NULL);
        else
            backoff_spin(&backoff);
    }
}

/* Moves the index on if a split has taken the word from its bucket, and says whether it did. */
static inline bool follow_split(uint64_t word, size_t *index, uint64_t state)
{
    const size_t bits = ((size_t)word ^ *index) & (((size_t)1 << state_depth(state)) - 1);

    *index |= bits & -bits;
    return bits != 0;
}

/* Sets the place's slot and value. Without the lock, they are good if the bucket is unchanged. */
static inline void search(const struct probe *probe, struct place *place)
{
    struct bucket *line = place->bucket;

    place->value = NULL;
    for (uint32_t left = state_count(place->state); line != NULL; left -= BUCKET_SLOTS) {
        for (uint32_t index = 0; index < BUCKET_SLOTS && index < left; index++) {
            place->slot = &line->slots[index];
            if (atom_load(&place->slot->word, ACQUIRE) != probe->word)
                continue;
            if (probe->match == NULL) {
                place->value = &place->slot->item;
                return;
            }

            void *const item = atom_load(&place->slot->item, ACQUIRE);

            /* It may be no item at all, if the line has been reused. */
            if (!bucket_is_unchanged(place->bucket, place->state))
                return;
            place->value = probe->match(probe, item);
            if (place->value != NULL)
                return;
        }
        line = left > BUCKET_SLOTS ? atom_load(&line->next, ACQUIRE) : NULL;
    }
}

bool table_get(const struct table *table, const struct probe *probe, void **value)
{
    size_t index = table_index(table_size(table), probe->word);
    struct backoff backoff = {0};
    struct place place;

    for (;;) {
        place.bucket = table_bucket(table, index);
        place.state = atom_load(&place.bucket->state, SEQ_CST);
        if (UNLIKELY(follow_split(probe->word, &index, place.state)))
            continue;
        if (UNLIKELY((place.state & BUCKET_MOVING) != 0)) {
            backoff_wait(&backoff, NULL);
            continue;
        }
        search(probe, &place);

        void *const seen = place.value != NULL ? atom_load(place.value, SEQ_CST) : NULL;

        if (UNLIKELY(!bucket_is_unchanged(place.bucket, place.state)))
            continue;
        if (place.value != NULL && value != NULL)
            *value = seen;
        return place.value != NULL;
    }
}

bool table_open(struct table *table, const struct probe *probe, bool may_add, struct place *place)
{
    size_t index = table_index(table_size(table), probe->word);

    for (place->spare = NULL;;) {
        place->bucket = table_bucket(table, index);
        place->state = bucket_lock(place->bucket);
        if (UNLIKELY(follow_split(probe->word, &index, place->state))) {
            atom_store(&place->bucket->state, place->state, RELEASE);
            continue;
        }
        search(probe, place);

        const uint32_t count = state_count(place->state);

        if (place->value != NULL || !may_add)
            return true;
        if (UNLIKELY(count == BUCKET_MOST_ENTRIES)) {
            table_close(table, place);
            return false;
        }
        if (!starts_line(count) || place->spare != NULL)
            return true;
        table_close(table, place);
        place->spare = pool_take(&table->lines);
        if (place->spare == NULL)
            return false;
        bucket_clear(place->spare);
    }
}

static inline void return_line(struct table *table, struct bucket *line)
{
    if (line != NULL)
        pool_give(&table->lines, line);
}

void table_close(struct table *table, const struct place *place)
{
    atom_store(&place->bucket->state, place->state, RELEASE);
    return_line(table, place->spare);
}

void *table_replace(struct table *table, const struct place *place, void *value)
{
    void *const previous = atom_exchange(place->value, value, SEQ_CST);

    atom_store(&place->bucket->state, place->state ^ BUCKET_REPLACED, RELEASE);
    return_line(table, place->spare);
    return previous;
}

/* The line that holds the last of a locked bucket's entries. */
static inline struct bucket *last_line(const struct place *place)
{
    struct bucket *line = place->bucket;

    for (uint32_t left = state_count(place->state); left > BUCKET_SLOTS; left -= BUCKET_SLOTS)
        line = atom_load(&line->next, RELAXED);
    return line;
}

void table_add(struct table *table, struct place *place, uint64_t word, void *item)
{
    const uint32_t position = state_count(place->state);
    struct bucket *line = last_line(place);

    if (starts_line(position)) {
        atom_store(&line->next, place->spare, RELEASE);
        line = place->spare;
        place->spare = NULL;
    }
    slot_fill(&line->slots[position % BUCKET_SLOTS], word, item);
    atom_store(&place->bucket->state, place->state + BUCKET_ONE_ENTRY, SEQ_CST);
    return_line(table, place->spare);
    if (tally_add(&table->entries, 1))
        table_grow(table);
}

void *table_remove(struct table *table, const struct place *place)
{
    const uint32_t position = state_count(place->state) - 1;
    struct bucket *const line = last_line(place);
    struct slot *const last = &line->slots[position % BUCKET_SLOTS];
    const uint64_t last_word = atom_load(&last->word, RELAXED);
    void *const last_item = atom_load(&last->item, RELAXED);
    void *const item = atom_load(&place->slot->item, RELAXED);

    bucket_start_moving(place->bucket, place->state);
    slot_fill(place->slot, last_word, last_item);
    slot_fill(last, 0, NULL);
    atom_store(&place->bucket->state, place->state - BUCKET_ONE_ENTRY + BUCKET_ONE_VERSION,
               SEQ_CST);
    return_line(table, starts_line(position) ? line : NULL);
    return_line(table, place->spare);
    tally_add(&table->entries, UINT64_MAX);
    return item;
}

size_t table_count(const struct table *table)
{
    /* A removal can be counted before the insertion that it undid. */
    const int64_t count = (int64_t)tally_sum(&table->entries);

    return count > 0 ? (size_t)count : 0;
}

struct visit {
    struct table *table;
    table_visitor visitor;
    void *context;
    /* The table's size when the visit began. */
    size_t size;
};

/*
 * Visits a bucket, and then those that were split from it between the start of the visit and now.
 * One that is split from it later gets only entries that have been seen, and is left out.
 */
/* NOLINTNEXTLINE(misc-no-recursion): no deeper than there are segments. */
static bool visit_family(const struct visit *visit, size_t index)
{
    struct bucket *const bucket = table_bucket(visit->table, index);
    const uint64_t state = bucket_lock(bucket);
    struct bucket *line = bucket;
    bool go_on = true;

    for (uint32_t position = 0; go_on && position < state_count(state); position++) {
        line = line_of(line, position);

        const struct slot *const slot = &line->slots[position % BUCKET_SLOTS];

        go_on = visit->visitor(atom_load(&slot->word, RELAXED), atom_load(&slot->item, RELAXED),
                               visit->context);
    }
    atom_store(&bucket->state, state, RELEASE);

    for (size_t bit = (size_t)1 << state_depth(state) >> 1;
         go_on && bit > index && index + bit >= visit->size; bit /= 2)
        go_on = visit_family(visit, index + bit);
    return go_on;
}

bool table_visit(struct table *table, table_visitor visitor, void *context)
{
    const struct visit visit = {table, visitor, context, table_size(table)};

    for (size_t index = 0; index < visit.size; index++)
        if (!visit_family(&visit, index))
            return false;
    return true;
}
