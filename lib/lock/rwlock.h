/*
 * The reader-writer lock. The fields that have glibc's meaning sit where glibc has them.
 *
 *   state      set by            cleared by        means
 *   WRITER     a writer          its release
 *   READER...  each reader       any reader        counts the read holds that are not in slots
 *   BIASED     a reader          a revoker         readers may use slots (rwlock_slots.h)
 *   REVOKING   a revoker         its release       slots are being counted in; holds writers off
 *   WAITERS    a waiter          the last release  that release must look at the queue first
 *   ARRIVED    a waiter          the last release  somebody has joined since it looked
 *
 * BIASED never goes with WRITER, REVOKING or WAITERS. Read holds are interchangeable: an unlock
 * gives back whichever it finds, which is how one thread can release another's.
 *
 * As in glibc, a waiting writer follows the last reader, and the waiting readers follow a writer
 * unless writers are preferred. But only those who are overdue are handed the lock. The others are
 * woken to compete for it, because handing it to sleeping threads starts a convoy.
 */
#ifndef CONCLOCK_LOCK_RWLOCK_H
#define CONCLOCK_LOCK_RWLOCK_H

#include "lock/rwlock_slots.h"
#include "sys/thread.h"
#include "wait/backoff.h"
#include "wait/turns.h"
#include "wait/waitq.h"

#define RWLOCK_WRITER 1U
#define RWLOCK_BIASED 2U
#define RWLOCK_REVOKING 4U
#define RWLOCK_WAITERS 8U
#define RWLOCK_ARRIVED 16U
#define RWLOCK_READER 32U
#define RWLOCK_READERS (~(RWLOCK_READER - 1))
#define RWLOCK_HOLDERS (RWLOCK_WRITER | RWLOCK_REVOKING | RWLOCK_READERS)

enum {
    RWLOCK_PREFER_READERS,
    /* A writer hands over to a writer, but readers are still admitted while one waits. */
    RWLOCK_PREFER_WRITERS,
    RWLOCK_PREFER_WRITERS_STRICTLY,
};

struct rwlock {
    _Atomic uint32_t state;
    /* Counted reads since the last write. Updates may be lost. */
    _Atomic uint32_t calm_reads;
    /* Set once, before the first BIASED. */
    _Alignas(8) _Atomic uint64_t name;
    struct spin_history history;
    struct turns turns;
    _Alignas(8) _Atomic uint32_t writer;
    /* Always zero in ours. */
    uint32_t process_shared;
    /* Its flags count the writers that hold readers off, under PREFER_WRITERS_STRICTLY. */
    union {
        struct waitq queue;
        uint64_t room_for_queue[2];
    };
    uint32_t preference;
};

struct rwlock_waiter {
    struct waiter waiter;
    struct rwlock *lock;
    /* When its patience runs out. */
    uint64_t due;
    bool writes;
    /* Written by its waker before the permit: it has been handed the lock. */
    bool granted;
};

/* Returns 0, or ENOTSUP without touching the lock. */
int rwlock_init(struct rwlock *lock, const pthread_rwlockattr_t *attributes) INTERNAL(rwlock_init);

/* These return 0, EBUSY or EAGAIN. */
int rwlock_try_read_counted(struct rwlock *lock) INTERNAL(rwlock_try_read_counted);
int rwlock_try_write(struct rwlock *lock) INTERNAL(rwlock_try_write);

/* These return 0, EDEADLK or EAGAIN. */
int rwlock_read_counted(struct rwlock *lock) INTERNAL(rwlock_read_counted);
int rwlock_write(struct rwlock *lock) INTERNAL(rwlock_write);

/* A null `when` means never. */
int rwlock_clocklock(struct rwlock *lock, bool writes, clockid_t clock, const struct timespec *when)
    INTERNAL(rwlock_clocklock);

int rwlock_unlock_counted(struct rwlock *lock) INTERNAL(rwlock_unlock_counted);

/* Switches the slots off and counts their holds in, if the lock is still BIASED. */
void rwlock_revoke(struct rwlock *lock) INTERNAL(rwlock_revoke);

/* With the guard: claims every waiting reader, and returns how many. */
uint32_t rwlock_claim_readers(struct rwlock *lock, struct wake_list *list)
    INTERNAL(rwlock_claim_readers);

/* With the address, so that copies of one idle lock are different locks. */
static inline uint64_t rwlock_tag(const struct rwlock *lock)
{
    return atom_load(&lock->name, RELAXED) ^ (uintptr_t)lock;
}

static ALWAYS_INLINE bool rwlock_try_read_slot(struct rwlock *lock)
{
    if ((atom_load(&lock->state, ACQUIRE) & RWLOCK_BIASED) == 0)
        return false;

    const uint64_t tag = rwlock_tag(lock);
    _Atomic uint64_t *const slot = slot_of_caller(tag);

    if (UNLIKELY(slot == NULL || !slot_fill(slot, tag)))
        return false;
    /*
     * Either this sees the revoker's change or the revoker sees the slot. And if the slot is gone,
     * whoever took it left a hold in its place.
     */
    return LIKELY((atom_load(&lock->state, SEQ_CST) & RWLOCK_BIASED) != 0) ||
           !slot_empty(slot, tag);
}

static ALWAYS_INLINE int rwlock_try_read(struct rwlock *lock)
{
    return rwlock_try_read_slot(lock) ? 0 : rwlock_try_read_counted(lock);
}

static ALWAYS_INLINE int rwlock_read(struct rwlock *lock)
{
    return rwlock_try_read_slot(lock) ? 0 : rwlock_read_counted(lock);
}

static ALWAYS_INLINE int rwlock_unlock(struct rwlock *lock)
{
    if ((atom_load(&lock->state, RELAXED) & (RWLOCK_BIASED | RWLOCK_REVOKING)) != 0) {
        const uint64_t tag = rwlock_tag(lock);
        _Atomic uint64_t *const slot = slot_of_caller(tag);

        if (LIKELY(slot != NULL && slot_empty(slot, tag)))
            return 0;
    }
    return rwlock_unlock_counted(lock);
}

#endif
