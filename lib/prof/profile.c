/*
 * The recorder of `conclock profile`. A lock that is free costs a try and a few stores.
 *
 * A thread that has to wait records its stack and the time. A thread that unlocks while others
 * wait is charged with all the waiting since the last charge, so the holders' times add up to the
 * waiters'. Its stack is read after the unlock, so as not to lengthen what is being measured.
 */
#include "prof/profile.h"

#include "prof/hash.h"
#include "prof/next.h"
#include "prof/region.h"
#include "sys/clock.h"

#include <sched.h>

/*
 * A busy lock's holders are sampled this far apart, and a longer hold is never missed. Less would
 * slow the lock; more would blame short holds on the long one that follows them.
 */
#define CHARGE_INTERVAL (50 * MICROSECOND)

#define WATCH_SLOTS 1024
#define TAKEN_SLOTS 8

struct wait {
    struct object_record *object;
    struct site_record *site;
    uint32_t lane;
    uint64_t started;
};

/* How many locks are watched, by their hash. Mostly zero, and then unlock reads nothing else. */
static _Atomic uint32_t watched[WATCH_SLOTS];

/* Where this thread last took each of a few locks. */
static THREAD_LOCAL struct taken {
    void *lock;
    struct caller caller;
} taken[TAKEN_SLOTS];

static size_t slot_of(const void *lock)
{
    return (size_t)(hash_word(0, (uintptr_t)lock) % WATCH_SLOTS);
}

static struct object_key object_key(const void *address, enum object_kind kind)
{
    return (struct object_key){(uintptr_t)address, region_process(), kind};
}

static struct site_record *find_site(struct site_key key)
{
    return region_body(region_intern(RECORD_SITE, &key, sizeof key, site_record_size(key.role)));
}

static struct wait wait_begin(void *address, enum object_kind kind, enum site_role role,
                              struct caller caller)
{
    const struct object_key key = object_key(address, kind);
    const uint32_t id =
        region_intern(RECORD_OBJECT, &key, sizeof key, sizeof(struct object_record));
    struct wait wait = {.object = region_body(id), .lane = (uint32_t)sched_getcpu() % LANES};

    if (wait.object != NULL) {
        if (UNLIKELY(!atom_load(&wait.object->is_placed, RELAXED))) {
            atom_store(&wait.object->global, stack_intern(&(char *){address}, 1), RELAXED);
            atom_store(&wait.object->is_placed, true, RELAXED);
        }
        wait.site = find_site((struct site_key){id, role, stack_record(caller), wait.lane, 0, 0});
    }
    wait.started = clock_now();
    if (wait.site != NULL)
        atom_add(&wait.site->unfinished, tally_start(wait.started), RELAXED);
    return wait;
}

static void wait_withdraw(const struct wait *wait)
{
    if (wait->site != NULL)
        atom_sub(&wait->site->unfinished, tally_start(wait->started), RELAXED);
}

static void wait_end(const struct wait *wait, uint64_t now)
{
    const uint64_t length = now - wait->started;

    if (wait->site == NULL) {
        region_drop(length);
        return;
    }
    wait_withdraw(wait);
    atom_add(&wait->site->count, 1, RELAXED);
    atom_add(&wait->site->time, length, RELAXED);
    atom_add(&wait->site->histogram[histogram_bucket(length)], 1, RELAXED);

    uint64_t worst = atom_load(&wait->site->worst, RELAXED);

    while (length > worst && !atom_cas_weak(&wait->site->worst, &worst, length, RELAXED, RELAXED))
        continue;
}

/* Writes only on a change. Either this sees a holder's unwatch, or that holder sees the tally. */
static void watch(struct object_record *object, const void *lock)
{
    if (!atom_load(&object->is_watched, SEQ_CST) &&
        !atom_exchange(&object->is_watched, true, SEQ_CST))
        atom_add(&watched[slot_of(lock)], 1, RELEASE);
}

static uint64_t sum_lanes(const struct object_record *object)
{
    uint64_t tally = 0;

    for (size_t lane = 0; lane < LANES; lane++)
        tally += atom_load(&object->lanes[lane].tally, SEQ_CST);
    return tally;
}

static void unwatch(struct object_record *object, const void *lock)
{
    if (atom_exchange(&object->is_watched, false, SEQ_CST))
        atom_sub(&watched[slot_of(lock)], 1, RELAXED);
    if (tally_count(sum_lanes(object)) != 0)
        watch(object, lock);
}

