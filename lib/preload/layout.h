/*
 * Each fact about glibc's objects that the shims rely on. configure compiles this file too, and
 * leaves the shims out if it fails.
 */
#ifndef CONCLOCK_PRELOAD_LAYOUT_H
#define CONCLOCK_PRELOAD_LAYOUT_H

#include "lock/rwlock.h"
#include "sync/cond.h"

#include <threads.h>

#define ASSERT_SAME_PLACE(ours, field, theirs, member)                                             \
    _Static_assert(offsetof(ours, field) == offsetof(theirs, __data.member) &&                     \
                       sizeof(((theirs *)NULL)->__data.member) == sizeof(uint32_t),                \
                   #theirs "'s " #member " has moved")

ASSERT_FITS(struct mutex, pthread_mutex_t);
ASSERT_FITS(pthread_mutex_t, mtx_t);
ASSERT_SAME_PLACE(struct mutex, engine_head, pthread_mutex_t, __lock);
ASSERT_SAME_PLACE(struct mutex, depth, pthread_mutex_t, __count);
ASSERT_SAME_PLACE(struct mutex, owner, pthread_mutex_t, __owner);
ASSERT_SAME_PLACE(struct mutex, sleepers, pthread_mutex_t, __nusers);
ASSERT_SAME_PLACE(struct mutex, kind, pthread_mutex_t, __kind);
_Static_assert((int)PTHREAD_MUTEX_ADAPTIVE_NP == (int)MUTEX_ADAPTIVE,
               "a kind's number has changed");

/*
 * glibc marks a process-shared condition variable in __wrefs, whose place differs between builds.
 * Ours never writes to this range, so anything in it means that the object is glibc's.
 */
#define COND_MARK_START 24
#define COND_MARK_END 40

ASSERT_FITS(struct cond, pthread_cond_t);
ASSERT_FITS(pthread_cond_t, cnd_t);
_Static_assert(sizeof(struct cond) <= COND_MARK_START &&
                   offsetof(pthread_cond_t, __data.__wrefs) >= COND_MARK_START &&
                   offsetof(pthread_cond_t, __data.__wrefs) < COND_MARK_END,
               "pthread_cond_t's __wrefs has moved");

ASSERT_FITS(struct rwlock, pthread_rwlock_t);
ASSERT_SAME_PLACE(struct rwlock, writer, pthread_rwlock_t, __cur_writer);
ASSERT_SAME_PLACE(struct rwlock, preference, pthread_rwlock_t, __flags);
_Static_assert((int)PTHREAD_RWLOCK_PREFER_READER_NP == (int)RWLOCK_PREFER_READERS &&
                   (int)PTHREAD_RWLOCK_PREFER_WRITER_NONRECURSIVE_NP ==
                       (int)RWLOCK_PREFER_WRITERS_STRICTLY,
               "a preference's number has changed");

_Static_assert(offsetof(pthread_rwlock_t, __data.__shared) ==
                   offsetof(struct rwlock, process_shared),
               "pthread_rwlock_t's __shared has moved");

/* A spin lock does not say whether it is process-shared, so ours must use glibc's values. */
_Static_assert(sizeof(pthread_spinlock_t) == sizeof(int32_t), "pthread_spinlock_t has grown");
#ifdef __x86_64__
#define SPIN_FREE 1
#define SPIN_HELD 0
#else
#define SPIN_FREE 0
#define SPIN_HELD 1
#endif

static inline bool glibc_owns_mutex(const pthread_mutex_t *mutex)
{
    return !mutex_is_ours((const struct mutex *)mutex);
}

static inline bool glibc_owns_cond(const pthread_cond_t *cond)
{
    const _Atomic uint64_t *const words = (const _Atomic uint64_t *)cond;

    return (atom_load(&words[COND_MARK_START / 8], RELAXED) |
            atom_load(&words[COND_MARK_END / 8 - 1], RELAXED)) != 0;
}

static inline bool glibc_owns_rwlock(const pthread_rwlock_t *lock)
{
    return ((const struct rwlock *)lock)->process_shared != 0;
}

#endif
