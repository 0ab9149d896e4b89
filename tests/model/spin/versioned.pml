/*
 * The map's versioned read: lib/struct/bucket.h and table.c.
 *
 * A bucket holds A and B. A writer removes A, which moves B into its slot, and adds C where B was;
 * then removes C, and adds A again. A reader that looks for any of them must get a result that was
 * true at some moment of its call: never a miss for B, and never another key's value.
 *
 * Left out: chains and splits, which move slots under the same rule.
 *
 * broken: RELAXED_SLOTS NO_MOVING NO_VERSION LATE_COMMIT
 */
#define THREADS 2
#define WORDS 5
#include "memory.pml"

#define STATE 0
#define KEY(slot) (1 + 2 * slot)
#define ITEM(slot) (2 + 2 * slot)

#define LOCKED 1
#define MOVING 2
#define ONE_ENTRY 4
#define COUNT(state) (state / ONE_ENTRY % 4)
#ifdef NO_VERSION
#define ONE_VERSION 0
#else
#define ONE_VERSION 16
#endif

#ifdef RELAXED_SLOTS
#define SLOT_ORDER RELAXED
#else
#define SLOT_ORDER RELEASE
#endif

#define A 1
#define B 2
#define C 3
#define VALUE(key) (10 * key)

/* Ghosts: sets of keys that may be, and may not be, there now; and since the reader's call began. */
byte maybe_present = 1 << A | 1 << B;
byte maybe_absent = 1 << C;
byte was_present;
byte was_absent;
bool ready;

inline lock()
{
    atomic { DRAINED; state = memory[STATE]; memory[STATE] = state | LOCKED }
}

inline slot_fill(slot, key)
{
    store(KEY(slot), key, SLOT_ORDER);
    store(ITEM(slot), VALUE(key), SLOT_ORDER)
}

inline commit(next)
{
#ifdef LATE_COMMIT
    store(STATE, next, RELEASE)
#else
    atomic { DRAINED; memory[STATE] = next }
#endif
}

inline add(key)
{
    atomic { maybe_present = maybe_present | 1 << key; was_present = was_present | 1 << key }
    lock();
    slot_fill(COUNT(state), key);
    commit(state + ONE_ENTRY);
    maybe_absent = maybe_absent & ~(1 << key)
}

inline remove(key, slot, last)
{
    atomic { maybe_absent = maybe_absent | 1 << key; was_absent = was_absent | 1 << key }
    lock();
#ifndef NO_MOVING
    store(STATE, state | LOCKED | MOVING, RELAXED);
#endif
    slot_fill(slot, last);
    commit(state - ONE_ENTRY + ONE_VERSION);
    maybe_present = maybe_present & ~(1 << key)
}

active proctype writer()
{
    byte state;

    d_step {
        memory[STATE] = 2 * ONE_ENTRY;
        memory[KEY(0)] = A;
        memory[ITEM(0)] = VALUE(A);
        memory[KEY(1)] = B;
        memory[ITEM(1)] = VALUE(B);
        ready = true
    }
    remove(A, 0, B);
    add(C);
    remove(C, 1, C);
    add(A)
}

active proctype reader()
{
    byte wanted, state, again, slot, key, item;

    select (wanted : A .. C);
    atomic { ready; was_present = maybe_present; was_absent = maybe_absent }
    do
    :: load(state, STATE);
        atomic { slot = 0; item = 0 }
        do
        :: !(state & MOVING) && slot < COUNT(state) ->
            load(key, KEY(slot));
            if
            :: key == wanted -> load(item, ITEM(slot)); break
            :: else -> slot++
            fi
        :: else -> break
        od;
        load(again, STATE);
        if
        :: !(state & MOVING) && (again | LOCKED) == (state | LOCKED) -> break
        :: else
        fi
    od;
    assert(item == 0 || item == VALUE(wanted));
    assert((item == 0 -> was_absent : was_present) & 1 << wanted)
}

active [THREADS] proctype cache()
{
    drain()
}
