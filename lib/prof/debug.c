/*
 * The recorder of `conclock debug`: follows what each thread holds and waits for.
 *
 * A hold may be missing: it was taken before a fork, in a signal handler that interrupted this
 * code, or with no room left. So no alarm rests on a hold's absence; the lock itself is asked.
 */
#include "prof/evidence.h"
#include "prof/holds.h"
#include "prof/identity.h"
#include "prof/next.h"
#include "prof/region.h"
#include "prof/thread_exit.h"

#include <errno.h>

/* Recursion makes new stacks without end. Cut to this many frames, few of them are new. */
#define SHORT_STACK 6

static THREAD_LOCAL struct {
    struct thread_record *record;
    /* The process in which `record` was asked for. */
    uint32_t process;
    /* Inside the bookkeeping, or past the thread's end: calls go straight through. */
    _Atomic bool closed;
} this_thread;

static void set_closed(bool closed)
{
    atomic_signal_fence(SEQ_CST);
    atom_store(&this_thread.closed, closed, RELAXED);
    atomic_signal_fence(SEQ_CST);
}

static void end_thread(void);

static NOINLINE void begin_thread(uint32_t process)
{
    const int saved_errno = errno;

    this_thread.process = process;
    this_thread.record = process != 0 ? thread_claim(process) : NULL;
    if (this_thread.record != NULL)
        thread_exit_watch(end_thread);
    else
        region_drop(0);
    errno = saved_errno;
}

/* Returns null if this call is not to be recorded. Otherwise leave() must follow. */
static ALWAYS_INLINE struct thread_record *enter(void)
{
    if (UNLIKELY(atom_load(&this_thread.closed, RELAXED)))
        return NULL;
    set_closed(true);

    const uint32_t process = region_process();

    if (UNLIKELY(process != this_thread.process))
        begin_thread(process);
    if (UNLIKELY(this_thread.record == NULL)) {
        set_closed(false);
        return NULL;
    }
    /* This is what ends a wait, however the thread left it: even by longjmp. */
    atom_store(&this_thread.record->state, THREAD_RUNNING, RELAXED);
    return this_thread.record;
}

static void leave(void)
{
    set_closed(false);
}

static void end_thread(void)
{
    struct thread_record *const self = enter();

    if (self == NULL)
        return;
    for (uint32_t index = hold_count(self); index-- > 0;) {
        struct hold *const hold = &self->holds[index];

        /* For a robust mutex this is no fault: the next to lock it is told. */
        if (hold_is_live(hold) && (hold->use.traits & TRAIT_ROBUST) != 0)
            hold_remove(self, hold);
        else if (hold_is_live(hold))
            note_misuse(self, MISUSE_EXIT_HOLDING, &hold->use, (struct holding){0});
    }
    thread_retire(self);
}

static struct lock_use describe(void *lock, enum lock_kind kind, struct caller caller)
{
    struct lock_use use = identify(lock, kind);
    char *addresses[STACK_DEPTH];
    const size_t depth = stack_capture(caller, addresses);

    use.stack = stack_intern(addresses,
                             depth > SHORT_STACK && region_is_nearly_full() ? SHORT_STACK : depth);
    return use;
}

/* Drops a hold on an earlier lock at this address, which was overwritten while it was held. */
static struct hold *find_own(struct thread_record *self, const struct lock_use *use)
{
    struct hold *const hold = hold_find(self, use->address);

    if (hold == NULL || hold->use.serial == use->serial)
        return hold;
    hold_remove(self, hold);
    return NULL;
}

static void acquired(struct thread_record *self, const struct lock_use *use, bool could_hang)
{
    struct hold *const own = find_own(self, use);

    if (UNLIKELY(use->traits & TRAIT_SEMAPHORE))
        return;
    if (own == NULL) {
        if (could_hang)
            note_order(self, use);
        hold_add(self, use);
    } else if ((use->traits & (TRAIT_RECURSIVE | TRAIT_READ)) != 0) {
        own->use.depth++;
    }
}

/* A relock that hangs is a deadlock, and the command's to find. These are the ones that return. */
static void check_relock(struct thread_record *self, const struct lock_use *use, int result)
{
    const struct hold *const own = find_own(self, use);

    if (own != NULL && (own->use.traits & use->traits & TRAIT_READ) == 0 &&
        (result == EDEADLK || result == ETIMEDOUT))
        note_misuse(self, MISUSE_RELOCK, use, (struct holding){thread_relabel(self), own->use});
}

