/*
 * A table's buckets: making the first ones, and splitting them as entries come.
 *
 * Every writer that finds the table too small claims a run of new buckets and makes them. The
 * splits that fill one segment all have different parents, so they go on side by side; only the
 * step to the next segment waits for those before it.
 */
#include "struct/table.h"
#include "sys/entropy.h"
#include "sys/memory.h"
#include "wait/backoff.h"

/* Seven entries to four buckets. More makes chains, which slow reads; fewer wastes memory. */
#define LOAD_ENTRIES 7U
#define LOAD_BUCKETS 4U
#define FEWEST_BUCKETS 2U
#define MOST_BUCKETS ((size_t)1 << TABLE_SEGMENTS)
/* Buckets in a claim. Fewer disturbs the readers of `size` more; more is shared out less evenly. */
#define LONGEST_RUN 256U
/* The entry count may lag by one for this many buckets. Less makes writers share a cache line. */
#define BUCKETS_PER_LAG 16U
/* The most that it lags on one CPU. More makes the insert that catches up take longer. */
#define LONGEST_LAG 256U
/* A lag shorter than this spares writers little, so up to it the count may lag four times as much.
 */
#define SHORT_LAG 8U

static size_t smaller(size_t one, size_t other)
{
    return one < other ? one : other;
}

static size_t buckets_for(size_t entries)
{
    return entries / LOAD_ENTRIES * LOAD_BUCKETS +
           (entries % LOAD_ENTRIES * LOAD_BUCKETS + LOAD_ENTRIES - 1) / LOAD_ENTRIES;
}

static size_t segment_bytes(uint32_t segment)
{
    return sizeof(struct bucket) << segment;
}

/* A small table has one exact count, and so does one that has no memory for anything better. */
static void loosen_count(struct table *table, size_t size)
{
    const size_t buckets = size / table->entries.cpus;
    const size_t lag = buckets >= (size_t)SHORT_LAG * BUCKETS_PER_LAG
                           ? smaller(buckets / BUCKETS_PER_LAG, LONGEST_LAG)
                           : smaller(4 * buckets / BUCKETS_PER_LAG, SHORT_LAG);

    if (lag > 1)
        tally_spread(&table->entries, lag);
}

bool table_init(struct table *table, size_t expected)
{
    const size_t size = expected > BUCKET_SLOTS ? buckets_for(expected) : FEWEST_BUCKETS;

    if (size > MOST_BUCKETS)
        return false;
    table->first_segments = highest_bit(size - 1) + 1;

    struct bucket *const buckets =
        memory_allocate_zeroed(segment_bytes(table->first_segments), CACHE_LINE);

    if (buckets == NULL)
        return false;
    atomic_init(&table->segments[0], buckets);
    for (uint32_t segment = 0; segment < table->first_segments; segment++)
        atomic_init(&table->origins[segment], (uintptr_t)buckets);
    atomic_init(&table->size, size);
    atomic_init(&table->claimed, size);
    atomic_init(&table->finished, size);
    table->seed = entropy_seed();
    pool_init(&table->lines, sizeof(struct bucket));
    tally_init(&table->entries);
    loosen_count(table, size);
    return true;
}

static void free_segment(struct table *table, uint32_t segment, size_t bytes)
{
    struct bucket *const buckets = atom_load(&table->segments[segment], RELAXED);

    if (buckets != NULL)
        memory_discard(buckets, bytes);
    memory_free(buckets);
}

void table_destroy(struct table *table)
{
    free_segment(table, 0, segment_bytes(table->first_segments));
    for (uint32_t segment = table->first_segments; segment < TABLE_SEGMENTS; segment++)
        free_segment(table, segment, segment_bytes(segment));
    pool_destroy(&table->lines);
    tally_destroy(&table->entries);
}

/* One of the two chains that a split writes. */
struct half {
    struct bucket *last;
    uint32_t count;
};

/* `unused` is a list of lines that have been read to the end. */
static void append(struct half *half, uint64_t word, void *item, struct bucket **unused)
{
    if (starts_line(half->count)) {
        struct bucket *const line = *unused;

        *unused = atom_load(&line->next, RELAXED);
        atom_store(&half->last->next, line, RELEASE);
        half->last = line;
    }
    slot_fill(&half->last->slots[half->count++ % BUCKET_SLOTS], word, item);
}

/*
 * Deals a chain's entries to two halves by one bit of their words, and returns the lines that are
 * left over. With a second bucket to start in, the halves never need more lines than have been
 * read.
 */
