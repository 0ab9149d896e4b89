#include "adapters/lock.h"

#include <absl/synchronization/mutex.h>
#include <new>

namespace
{

static_assert(sizeof(absl::Mutex) <= LOCK_BYTES);

void init(void *lock)
{
    // A library that was built without NDEBUG would otherwise track the order of all locks.
    absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore);
    new (lock) absl::Mutex;
}

void acquire(void *lock) ABSL_NO_THREAD_SAFETY_ANALYSIS
{
    static_cast<absl::Mutex *>(lock)->Lock();
}

void release(void *lock) ABSL_NO_THREAD_SAFETY_ANALYSIS
{
    static_cast<absl::Mutex *>(lock)->Unlock();
}

} // namespace

ADAPTER const lock_adapter abseil_adapter = {init, acquire, release};