int recorder_acquire(const struct acquisition *request)
{
    struct thread_record *self = enter();

    if (self == NULL)
        return next_acquire(request);

    const bool endless = request->patience == PATIENCE_ENDLESS;
    struct lock_use use = describe(
        request->lock, request->access == ACCESS_MUTEX ? LOCK_MUTEX : LOCK_RWLOCK, request->caller);
    int result = next_attempt(request);

    if (request->access == ACCESS_READ)
        use.traits |= TRAIT_READ;
    if (result == EBUSY && request->patience != PATIENCE_NONE) {
        if (endless)
            thread_begin_wait(self, THREAD_LOCKING, &use);
        leave();
        result = next_acquire(request);
        self = enter();
        if (self == NULL)
            return result;
    }
    if (result == 0 || result == EOWNERDEAD)
        acquired(self, &use, endless);
    else if (request->patience != PATIENCE_NONE)
        check_relock(self, &use, result);
    leave();
    return result;
}

/* The thread is about to release a lock that it is not known to hold. Returns whether any does. */
static NOINLINE bool release_foreign(struct thread_record *self, void *lock, enum lock_kind kind,
                                     struct caller caller)
{
    const struct lock_use call = describe(lock, kind, caller);

    if (is_free(lock, kind)) {
        note_misuse(self, MISUSE_UNLOCK_UNHELD, &call, (struct holding){0});
        return false;
    }

    const struct holding holder = holder_find(self->key.process, call.address);
    const bool is_write_locked = (holder.use.traits & (TRAIT_RWLOCK | TRAIT_READ)) == TRAIT_RWLOCK;

    if (holder.use.address == 0)
        return true;
    if ((call.traits & TRAIT_OWNED) != 0 || is_write_locked) {
        note_misuse(self, MISUSE_UNLOCK_NOT_OWNER, &call, holder);
        return true;
    }
    /* A normal mutex or a read lock may be released by anyone. Whose read it was is unknowable. */
    if (kind == LOCK_MUTEX)
        mark_semaphore(lock);
    holders_forget(self->key.process, call.address);
    return true;
}

int recorder_release(void *lock, enum lock_kind kind, struct caller caller)
{
    struct thread_record *const self = enter();

    if (self == NULL)
        return next_release(lock, kind);

    struct hold *const own = hold_find(self, (uintptr_t)lock);
    const bool is_held = own != NULL || release_foreign(self, lock, kind, caller);

    if (own != NULL && --own->use.depth == 0)
        hold_remove(self, own);
    leave();
    /* It would wreck a free rwlock, and the program would hang before the fault was reported. */
    return is_held || kind == LOCK_MUTEX ? next_release(lock, kind) : 0;
}

static void end_condition_wait(void *argument)
{
    const struct lock_use *const use = argument;
    struct thread_record *const self = enter();

    if (self != NULL) {
        if (use->address != 0)
            acquired(self, use, true);
        leave();
    }
}

int recorder_wait(const struct condition_wait *request)
{
    struct thread_record *const self = enter();

    if (self == NULL)
        return next_wait(request);

    struct lock_use use = describe(request->mutex, LOCK_MUTEX, request->caller);
    struct hold *const own = find_own(self, &use);

    /* A mutex that is locked twice stays locked through the wait. */
    if (own != NULL && own->use.depth > 1) {
        leave();
        return next_wait(request);
    }
    if (own != NULL)
        hold_remove(self, own);
    else
        release_foreign(self, request->mutex, LOCK_MUTEX, request->caller);
    thread_begin_wait(self, THREAD_IN_CONDITION_WAIT, &use);
    leave();

    volatile int result = 0;

    pthread_cleanup_push(end_condition_wait, &use);
    result = next_wait(request);
    if (result == EPERM || result == ENOTRECOVERABLE)
        use.address = 0;
    pthread_cleanup_pop(true);
    return result;
}

/* To initialise a lock again while holding it is how allocators get through a fork. */
void recorder_init(void *lock, enum lock_kind kind, struct caller caller)
{
    struct thread_record *const self = this_thread.record != NULL ? enter() : NULL;

    (void)kind;
    (void)caller;
    if (self == NULL)
        return;

    struct hold *const own = hold_find(self, (uintptr_t)lock);

    if (own != NULL)
        hold_remove(self, own);
    leave();
}

void recorder_destroy(void *lock, enum lock_kind kind, struct caller caller)
{
    struct thread_record *const self = is_free(lock, kind) ? NULL : enter();

    if (self == NULL)
        return;

    const struct holding holder = holder_find(self->key.process, (uintptr_t)lock);

    if (holder.use.address != 0) {
        const struct lock_use call = describe(lock, kind, caller);

        note_misuse(self, MISUSE_DESTROY_HELD, &call, holder);
        holders_forget(self->key.process, call.address);
    }
    leave();
}
