/*
 * The common case of a look-up: the first line of a bucket that nobody has locked, in a table that
 * is not growing at this moment. Anything else is left to table_get().
 *
 * In a large table the time goes in waiting for that line. So whether the word is there, and in
 * which slot, decides no branch, and few instructions depend on the line at all. The processor can
 * then run ahead into the caller's next look-up, and wait for several lines at once.
 */
#ifndef CONCLOCK_STRUCT_GLANCE_H
#define CONCLOCK_STRUCT_GLANCE_H

#include "struct/table.h"

/* The bits of a state that are set only if there are more entries than the first line holds. */
#define GLANCE_CHAINED ((BUCKET_MOST_ENTRIES & ~BUCKET_SLOTS) * BUCKET_ONE_ENTRY)

_Static_assert((BUCKET_SLOTS & (BUCKET_SLOTS + 1)) == 0, "GLANCE_CHAINED needs a mask");

struct glance {
    /* All ones if the word is there, and otherwise zero. */
    uintptr_t found;
    void *item;
    const struct bucket *bucket;
    uint64_t state;
};

/* Hides the result from the compiler, which would merge a row of these into branches. */
static inline const struct slot *slot_if_match(const struct slot *slot, uint64_t word,
                                               const struct slot *otherwise)
{
    const struct slot *chosen = atom_load(&slot->word, ACQUIRE) == word ? slot : otherwise;

    __asm__("" : "+r"(chosen));
    return chosen;
}

/* Whether all that has been read since the glance began is good. */
static inline bool glance_holds(const struct glance *glance)
{
    return atom_load(&glance->bucket->state, RELAXED) == glance->state;
}

/* Finds an entry with the word, or else takes the item of `absent`. Returns false if unsure. */
static ALWAYS_INLINE bool glance_at(const struct table *table, uint64_t word,
                                    const struct slot *absent, struct glance *glance)
{
    const size_t size = table_size(table);
    const struct bucket *const bucket = table_bucket(table, table_index(size, word));
    const uint64_t state = atom_load(&bucket->state, SEQ_CST);
    const struct slot *slot = slot_if_match(&bucket->slots[2], word, absent);

    slot = slot_if_match(&bucket->slots[1], word, slot);
    slot = slot_if_match(&bucket->slots[0], word, slot);

    uintptr_t found = -(uintptr_t)(slot != absent);

    __asm__("" : "+r"(found));
    *glance = (struct glance){found, atom_load(&slot->item, SEQ_CST), bucket, state};

    /* A split is claimed before it begins, so one that the state reflects shows in `claimed`. */
    return LIKELY((state & ((GLANCE_CHAINED & ~found) | BUCKET_LOCKED)) == 0) &&
           LIKELY(glance_holds(glance)) && LIKELY(atom_load(&table->claimed, RELAXED) == size) &&
           LIKELY(word != 0);
}

/*
 * Gives the caller the item if it was found, and otherwise what was there already. The second mask
 * is hidden, or the compiler would use exclusive-or, and Valgrind would take an uninitialized old
 * value to taint the new one.
 */
static inline void glance_deliver(const struct glance *glance, void **value)
{
    uintptr_t missed = ~glance->found;

    __asm__("" : "+r"(missed));
    if (value != NULL)
        /* NOLINTNEXTLINE(performance-no-int-to-ptr) */
        *value = (void *)(((uintptr_t)glance->item & glance->found) | ((uintptr_t)*value & missed));
}

#endif
