/* The records of `conclock debug`. The recorder states facts; the command finds the cycles. */
#ifndef CONCLOCK_PROF_DEBUG_H
#define CONCLOCK_PROF_DEBUG_H

#include "prof/format.h"

/* Locks that a thread takes while it holds this many are counted as dropped. */
#define MOST_HOLDS 64
#define THREAD_NAME_SIZE 16

enum {
    RECORD_THREAD = RECORD_FIRST_OWN,
    RECORD_ORDER,
    RECORD_MISUSE,
    /* Says only that some locks could not be given a serial, and were left out of the orders. */
    RECORD_UNMARKED,
};

enum lock_trait {
    TRAIT_RWLOCK = 1 << 0,
    /* Of one use of an rwlock, not of the lock. */
    TRAIT_READ = 1 << 1,
    /* A reader queues behind a waiting writer. */
    TRAIT_WRITERS_FIRST = 1 << 2,
    TRAIT_PROCESS_SHARED = 1 << 3,
    TRAIT_RECURSIVE = 1 << 4,
    TRAIT_ROBUST = 1 << 5,
    /* Only the holder can unlock it. */
    TRAIT_OWNED = 1 << 6,
    /* A mutex that one thread has locked and another unlocked. It has no holder from then on. */
    TRAIT_SEMAPHORE = 1 << 7,
};

/* One call on one lock. */
struct lock_use {
    uint64_t address;
    /* Tells apart the locks that have had this address. Zero if unknown. */
    uint32_t serial;
    uint32_t traits;
    uint32_t stack;
    /* For a hold: how many times the thread has locked it. */
    uint32_t depth;
    /* Filled in only when the command may need it. */
    struct place place;
};

struct thread_label {
    uint32_t process;
    uint32_t id;
    char name[THREAD_NAME_SIZE];
};

enum thread_state {
    THREAD_RUNNING,
    /* Blocked on `request`, with no deadline. */
    THREAD_LOCKING,
    /* In a condition wait, which cannot end, in any way, until it has `request` again. */
    THREAD_IN_CONDITION_WAIT,
    THREAD_EXITED,
};

/*
 * What a thread is doing now. A hold is added after the lock is taken and removed before it is
 * released, so the record never claims too much. Two equal copies, taken one after the other, are
 * of a thread that did not move in between.
 */
struct thread_record {
    struct thread_key {
        uint32_t process;
        uint32_t slot;
    } key;
    struct thread_label label;
    _Atomic uint64_t waits;
    _Atomic uint32_t state;
    _Atomic uint32_t hold_count;
    struct lock_use request;
    struct hold {
        /* The lock's address, or zero for a gap. Another thread that unlocks it clears this. */
        _Atomic uint64_t lock;
        struct lock_use use;
    } holds[MOST_HOLDS];
};

/* A thread took a lock, ready to wait for it, while it held just these others. */
struct order_record {
    /* Of the process and all the locks. */
    uint64_t hash;
    _Atomic uint32_t claimed;
    _Atomic uint32_t complete;
    struct thread_label thread;
    struct lock_use request;
    struct lock_use holds[];
};

enum misuse {
    MISUSE_RELOCK,
    MISUSE_UNLOCK_UNHELD,
    MISUSE_UNLOCK_NOT_OWNER,
    MISUSE_DESTROY_HELD,
    MISUSE_EXIT_HOLDING,
    MISUSES,
};

/* All occurrences at one stack, with the details of the first. */
struct misuse_record {
    struct misuse_key {
        uint32_t misuse;
        uint32_t stack;
    } key;
    _Atomic uint64_t count;
    struct thread_label thread;
    struct lock_use call;
    /* All zero if no holder is known. */
    struct holding {
        struct thread_label thread;
        struct lock_use use;
    } holder;
};

#endif
