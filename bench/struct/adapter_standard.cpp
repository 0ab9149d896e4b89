// What a program has without any library: std::deque and a number under glibc's mutex, and an
// atomic.
#include "struct/adapters.h"

#include <atomic>
#include <deque>
#include <mutex>

namespace
{

template <typename Contents> struct alignas(128) Locked {
    std::mutex mutex;
    Contents contents{};
};

using Queue = Locked<std::deque<void *>>;
using Counter = Locked<int64_t>;

struct alignas(128) Atomic {
    std::atomic<int64_t> value{0};
};

template <typename Object> void *create_counter(int64_t /*threshold*/)
{
    return new Object;
}

void *create_queue()
{
    return new Queue;
}

bool push(void *object, void *item)
{
    auto &[mutex, items] = *static_cast<Queue *>(object);
    const std::lock_guard<std::mutex> guard(mutex);

    items.push_back(item);
    return true;
}

bool try_pop(void *object, void **item)
{
    auto &[mutex, items] = *static_cast<Queue *>(object);
    const std::lock_guard<std::mutex> guard(mutex);

    if (items.empty())
        return false;
    *item = items.front();
    items.pop_front();
    return true;
}

void add_locked(void *object, int64_t amount)
{
    auto &[mutex, value] = *static_cast<Counter *>(object);
    const std::lock_guard<std::mutex> guard(mutex);

    value += amount;
}

int64_t sum_locked(void *object)
{
    return static_cast<Counter *>(object)->contents;
}

void add_atomic(void *object, int64_t amount)
{
    static_cast<Atomic *>(object)->value.fetch_add(amount, std::memory_order_relaxed);
}

int64_t sum_atomic(void *object)
{
    return static_cast<Atomic *>(object)->value.load();
}

} // namespace

ADAPTER const queue_adapter queue = {create_queue, push, try_pop};
ADAPTER const counter_adapter mutex_counter = {create_counter<Counter>, add_locked, sum_locked,
                                               nullptr};
ADAPTER const counter_adapter atomic_counter = {create_counter<Atomic>, add_atomic, sum_atomic,
                                                nullptr};