static struct bucket *deal(uint32_t count, uint32_t bit, struct half halves[2])
{
    struct bucket *const parent = halves[0].last;
    struct bucket *unused = NULL;

    for (struct bucket *line = parent; count > 0;) {
        const uint32_t here = count < BUCKET_SLOTS ? count : BUCKET_SLOTS;
        struct bucket *const next = atom_load(&line->next, RELAXED);
        uint64_t words[BUCKET_SLOTS];
        void *items[BUCKET_SLOTS];

        for (uint32_t index = 0; index < here; index++) {
            words[index] = atom_load(&line->slots[index].word, RELAXED);
            items[index] = atom_load(&line->slots[index].item, RELAXED);
        }
        if (line != parent) {
            atom_store(&line->next, unused, RELEASE);
            unused = line;
        }
        for (uint32_t index = 0; index < here; index++)
            append(&halves[words[index] >> bit & 1], words[index], items[index], &unused);
        count -= here;
        line = next;
    }
    return unused;
}

/* Makes the bucket at this index. Nobody can reach it until its parent is unlocked. */
static void split(struct table *table, size_t index)
{
    const uint32_t bit = highest_bit(index);
    struct bucket *const parent = table_bucket(table, index - ((size_t)1 << bit));
    struct bucket *const child = table_bucket(table, index);
    struct half halves[2] = {{parent, 0}, {child, 0}};

    /* Before locking, because this may be the first touch of a page. */
    bucket_clear(child);

    const uint64_t state = bucket_lock(parent);
    const uint64_t version = (state & ~(BUCKET_ONE_VERSION - 1)) + BUCKET_ONE_VERSION;

    bucket_start_moving(parent, state);

    struct bucket *unused = deal(state_count(state), bit, halves);

    for (uint32_t position = halves[0].count; position < BUCKET_SLOTS; position++)
        slot_fill(&parent->slots[position], 0, NULL);
    atom_store(&child->state, halves[1].count * BUCKET_ONE_ENTRY, RELAXED);
    atom_store(&parent->state, version + halves[0].count * BUCKET_ONE_ENTRY + bit + 1, RELEASE);
    while (unused != NULL) {
        struct bucket *const line = unused;

        unused = atom_load(&line->next, RELAXED);
        pool_give(&table->lines, line);
    }
}

static bool provide_segment(struct table *table, uint32_t segment)
{
    if (atom_load(&table->origins[segment], ACQUIRE) != 0)
        return true;

    struct bucket *buckets = memory_allocate(segment_bytes(segment), CACHE_LINE);
    struct bucket *installed = NULL;

    if (buckets == NULL)
        return false;
    if (!atom_cas(&table->segments[segment], &installed, buckets, ACQ_REL, ACQUIRE)) {
        memory_free(buckets);
        buckets = installed;
    }
    atom_store(&table->origins[segment], (uintptr_t)buckets - segment_bytes(segment), RELEASE);
    return true;
}

/* Whoever finishes when no other run is under way tells everybody of the new size. */
static void finish_run(struct table *table, size_t length)
{
    const size_t finished = atom_add(&table->finished, length, ACQ_REL) + length;
    size_t size = atom_load(&table->size, RELAXED);

    if (finished != atom_load(&table->claimed, RELAXED))
        return;
    while (size < finished && !atom_cas_weak(&table->size, &size, finished, RELEASE, RELAXED))
        continue;
    loosen_count(table, finished);
}

void table_grow(struct table *table)
{
    const int64_t entries = (int64_t)tally_read(&table->entries);
    const size_t wanted = smaller(buckets_for(entries > 0 ? (size_t)entries : 0), MOST_BUCKETS);
    struct backoff backoff = {0};

    for (size_t first = 0; (first = atom_load(&table->claimed, RELAXED)) < wanted;) {
        const uint32_t segment = highest_bit(first);
        const size_t segment_start = (size_t)1 << segment;
        const size_t end = smaller(smaller(wanted, first + LONGEST_RUN), 2 * segment_start);

        if (!provide_segment(table, segment))
            return;
        /* Acquires the making of this segment's parents. */
        if (atom_load(&table->finished, ACQUIRE) < segment_start) {
            backoff_wait(&backoff, NULL);
        } else if (atom_cas(&table->claimed, &first, end, RELAXED, RELAXED)) {
            for (size_t index = first; index < end; index++)
                split(table, index);
            finish_run(table, end - first);
        }
    }
}
