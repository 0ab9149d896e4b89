/*
 * The two-phase lock's plain-store release and its timer: lib/lock/twophase*.
 *
 * Shows exclusion, that every waiter gets the lock, and that the timer is needed only when WAKE
 * went up between an unlocker's last look at it and its store reaching memory.
 *
 * Left out: spinning, offers and deadlines. A section under the guard is one step.
 *
 * broken: NO_TIMER NO_SECOND_LOOK RELAXED_RELEASE HEIR_KEEPS_QUIET
 */
#define THREADS 3
#define WORDS 3
#include "memory.pml"

#define WORD 0
#define WAKE 1
#define DATA 2

#define FREE 0
#define HELD 1

#ifdef RELAXED_RELEASE
#define RELEASE_ORDER RELAXED
#else
#define RELEASE_ORDER RELEASE
#endif

/* The wait queue, oldest first, and each waiter's wait word. */
chan queue = [THREADS] of { byte };
bit permit[THREADS];

/* Ghosts. */
byte holders;
byte entries;
bit has_looked;
bit raised_too_late;

inline compare_and_swap()
{
    atomic {
        DRAINED;
        if
        :: memory[WORD] == FREE ->
            memory[WORD] = HELD;
            taken = true;
            has_looked = false;
            raised_too_late = false
        :: else
        fi
    }
}

inline take()
{
    load(seen, WORD);
    if
    :: seen == FREE -> compare_and_swap()
    :: else
    fi
}

inline ask_to_be_woken()
{
    atomic {
        DRAINED;
        memory[WAKE] = 1;
        raised_too_late = raised_too_late || (has_looked && memory[WORD] == HELD)
    }
#ifndef NO_SECOND_LOOK
    take()
#endif
}

inline sleep_for()
{
    do
    :: ask_to_be_woken();
        if
        :: taken -> break
        :: !taken && permit[_pid] ->
            take();
            if
            :: taken -> break
            :: else -> atomic { DRAINED; permit[_pid] = 0 }
            fi
#ifndef NO_TIMER
        /* Only a timer that fires when nothing else can happen is a rescue. */
        :: timeout -> assert(raised_too_late)
#endif
        fi
    od
}

inline leave_with_lock()
{
    atomic { DRAINED; queue ?? eval(_pid); permit[_pid] = 0; memory[WAKE] = 0 }
#ifndef HEIR_KEEPS_QUIET
    if
    :: nempty(queue) -> atomic { DRAINED; memory[WAKE] = 1 }
    :: empty(queue)
    fi
#endif
}

inline serve_queue()
{
    atomic { DRAINED; memory[WAKE] = 0; has_looked = true }
    atomic {
        if
        :: nempty(queue) -> queue ? <seen>; permit[seen] = 1
        :: empty(queue)
        fi
    }
}

active [THREADS] proctype contender()
{
    byte seen;
    bool taken;
    /* The first thread comes back, to barge. */
    byte rounds = (_pid == 0 -> 2 : 1);

    do
    :: rounds == 0 -> break
    :: else ->
        compare_and_swap();
        if
        :: !taken ->
            atomic { DRAINED; queue ! _pid }
            sleep_for();
            leave_with_lock()
        :: else
        fi;

        atomic { holders++; load(seen, DATA); assert(holders == 1 && seen == entries); entries++ }
        atomic { store(DATA, entries, RELAXED); holders-- }

        atomic { load(seen, WAKE); has_looked = seen == 0 }
        if
        :: seen != 0 -> serve_queue()
        :: else
        fi;
        atomic { store(WORD, FREE, RELEASE_ORDER); taken = false; seen = 0; rounds-- }
    od
}

active [THREADS] proctype cache()
{
    drain()
}
