#include "lock/rwlock_slots.h"

struct slot_row slot_table[SLOT_ROWS];
THREAD_LOCAL struct slot_row *slot_row_of_caller;

static _Atomic uint64_t rows_assigned;
static _Atomic uint64_t names_issued;

/* Sequentially consistent, like the count below: a revoker must scan any row with a hold in it. */
void slots_assign_row(void)
{
    if (slot_row_of_caller == NULL)
        slot_row_of_caller = &slot_table[atom_add(&rows_assigned, 1, SEQ_CST) % SLOT_ROWS];
}

uint32_t slots_rows_in_use(void)
{
    const uint64_t assigned = atom_load(&rows_assigned, SEQ_CST);

    return assigned < SLOT_ROWS ? (uint32_t)assigned : SLOT_ROWS;
}

uint64_t slots_new_name(void)
{
    /* 2^64 over the golden ratio, and even. */
    return (atom_add(&names_issued, 1, RELAXED) + 1) * UINT64_C(0x9e3779b97f4a7c16) | 1;
}
