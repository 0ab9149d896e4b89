/* Each thread's record: the locks that it holds, and the one that it waits for. */
#ifndef CONCLOCK_PROF_HOLDS_H
#define CONCLOCK_PROF_HOLDS_H

#include "prof/debug.h"

/* Gives the calling thread a record, with no holds. Returns null if there is no room. */
struct thread_record *thread_claim(uint32_t process) INTERNAL(thread_claim);

/* Frees the record for another thread, unless it has holds that others may yet wait for. */
void thread_retire(struct thread_record *self) INTERNAL(thread_retire);

/* Reads the calling thread's name again, with a system call, and returns its label. */
struct thread_label thread_relabel(struct thread_record *self) INTERNAL(thread_relabel);

void thread_begin_wait(struct thread_record *self, enum thread_state state,
                       const struct lock_use *request) INTERNAL(thread_begin_wait);

/* The count is in shared memory, so it is not trusted. */
static inline uint32_t hold_count(const struct thread_record *thread)
{
    const uint32_t count = atom_load(&thread->hold_count, RELAXED);

    return count < MOST_HOLDS ? count : MOST_HOLDS;
}

static inline bool hold_is_live(const struct hold *hold)
{
    return atom_load(&hold->lock, RELAXED) != 0;
}

static inline struct hold *hold_find(struct thread_record *thread, uint64_t lock)
{
    for (uint32_t index = hold_count(thread); index-- > 0;) {
        if (atom_load(&thread->holds[index].lock, ACQUIRE) == lock)
            return &thread->holds[index];
    }
    return NULL;
}

void hold_add(struct thread_record *self, const struct lock_use *use) INTERNAL(hold_add);
void hold_remove(struct thread_record *self, struct hold *hold) INTERNAL(hold_remove);

/* Looks through all of the process's threads. The result is zero if none holds the lock. */
struct holding holder_find(uint32_t process, uint64_t lock) INTERNAL(holder_find);

/* Removes every thread's hold on the lock. */
void holders_forget(uint32_t process, uint64_t lock) INTERNAL(holders_forget);

#endif
