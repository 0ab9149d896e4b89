/*
 * pthread_rwlock_*, argument for argument. Attributes are pthread's own.
 *
 * While writes are rare, readers write no cache line that another thread writes. A zeroed lock is
 * ready and admits readers while a writer waits, so a thread may take a read lock twice. One that
 * prefers writers (PTHREAD_RWLOCK_PREFER_WRITER_NONRECURSIVE_NP) does not. Any thread may release a
 * read lock. All calls but init and destroy may overlap, and the next holder may free the lock.
 */
#ifndef CONCLOCK_RWLOCK_H
#define CONCLOCK_RWLOCK_H

#include <conclock/api.h>
#include <pthread.h>

typedef struct CONCLOCK_CAPABILITY conclock_rwlock {
    uint32_t opaque[14] CONCLOCK_ALIGNED;
} conclock_rwlock_t;

/* clang-format off */
#define CONCLOCK_RWLOCK_INITIALIZER {{0}}
#define CONCLOCK_RWLOCK_WRITER_NONRECURSIVE_INITIALIZER {{0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 2}}
/* clang-format on */

/* What glibc's initialiser becomes in a rename. */
#define CONCLOCK_RWLOCK_WRITER_NONRECURSIVE_INITIALIZER_NP                                         \
    CONCLOCK_RWLOCK_WRITER_NONRECURSIVE_INITIALIZER

/* In strict ISO C mode glibc hides pthread_rwlockattr_t, and the only attribute is null. */
#if defined(PTHREAD_RWLOCK_INITIALIZER)
typedef pthread_rwlockattr_t conclock_rwlockattr_t;
#else
typedef struct conclock_rwlockattr conclock_rwlockattr_t;
#endif

/* Attributes may be null. Returns 0, or ENOTSUP for a process-shared attribute. */
CONCLOCK_API int conclock_rwlock_init(conclock_rwlock_t *lock,
                                      const conclock_rwlockattr_t *attributes);

/* Returns 0. Calling this is optional. */
CONCLOCK_API int conclock_rwlock_destroy(conclock_rwlock_t *lock);

/* Waits for a read lock. Returns 0, EDEADLK for the write owner, or EAGAIN for too many readers. */
CONCLOCK_API int conclock_rwlock_rdlock(conclock_rwlock_t *lock) CONCLOCK_ACQUIRES_SHARED(lock);

/* Returns 0, EBUSY if the caller would have to wait, or EAGAIN. */
CONCLOCK_API int conclock_rwlock_tryrdlock(conclock_rwlock_t *lock)
    CONCLOCK_ACQUIRES_SHARED_IF(0, lock);

/* conclock_rwlock_clockrdlock() on CLOCK_REALTIME. */
CONCLOCK_API int conclock_rwlock_timedrdlock(conclock_rwlock_t *lock,
                                             const struct timespec *deadline)
    CONCLOCK_ACQUIRES_SHARED_IF(0, lock);

/* Like rdlock, but returns ETIMEDOUT at the deadline, and EINVAL for a bad clock or deadline. */
CONCLOCK_API int conclock_rwlock_clockrdlock(conclock_rwlock_t *lock, clockid_t clock,
                                             const struct timespec *deadline)
    CONCLOCK_ACQUIRES_SHARED_IF(0, lock);

/* Waits for the write lock. Returns 0, or EDEADLK for the write owner. */
CONCLOCK_API int conclock_rwlock_wrlock(conclock_rwlock_t *lock) CONCLOCK_ACQUIRES(lock);

/* Returns 0, or EBUSY if the caller would have to wait. */
CONCLOCK_API int conclock_rwlock_trywrlock(conclock_rwlock_t *lock) CONCLOCK_ACQUIRES_IF(0, lock);

/* conclock_rwlock_clockwrlock() on CLOCK_REALTIME. */
CONCLOCK_API int conclock_rwlock_timedwrlock(conclock_rwlock_t *lock,
                                             const struct timespec *deadline)
    CONCLOCK_ACQUIRES_IF(0, lock);

/* Like wrlock, but returns ETIMEDOUT at the deadline, and EINVAL for a bad clock or deadline. */
CONCLOCK_API int conclock_rwlock_clockwrlock(conclock_rwlock_t *lock, clockid_t clock,
                                             const struct timespec *deadline)
    CONCLOCK_ACQUIRES_IF(0, lock);

/* Releases the write lock, or one read lock. Returns 0, or EPERM if nobody holds the lock. */
CONCLOCK_API int conclock_rwlock_unlock(conclock_rwlock_t *lock) CONCLOCK_RELEASES(lock);

#endif
