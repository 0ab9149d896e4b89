/*
 * Where readers announce themselves without writing to the lock (BRAVO: Dice and Kogan, 2019).
 *
 * Each thread has a row, which is one cache line, and each lock has a column. A slot is zero or
 * holds the tag of a read-locked lock. A lock that is initialised again gets a new tag, so slots
 * left by threads that a fork dropped cannot haunt it. Threads beyond the last row share rows, and
 * a reader whose slot is taken is counted in the lock instead.
 */
#ifndef CONCLOCK_LOCK_RWLOCK_SLOTS_H
#define CONCLOCK_LOCK_RWLOCK_SLOTS_H

#include "base/atomic.h"
#include "base/attributes.h"

/* Fewer make threads share cache lines; more make a revocation slower. */
#define SLOT_ROWS 256U
#define SLOT_COLUMN_BITS 3

struct slot_row {
    _Alignas(CACHE_LINE) _Atomic uint64_t slots[1 << SLOT_COLUMN_BITS];
};

extern struct slot_row slot_table[SLOT_ROWS] INTERNAL(slot_table);
extern THREAD_LOCAL struct slot_row *slot_row_of_caller INTERNAL(slot_row_of_caller);

void slots_assign_row(void) INTERNAL(slots_assign_row);
uint32_t slots_rows_in_use(void) INTERNAL(slots_rows_in_use);

/* Odd, so that no tag made from it is zero; successive names fall in different columns. */
uint64_t slots_new_name(void) INTERNAL(slots_new_name);

static inline _Atomic uint64_t *slot_in(struct slot_row *row, uint64_t tag)
{
    return &row->slots[tag >> (64 - SLOT_COLUMN_BITS)];
}

/* Null until the thread has a row. */
static inline _Atomic uint64_t *slot_of_caller(uint64_t tag)
{
    struct slot_row *const row = slot_row_of_caller;

    return row != NULL ? slot_in(row, tag) : NULL;
}

static inline bool slot_fill(_Atomic uint64_t *slot, uint64_t tag)
{
    uint64_t empty = 0;

    return atom_cas(slot, &empty, tag, SEQ_CST, RELAXED);
}

/* Not a plain store: a revoker, or a thread that shares the row, may be after the same hold. */
static inline bool slot_empty(_Atomic uint64_t *slot, uint64_t tag)
{
    return atom_cas(slot, &tag, 0, SEQ_CST, SEQ_CST);
}

#endif
