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

} // namespace

ADAPTER const queue_adapter queue = {
    []() -> void * { return new Queue; },
    [](void *object, void *item) {
        auto &[mutex, items] = *static_cast<Queue *>(object);
        const std::lock_guard<std::mutex> guard(mutex);

        items.push_back(item);
        return true;
    },
    [](void *object, void **item) {
        auto &[mutex, items] = *static_cast<Queue *>(object);
        const std::lock_guard<std::mutex> guard(mutex);

        if (items.empty())
            return false;
        *item = items.front();
        items.pop_front();
        return true;
    },
};

ADAPTER const counter_adapter mutex_counter = {
    [](int64_t) -> void * { return new Counter; },
    [](void *object, int64_t amount) {
        auto &[mutex, value] = *static_cast<Counter *>(object);
        const std::lock_guard<std::mutex> guard(mutex);

        value += amount;
    },
    [](void *object) { return static_cast<Counter *>(object)->contents; },
    nullptr,
};

ADAPTER const counter_adapter atomic_counter = {
    [](int64_t) -> void * { return new Atomic; },
    [](void *object, int64_t amount) {
        static_cast<Atomic *>(object)->value.fetch_add(amount, std::memory_order_relaxed);
    },
    [](void *object) { return static_cast<Atomic *>(object)->value.load(); },
    nullptr,
};
