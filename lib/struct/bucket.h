/*
 * A table's bucket: one cache line with a state word and three slots, and a chain of such lines if
 * it has more entries. The entries fill the first `count` slots of the chain, without gaps, and
 * a slot of the first line that is not in use has the word zero.
 *
 *   part of the state   means
 *   LOCKED              a writer or a visit has the bucket. Readers need not wait.
 *   MOVING              the holder is rearranging the slots, and readers wait
 *   depth               hash bits that its entries share since its last split; zero before any
 *   count               entries. A new one is written first, and then counted.
 *   REPLACED            flips when a value is replaced, to show waiting writers that there is life
 *   version             raised whenever a slot stops holding its entry
 *
 * A reader loads the state, then slots, then the state again, and starts over if it has changed.
 * Slots and links are stored with release and loaded with acquire, so a reader that sees anything
 * that was written after a change of state also sees that change. The store that makes a change
 * count is sequentially consistent, or it could still be on its way when the call has returned.
 */
#ifndef CONCLOCK_STRUCT_BUCKET_H
#define CONCLOCK_STRUCT_BUCKET_H

#include "base/atomic.h"
#include "base/attributes.h"

#define BUCKET_SLOTS 3U

#define BUCKET_DEPTH UINT64_C(0x3f)
#define BUCKET_LOCKED UINT64_C(0x40)
#define BUCKET_MOVING UINT64_C(0x80)
#define BUCKET_COUNT_SHIFT 8
#define BUCKET_ONE_ENTRY (UINT64_C(1) << BUCKET_COUNT_SHIFT)
#define BUCKET_MOST_ENTRIES 0xffffU
#define BUCKET_REPLACED (UINT64_C(1) << 24)
#define BUCKET_ONE_VERSION (UINT64_C(1) << 25)

struct slot {
    _Atomic uint64_t word;
    _Atomic(void *) item;
};

struct bucket {
    /* Unused in the further lines of a chain, where it is the word that their pool may write. */
    CACHE_ALIGNED _Atomic uint64_t state;
    /* Null or some line of this table, but meaningless unless the count says that there is more. */
    _Atomic(struct bucket *) next;
    struct slot slots[BUCKET_SLOTS];
};

static inline uint32_t state_depth(uint64_t state)
{
    return (uint32_t)(state & BUCKET_DEPTH);
}

static inline uint32_t state_count(uint64_t state)
{
    return (uint32_t)(state >> BUCKET_COUNT_SHIFT) & BUCKET_MOST_ENTRIES;
}

/* Whether the slot at this position in a chain is the first of a further line. */
static inline bool starts_line(uint32_t position)
{
    return position >= BUCKET_SLOTS && position % BUCKET_SLOTS == 0;
}

/* Whether all that was read since the bucket had this state is good. */
static inline bool bucket_is_unchanged(const struct bucket *bucket, uint64_t state)
{
    return ((atom_load(&bucket->state, RELAXED) ^ state) & ~BUCKET_REPLACED & ~BUCKET_LOCKED) == 0;
}

uint64_t bucket_lock_slow(struct bucket *bucket) INTERNAL(bucket_lock_slow);

/* Returns the state without LOCKED. Storing a state, changed or not, is what unlocks. */
static inline uint64_t bucket_lock(struct bucket *bucket)
{
    uint64_t state = atom_load(&bucket->state, RELAXED) & ~BUCKET_LOCKED;

    if (LIKELY(atom_cas(&bucket->state, &state, state | BUCKET_LOCKED, ACQUIRE, RELAXED)))
        return state;
    return bucket_lock_slow(bucket);
}

static inline void bucket_start_moving(struct bucket *bucket, uint64_t state)
{
    atom_store(&bucket->state, state | BUCKET_LOCKED | BUCKET_MOVING, RELAXED);
}

static inline void slot_fill(struct slot *slot, uint64_t word, void *item)
{
    atom_store(&slot->word, word, RELEASE);
    atom_store(&slot->item, item, RELEASE);
}

/* Makes a line fit for readers, who look at all of it before they know how much is in use. */
static inline void bucket_clear(struct bucket *line)
{
    atom_store(&line->next, NULL, RELEASE);
    for (uint32_t index = 0; index < BUCKET_SLOTS; index++)
        slot_fill(&line->slots[index], 0, NULL);
}

/* For walking a chain: given the line of the position before, returns this position's. */
static inline struct bucket *line_of(struct bucket *previous, uint32_t position)
{
    return starts_line(position) ? atom_load(&previous->next, ACQUIRE) : previous;
}

#endif
