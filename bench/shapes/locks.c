#include "shapes/locks.h"

#include <inttypes.h>
#include <pthread.h>

const struct family *const lock_families[] = {
    &mutex_family,     &greedy_family,  &read_family,  &pipe_family,
    &broadcast_family, &single_family,  &busy_family,  &program_family,
    &server_family,    &classic_family, &crowd_family, NULL,
};

const struct lock_adapter *guarded_init(struct guarded *guarded, const struct trial *trial)
{
    const struct lock_adapter *adapter = trial->adapter;

    trial_require_bound(trial, (void (*)(void))pthread_mutex_lock);
    if (adapter->init)
        adapter->init(guarded->lock);
    return adapter;
}

void require_count(uint64_t count, uint64_t expected)
{
    if (count != expected)
        trial_fail("the shared count is %" PRIu64 ", and should be %" PRIu64, count, expected);
}
