#include "prof/evidence.h"

#include "prof/hash.h"
#include "prof/holds.h"
#include "prof/identity.h"
#include "prof/region.h"

static uint64_t hash_use(uint64_t hash, const struct lock_use *use)
{
    return hash_word(hash_word(hash, use->address), (uint64_t)use->serial << 32 | use->traits);
}

/* Without a serial, only a global is sure to be the lock that had its address before. */
static NOINLINE bool is_known_by_address(struct lock_use use)
{
    const uint32_t key = 0;

    locate(&use);
    if (use.place.module == 0)
        region_intern(RECORD_UNMARKED, &key, sizeof key, sizeof key);
    return use.place.module != 0;
}

static NOINLINE void add_order(struct thread_record *self, const struct lock_use *request,
                               uint64_t hash, size_t size)
{
    /* Orders can fill any amount of memory. The rest is kept for threads, stacks and misuses. */
    struct order_record *const order =
        region_is_nearly_full()
            ? NULL
            : region_body(region_intern(RECORD_ORDER, &hash, sizeof hash, size));

    if (order == NULL) {
        region_drop(0);
        return;
    }
    if (atom_exchange(&order->claimed, true, RELAXED))
        return;

    const size_t room = (size - sizeof *order) / sizeof *order->holds;
    size_t count = 0;

    order->thread = thread_relabel(self);
    order->request = *request;
    locate(&order->request);
    for (uint32_t index = 0; index < hold_count(self) && count < room; index++) {
        if (hold_is_live(&self->holds[index])) {
            order->holds[count] = self->holds[index].use;
            locate(&order->holds[count++]);
        }
    }
    atom_store(&order->complete, count == room, RELEASE);
}

/*
 * The whole set of holds is recorded, not just pairs: two orders that share a held lock can never
 * be under way at once, and that is how the command knows an order that is guarded.
 */
void note_order(struct thread_record *self, const struct lock_use *request)
{
    /* Such a write matters even alone, because it makes readers wait for each other. */
    const bool queues_readers =
        (request->traits & (TRAIT_WRITERS_FIRST | TRAIT_READ)) == TRAIT_WRITERS_FIRST;
    uint64_t holds = 0;
    size_t count = 0;

    for (uint32_t index = 0; index < hold_count(self); index++) {
        if (hold_is_live(&self->holds[index])) {
            /* A sum, so that their sequence does not matter. */
            holds += hash_use(0, &self->holds[index].use);
            count++;
        }
    }
    if ((count == 0 && !queues_readers) ||
        (UNLIKELY(request->serial == 0) && !is_known_by_address(*request)))
        return;

    const uint64_t hash = hash_use(hash_word(holds, self->key.process), request);
    const size_t size = sizeof(struct order_record) + count * sizeof(struct lock_use);

    if (region_find(RECORD_ORDER, &hash, sizeof hash, size) == 0)
        add_order(self, request, hash, size);
}

void note_misuse(struct thread_record *self, enum misuse misuse, const struct lock_use *call,
                 struct holding holder)
{
    const struct misuse_key key = {misuse, call->stack};
    struct misuse_record *const record =
        region_body(region_intern(RECORD_MISUSE, &key, sizeof key, sizeof *record));

    if (record == NULL) {
        region_drop(0);
    } else if (atom_add(&record->count, 1, RELAXED) == 0) {
        record->thread = thread_relabel(self);
        record->call = *call;
        locate(&record->call);
        record->holder = holder;
        record->holder.use.place = record->call.place;
    }
}
