#include "prof/holds.h"

#include "prof/identity.h"
#include "prof/region.h"
#include "sys/thread.h"

#include <errno.h>
#include <sys/prctl.h>

/* More than fit in a region of the default size. */
#define MOST_THREADS 32768

#define SLOT_TAKEN (UINT64_C(1) << 31)

/*
 * A slot has the process's id in its high half, so the child of a fork finds them all unused, and
 * in its low half SLOT_TAKEN and the id of a record. Slots come into use from the first on.
 */
static _Atomic uint64_t slots[MOST_THREADS];

static bool slot_is_in_use(uint64_t slot, uint32_t process)
{
    return slot >> 32 == process;
}

static struct thread_record *slot_record(uint64_t slot)
{
    return region_body((uint32_t)(slot & (SLOT_TAKEN - 1)));
}

static bool slot_take(uint32_t index, uint32_t process)
{
    uint64_t slot = atom_load(&slots[index], RELAXED);

    /* The acquire pairs with the release in thread_retire. */
    return !(slot_is_in_use(slot, process) && (slot & SLOT_TAKEN) != 0) &&
           atom_cas(&slots[index], &slot, (uint64_t)process << 32 | SLOT_TAKEN, ACQUIRE, RELAXED);
}

struct thread_record *thread_claim(uint32_t process)
{
    struct thread_key key = {process, 0};

    while (key.slot < MOST_THREADS && !slot_take(key.slot, process))
        key.slot++;
    if (key.slot == MOST_THREADS)
        return NULL;

    const uint32_t id =
        region_intern(RECORD_THREAD, &key, sizeof key, sizeof(struct thread_record));
    struct thread_record *const self = region_body(id);

    if (self == NULL) {
        atom_and(&slots[key.slot], ~SLOT_TAKEN, RELAXED);
        return NULL;
    }
    self->label = (struct thread_label){.process = process, .id = thread_id()};
    atom_store(&self->hold_count, 0, RELAXED);
    atom_store(&self->waits, 0, RELAXED);
    atom_or(&slots[key.slot], id, RELEASE);
    return self;
}

/* Returns whether there are any. */
static bool locate_holds(struct thread_record *self)
{
    bool any = false;

    for (uint32_t index = 0; index < hold_count(self); index++) {
        struct hold *const hold = &self->holds[index];

        if (hold_is_live(hold)) {
            locate(&hold->use);
            any = true;
        }
    }
    return any;
}

void thread_retire(struct thread_record *self)
{
    if (locate_holds(self))
        atom_store(&self->state, THREAD_EXITED, RELEASE);
    else
        atom_and(&slots[self->key.slot % MOST_THREADS], ~SLOT_TAKEN, RELEASE);
}

struct thread_label thread_relabel(struct thread_record *self)
{
    const int saved_errno = errno;

    prctl(PR_GET_NAME, self->label.name);
    errno = saved_errno;
    return self->label;
}

void thread_begin_wait(struct thread_record *self, enum thread_state state,
                       const struct lock_use *request)
{
    const uint64_t waits = atom_load(&self->waits, RELAXED);

    /* Ever more rarely: a thread is named early in its life, if at all. */
    if ((waits & (waits - 1)) == 0)
        thread_relabel(self);
    atom_store(&self->waits, waits + 1, RELAXED);
    locate_holds(self);
    self->request = *request;
    locate(&self->request);
    atom_store(&self->state, state, RELEASE);
}

void hold_add(struct thread_record *self, const struct lock_use *use)
{
    const uint32_t count = hold_count(self);
    uint32_t index = 0;

    /* Hand-over-hand locking releases the oldest first, and would creep up the array. */
    while (index < count && hold_is_live(&self->holds[index]))
        index++;
    if (UNLIKELY(index == MOST_HOLDS)) {
        region_drop(0);
        return;
    }
    self->holds[index].use = *use;
    self->holds[index].use.depth = 1;
    atom_store(&self->holds[index].lock, use->address, RELEASE);
    if (index == count)
        atom_store(&self->hold_count, count + 1, RELEASE);
}

void hold_remove(struct thread_record *self, struct hold *hold)
{
    uint32_t count = hold_count(self);

    atom_store(&hold->lock, 0, RELAXED);
    while (count > 0 && !hold_is_live(&self->holds[count - 1]))
        count--;
    atom_store(&self->hold_count, count, RELAXED);
}

/* Finds the next hold on the lock, from the slot *index on, and the thread that has it. */
static struct hold *next_hold(uint32_t process, uint64_t lock, uint32_t *index,
                              struct thread_record **thread)
{
    while (*index < MOST_THREADS) {
        const uint64_t slot = atom_load(&slots[(*index)++], ACQUIRE);

        if (!slot_is_in_use(slot, process))
            break;
        *thread = slot_record(slot);

        struct hold *const hold = *thread != NULL ? hold_find(*thread, lock) : NULL;
        if (hold != NULL)
            return hold;
    }
    return NULL;
}

struct holding holder_find(uint32_t process, uint64_t lock)
{
    struct thread_record *thread = NULL;
    uint32_t index = 0;
    const struct hold *const hold = next_hold(process, lock, &index, &thread);

    return hold != NULL ? (struct holding){thread->label, hold->use} : (struct holding){0};
}

void holders_forget(uint32_t process, uint64_t lock)
{
    struct thread_record *thread = NULL;
    uint32_t index = 0;

    for (struct hold *hold; (hold = next_hold(process, lock, &index, &thread)) != NULL;) {
        uint64_t expected = lock;

        /* Its thread may have put the entry to another use meanwhile. */
        atom_cas(&hold->lock, &expected, 0, RELAXED, RELAXED);
    }
}
