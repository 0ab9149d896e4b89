/*
 * An address does not identify a lock: a std::mutex is born and dies without a call, and the next
 * one may lie where it lay. But every way of making a lock zeroes all of it. So a serial is kept in
 * a word of the lock that glibc does not use, and a lock whose word is zero is a new one.
 */
#include "prof/identity.h"

#include "prof/hash.h"
#include "prof/module.h"
#include "prof/next.h"
#include "sys/clock.h"
#include "sys/thread.h"

/* The bits of glibc's `__kind`. */
#define KIND_TYPE 3
#define KIND_ROBUST 16
#define KIND_INHERIT 32
#define KIND_SHARED 128

/* Kept in the same word as the serial. */
#define SEMAPHORE_BIT (UINT32_C(1) << 31)

static _Atomic uint32_t serials_issued;

/* Another implementation, such as a shim that the program links, has its own use for the word. */
static bool next_is_glibc(void)
{
    static _Atomic enum {
        UNKNOWN,
        GLIBC,
        OTHER
    } known;

    if (UNLIKELY(atom_load(&known, RELAXED) == UNKNOWN)) {
        const struct place theirs = module_place((void *)next()->mutex_lock);
        const struct place glibc = module_place((void *)pthread_getcpuclockid);

        atom_store(&known, theirs.module != 0 && theirs.module == glibc.module ? GLIBC : OTHER,
                   RELAXED);
    }
    return atom_load(&known, RELAXED) == GLIBC;
}

static int kind_of(const pthread_mutex_t *mutex)
{
    return __atomic_load_n(&mutex->__data.__kind, __ATOMIC_RELAXED);
}

static uint32_t mutex_traits(int kind)
{
    const int type = kind & KIND_TYPE;
    const bool owned = type == PTHREAD_MUTEX_RECURSIVE || type == PTHREAD_MUTEX_ERRORCHECK ||
                       (kind & (KIND_ROBUST | KIND_INHERIT)) != 0;

    return (type == PTHREAD_MUTEX_RECURSIVE ? TRAIT_RECURSIVE : 0U) |
           ((kind & KIND_ROBUST) != 0 ? TRAIT_ROBUST : 0U) |
           ((kind & KIND_SHARED) != 0 ? TRAIT_PROCESS_SHARED : 0U) | (owned ? TRAIT_OWNED : 0U);
}

static uint32_t rwlock_traits(const pthread_rwlock_t *rwlock)
{
    const bool writers_first =
        rwlock->__data.__flags == PTHREAD_RWLOCK_PREFER_WRITER_NONRECURSIVE_NP;

    return TRAIT_RWLOCK | (writers_first ? TRAIT_WRITERS_FIRST : 0U) |
           (rwlock->__data.__shared != 0 ? TRAIT_PROCESS_SHARED : 0U);
}

/* Only a robust mutex uses its list, and only an adaptive one its spin count. */
static void *spare_word(pthread_mutex_t *mutex, int kind)
{
    const bool robust = (kind & KIND_ROBUST) != 0;

    /* It has been destroyed. */
    if (kind < 0)
        return NULL;
#if __PTHREAD_MUTEX_HAVE_PREV
    return robust ? (void *)&mutex->__data.__spins : (void *)&mutex->__data.__list;
#else
    /* Here the two are one word. */
    return robust || (kind & KIND_TYPE) == PTHREAD_MUTEX_ADAPTIVE_NP ? NULL : &mutex->__data.__list;
#endif
}

static NOINLINE uint32_t issue_serial(_Atomic uint32_t *word, uint32_t traits)
{
    uint32_t fresh = atom_add(&serials_issued, 1, RELAXED) + 1;
    uint32_t found = 0;

    /* It must also differ from those of other processes, and of earlier runs, in a mapped file. */
    if ((traits & TRAIT_PROCESS_SHARED) != 0)
        fresh = (uint32_t)hash_word(hash_word(fresh, thread_id()), clock_now()) | 1;
    fresh &= ~SEMAPHORE_BIT;
    return atom_cas(word, &found, fresh, RELAXED, RELAXED) ? fresh : found;
}

struct lock_use identify(void *lock, enum lock_kind kind)
{
    struct lock_use use = {.address = (uintptr_t)lock};
    _Atomic uint32_t *word = NULL;

    if (kind == LOCK_MUTEX) {
        pthread_mutex_t *const mutex = lock;
        const int mutex_kind = kind_of(mutex);

        use.traits = mutex_traits(mutex_kind);
        word = spare_word(mutex, mutex_kind);
    } else {
        pthread_rwlock_t *const rwlock = lock;

        use.traits = rwlock_traits(rwlock);
        word = (void *)&rwlock->__data.__pad3;
    }
    if (word != NULL && next_is_glibc()) {
        use.serial = atom_load(word, RELAXED);
        if (UNLIKELY(use.serial == 0))
            use.serial = issue_serial(word, use.traits);
        if (UNLIKELY(use.serial & SEMAPHORE_BIT))
            use.traits |= TRAIT_SEMAPHORE;
    }
    return use;
}

void mark_semaphore(pthread_mutex_t *mutex)
{
    _Atomic uint32_t *const word = spare_word(mutex, kind_of(mutex));

    if (word != NULL && next_is_glibc())
        atom_or(word, SEMAPHORE_BIT, RELAXED);
}

void locate(struct lock_use *use)
{
    use->place = module_place((void *)(uintptr_t)use->address);
}

bool is_free(void *lock, enum lock_kind kind)
{
    /* To try a mutex would recurse, or take over from a dead owner. */
    if (kind == LOCK_MUTEX)
        return __atomic_load_n(&((pthread_mutex_t *)lock)->__data.__owner, __ATOMIC_RELAXED) == 0;
    return next()->write.trylock(lock) == 0 && next()->rwlock_unlock(lock) == 0;
}
