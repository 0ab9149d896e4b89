/*
 * The rwlock's reader slots and their revocation: lib/lock/rwlock.h and rwlock_release.c.
 *
 * Shows that no reader is inside with the writer, that the writer gets in, and that each hold is
 * given back exactly once, whether it ends in a slot or in the count.
 *
 * Left out: the wait queue. A thread that would sleep waits for the state instead.
 *
 * broken: PLAIN_FILL NO_SECOND_LOOK PLAIN_EMPTY SPARE_KEPT
 */
#define READING_THREADS 2
#define THREADS 3
#define WORDS 4
#include "memory.pml"

#define STATE 0
#define DATA 1
#define SLOT(row) (2 + row)

#define WRITER 1
#define BIASED 2
#define REVOKING 4
#define READER 32
#define HOLDERS (255 - BIASED)

/* Ghosts. */
byte readers;
byte writes;
bool writing;
byte finished;

inline slot_fill()
{
#ifdef PLAIN_FILL
    store(SLOT(_pid), 1, RELEASE)
#else
    atomic { DRAINED; memory[SLOT(_pid)] = 1 }
#endif
}

inline slot_empty(row)
{
#ifdef PLAIN_EMPTY
    load(emptied, SLOT(row));
    store(SLOT(row), 0, RELEASE)
#else
    atomic { DRAINED; emptied = memory[SLOT(row)]; memory[SLOT(row)] = 0 }
#endif
}

inline try_read_slot()
{
    load(seen, STATE);
    if
    :: seen & BIASED ->
        slot_fill();
#ifndef NO_SECOND_LOOK
        load(seen, STATE);
#endif
        if
        :: seen & BIASED -> held = true
        :: else -> slot_empty(_pid); held = !emptied
        fi
    :: else
    fi
}

inline read_counted()
{
    atomic { DRAINED && !(memory[STATE] & WRITER); memory[STATE] = memory[STATE] + READER }
    /* Any counted read may be the one that switches the slots on. */
    atomic {
        if
        :: memory[STATE] % READER == 0 -> memory[STATE] = memory[STATE] | BIASED
        :: skip
        fi
    }
}

inline revoke()
{
    atomic {
        DRAINED;
        if
        :: memory[STATE] & BIASED ->
            memory[STATE] = memory[STATE] ^ (BIASED | REVOKING);
            row = 0
        :: else -> row = READING_THREADS + 1
        fi
    }
    do
    :: row < READING_THREADS ->
        load(seen, SLOT(row));
        if
        :: seen ->
            atomic { DRAINED; memory[STATE] = memory[STATE] + (spare -> 0 : READER) }
            slot_empty(row);
            spare = (emptied -> 0 : READER)
        :: else
        fi;
        row++
    :: row == READING_THREADS ->
#ifdef SPARE_KEPT
        spare = 0;
#endif
        atomic { DRAINED; memory[STATE] = memory[STATE] - REVOKING - spare; spare = 0; row++ }
    :: else -> break
    od
}

inline unlock_read()
{
    load(seen, STATE);
    if
    :: seen & (BIASED | REVOKING) -> slot_empty(_pid)
    :: else -> emptied = false
    fi;
    if
    :: !emptied ->
        atomic { DRAINED; assert(memory[STATE] >= READER); memory[STATE] = memory[STATE] - READER }
    :: else
    fi
}

inline finish()
{
    atomic { DRAINED; finished++; assert(finished < THREADS || !(memory[STATE] & HOLDERS)) }
}

active [READING_THREADS] proctype reader()
{
    byte seen, round;
    bool held, emptied;

    for (round : 1 .. 2) {
        try_read_slot();
        if
        :: !held -> read_counted()
        :: else
        fi;
        atomic { readers++; load(seen, DATA); assert(!writing && seen == writes) }
        readers--;
        unlock_read();
        atomic { held = false; emptied = false; seen = 0 }
    }
    finish()
}

active proctype writer()
{
    byte seen, row, spare;
    bool emptied;

    do
    :: writes == 2 -> break
    :: writes < 2 && (memory[STATE] & BIASED) -> revoke()
    :: atomic { writes < 2 && DRAINED && memory[STATE] == 0; memory[STATE] = WRITER }
        atomic { writing = true; assert(readers == 0); writes++ }
        store(DATA, writes, RELAXED);
        atomic { DRAINED; writing = false; memory[STATE] = memory[STATE] - WRITER }
    od;
    finish()
}

active [THREADS] proctype cache()
{
    drain()
}
