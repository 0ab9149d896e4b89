/* Every lock behind one interface. A new lock joins the whole suite by adding a row to kinds.c. */
#ifndef TESTS_LOCK_KINDS_H
#define TESTS_LOCK_KINDS_H

#include <conclock.h>

enum promise {
    /* Admits waiters in the order of their arrival. */
    FIFO = 1,
    /* The same for waiters with deadlines. */
    FIFO_WITH_DEADLINES = 2,
    SLEEPS = 4,
    /* Any thread may unlock it, and to unlock it when free does nothing. */
    OWNERLESS = 8,
    /* A waiter that is cancelled or leaves by longjmp goes at once, and strands nobody. */
    SURVIVES_WAITERS = 16,
};

struct kind {
    const char *name;
    void (*lock)(void *lock);
    bool (*try_lock)(void *lock);
    int (*lock_until)(void *lock, clockid_t clock, const struct timespec *deadline);
    void (*unlock)(void *lock);
    unsigned promises;
    /* For a FIFO lock: a value that changes when a thread joins the line. */
    uintptr_t (*end_of_line)(const void *lock);
};

/* Room for any of them. */
typedef conclock_rwlock_t any_lock_t;

extern const struct kind kinds[];
extern const int kind_count;

#endif
