/*
 * A lock with POSIX's kinds, owner and error codes. The fields sit where glibc has them, because
 * static initialisers write the kind and debuggers read the rest.
 */
#ifndef CONCLOCK_LOCK_MUTEX_H
#define CONCLOCK_LOCK_MUTEX_H

#include "lock/engine.h"

enum {
    MUTEX_NORMAL,
    MUTEX_RECURSIVE,
    MUTEX_ERRORCHECK,
    /* A normal mutex here: all of ours adapt. */
    MUTEX_ADAPTIVE,
};

/* glibc keeps hints about lock elision above these bits. */
#define MUTEX_KIND_BITS 0xffU
#define MUTEX_DESTROYED UINT32_MAX

struct mutex {
    _Alignas(8) uint32_t engine_head;
    /* How many times the owner holds a recursive mutex. */
    uint32_t depth;
    /* The holder's thread id, or zero. Only the holder can find its own id here. */
    _Atomic uint32_t owner;
    /* Condition waits that will take the mutex again. Changed with the mutex held. */
    _Atomic uint32_t sleepers;
    _Atomic uint32_t kind;
    uint32_t engine_tail[5];
};

_Static_assert(ENGINE_OFFSET + sizeof(struct engine) <= sizeof(struct mutex), "the lock must fit");

/* Returns 0, or ENOTSUP without touching the mutex. */
int mutex_init(struct mutex *mutex, const pthread_mutexattr_t *attributes) INTERNAL(mutex_init);
int mutex_destroy(struct mutex *mutex) INTERNAL(mutex_destroy);
int mutex_trylock(struct mutex *mutex) INTERNAL(mutex_trylock);

/* For every kind. A null `when` means never. */
int mutex_clocklock(struct mutex *mutex, clockid_t clock, const struct timespec *when)
    INTERNAL(mutex_clocklock);

/* The out-of-line parts of mutex_lock() and mutex_unlock(). */
int mutex_lock_checked(struct mutex *mutex) INTERNAL(mutex_lock_checked);
int mutex_lock_contended(struct mutex *mutex) INTERNAL(mutex_lock_contended);
int mutex_unlock_checked(struct mutex *mutex) INTERNAL(mutex_unlock_checked);

/* What a condition wait does with its mutex, which need not be one of ours. */
struct mutex_calls {
    int (*release)(void *mutex);
    int (*reacquire)(void *mutex);
    /* May be null. See twophase_defer_wake(). */
    bool (*defer_wake)(void *mutex, struct deferred_wake *wake);
};

extern const struct mutex_calls mutex_own_calls INTERNAL(mutex_own_calls);

static inline struct engine *mutex_engine(struct mutex *mutex)
{
    return (struct engine *)(void *)((char *)mutex + ENGINE_OFFSET);
}

static inline uint32_t mutex_kind(const struct mutex *mutex)
{
    return atom_load(&mutex->kind, RELAXED) & MUTEX_KIND_BITS;
}

/* False for a destroyed mutex, and for the kinds that need the kernel or another process. */
static inline bool mutex_is_ours(const struct mutex *mutex)
{
    return mutex_kind(mutex) <= MUTEX_ADAPTIVE;
}

/* Whether the mutex is of a kind that never checks its owner. */
static inline bool mutex_is_plain(const struct mutex *mutex)
{
    const uint32_t kind = mutex_kind(mutex);

    return LIKELY(kind == MUTEX_NORMAL) || kind == MUTEX_ADAPTIVE;
}

/* Every slow case is a tail call, so that this needs no stack frame. */
static ALWAYS_INLINE int mutex_lock_plain(struct mutex *mutex)
{
    if (UNLIKELY(!thread_is_identified()))
        return mutex_lock_checked(mutex);

    const uint32_t caller = thread_last_id();

    if (UNLIKELY(!engine_try_fast(mutex_engine(mutex))))
        return mutex_lock_contended(mutex);
    atom_store(&mutex->owner, caller, RELAXED);
    return 0;
}

static ALWAYS_INLINE int mutex_unlock_plain(struct mutex *mutex)
{
    if (UNLIKELY(atom_load(&mutex->owner, RELAXED) != thread_last_id()))
        return mutex_unlock_checked(mutex);
    atom_store(&mutex->owner, 0, RELAXED);
    engine_unlock(mutex_engine(mutex));
    return 0;
}

static ALWAYS_INLINE int mutex_lock(struct mutex *mutex)
{
    return LIKELY(mutex_is_plain(mutex)) ? mutex_lock_plain(mutex) : mutex_lock_checked(mutex);
}

static ALWAYS_INLINE int mutex_unlock(struct mutex *mutex)
{
    return LIKELY(mutex_is_plain(mutex)) ? mutex_unlock_plain(mutex) : mutex_unlock_checked(mutex);
}

#endif
