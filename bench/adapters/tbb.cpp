// tbb::mutex, which spins and then blocks, is oneTBB's lock for general use.
#include "adapters/lock.h"

#include <new>
#include <oneapi/tbb/mutex.h>

namespace
{

static_assert(sizeof(tbb::mutex) <= LOCK_BYTES);

void init(void *lock)
{
    new (lock) tbb::mutex;
}

void acquire(void *lock)
{
    static_cast<tbb::mutex *>(lock)->lock();
}

void release(void *lock)
{
    static_cast<tbb::mutex *>(lock)->unlock();
}

} // namespace

ADAPTER const lock_adapter tbb_adapter = {init, acquire, release};
