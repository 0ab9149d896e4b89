/* Objects that are moved, or initialised again, behind the shim's back. */
#include "programs/harness/objects.h"

struct everything {
    struct monitor monitor;
    pthread_rwlock_t rwlock;
};

static void use_everything(struct everything *all)
{
    struct actor *waiter = start_waiter(take_token, &all->monitor);

    EQUAL(give_token(&all->monitor), 0);
    EQUAL(finish(waiter), 0);
    exercise_mutex(&all->monitor.mutex);
    exercise_rwlock(&all->rwlock);
    for (int reads = 0; reads < 2000; reads++)
        EQUAL(read_lock(&all->rwlock), 0);
}

static void idle_objects_may_be_moved(void)
{
    struct everything *all = map_shared(sizeof *all);

    for (int moves = 0; moves < 3; moves++) {
        struct everything *moved = map_shared(sizeof *moved);

        use_everything(all);
        memcpy(moved, all, sizeof *all);
        unmap(all);
        all = moved;
    }
}

static void locked_objects_may_be_initialised_again(void)
{
    static struct everything all;

    for (size_t i = 0; i < COUNT_OF(mutex_types); i++) {
        use_everything(&all);
        OK(pthread_mutex_lock(&all.monitor.mutex));
        OK((i % 2 == 0 ? pthread_rwlock_rdlock : pthread_rwlock_wrlock)(&all.rwlock));
        make_mutex(&all.monitor.mutex, mutex_types[i]);
        OK(pthread_rwlock_init(&all.rwlock, NULL));
    }
    use_everything(&all);
}

/* No call tells the shim that the old lock has gone. */
static void read_locked_rwlock_may_be_overwritten(void)
{
    static struct everything all;

    for (int round = 0; round < 3; round++) {
        use_everything(&all);
        OK(pthread_rwlock_rdlock(&all.rwlock));
        all.rwlock = (pthread_rwlock_t)PTHREAD_RWLOCK_INITIALIZER;
    }
    use_everything(&all);
}

const struct scenario reuse_scenarios[] = {
    SCENARIO(idle_objects_may_be_moved),
    SCENARIO(locked_objects_may_be_initialised_again),
    SCENARIO(read_locked_rwlock_may_be_overwritten),
    {NULL, NULL},
};