static NOINLINE int acquire_slow(const struct acquisition *request)
{
    static const enum site_role roles[] = {
        [ACCESS_MUTEX] = ROLE_WAITER, [ACCESS_READ] = ROLE_READER, [ACCESS_WRITE] = ROLE_WRITER};
    const struct wait wait =
        wait_begin(request->lock, request->access == ACCESS_MUTEX ? OBJECT_MUTEX : OBJECT_RWLOCK,
                   roles[request->access], request->caller);

    if (wait.object != NULL) {
        atom_add(&wait.object->lanes[wait.lane].tally, tally_start(wait.started), SEQ_CST);
        watch(wait.object, request->lock);
    }

    const int result = next_acquire(request);
    const uint64_t now = clock_now();

    if (wait.object != NULL)
        atom_sub(&wait.object->lanes[wait.lane].tally, tally_start(now), RELAXED);
    if (result == EDEADLK)
        wait_withdraw(&wait);
    else
        wait_end(&wait, now);
    return result;
}

int recorder_acquire(const struct acquisition *request)
{
    taken[slot_of(request->lock) % TAKEN_SLOTS] = (struct taken){request->lock, request->caller};

    const int result = next_attempt(request);

    return LIKELY(result != EBUSY) || request->patience == PATIENCE_NONE ? result
                                                                         : acquire_slow(request);
}

struct charge {
    uint32_t object;
    uint64_t time;
};

/* Takes on the waiting that no holder has been charged with yet, if it is time for a sample. */
static struct charge charge_take(const void *lock, enum lock_kind kind)
{
    const struct object_key key =
        object_key(lock, kind == LOCK_MUTEX ? OBJECT_MUTEX : OBJECT_RWLOCK);
    const uint32_t id = region_find(RECORD_OBJECT, &key, sizeof key, sizeof(struct object_record));
    struct object_record *object = region_body(id);

    if (object == NULL || !atom_load(&object->is_watched, RELAXED))
        return (struct charge){0};

    const uint64_t now = clock_now();

    if (now < atom_load(&object->next_charge, RELAXED))
        return (struct charge){0};

    const uint64_t tally = sum_lanes(object);

    if (tally_count(tally) == 0) {
        unwatch(object, lock);
        return (struct charge){0};
    }
    atom_store(&object->next_charge, now + CHARGE_INTERVAL, RELAXED);

    const uint64_t closed = tally_close(tally, now);

    return (struct charge){id,
                           tally_time(closed - atom_exchange(&object->charged, closed, RELAXED))};
}

static void charge_record(struct charge charge, const void *lock, struct caller caller)
{
    if (charge.time == 0)
        return;

    const struct taken last = taken[slot_of(lock) % TAKEN_SLOTS];
    struct site_key key = {charge.object, ROLE_HOLDER, stack_record(caller), 0, 0, 0};

    /* A function that ends in unlock jumps to it, and so is no longer on the stack. */
    if (last.lock == lock && last.caller.stack_pointer < caller.stack_pointer) {
        key.locked_at = stack_intern(&last.caller.address, 1);
        key.locked_depth =
            (uint32_t)((uintptr_t)caller.stack_pointer - (uintptr_t)last.caller.stack_pointer);
    }

    struct site_record *site = find_site(key);

    if (site != NULL)
        atom_add(&site->time, charge.time, RELAXED);
}

static NOINLINE int release_slow(void *lock, enum lock_kind kind, struct caller caller)
{
    const struct charge charge = charge_take(lock, kind);
    const int result = next_release(lock, kind);

    charge_record(charge, lock, caller);
    return result;
}

int recorder_release(void *lock, enum lock_kind kind, struct caller caller)
{
    if (UNLIKELY(atom_load(&watched[slot_of(lock)], ACQUIRE) != 0))
        return release_slow(lock, kind, caller);
    return next_release(lock, kind);
}

static void end_condition_wait(void *wait)
{
    wait_end(wait, clock_now());
}

int recorder_wait(const struct condition_wait *request)
{
    if (atom_load(&watched[slot_of(request->mutex)], ACQUIRE) != 0)
        charge_record(charge_take(request->mutex, LOCK_MUTEX), request->mutex, request->caller);

    struct wait wait =
        wait_begin(request->condition, OBJECT_CONDITION, ROLE_WAITER, request->caller);
    int result = 0;

    pthread_cleanup_push(end_condition_wait, &wait);
    result = next_wait(request);
    pthread_cleanup_pop(true);
    return result;
}

void recorder_init(void *lock, enum lock_kind kind, struct caller caller)
{
    (void)lock, (void)kind, (void)caller;
}

void recorder_destroy(void *lock, enum lock_kind kind, struct caller caller)
{
    (void)lock, (void)kind, (void)caller;
}
