// oneTBB's concurrent_hash_map and concurrent_queue.
#include "struct/keys.hpp"

#include <oneapi/tbb/concurrent_hash_map.h>
#include <oneapi/tbb/concurrent_queue.h>

namespace
{

struct long_key_compare {
    static size_t hash(const long_key &key)
    {
        return long_key_hash()(key);
    }

    static bool equal(const long_key &one, const long_key &other)
    {
        return one == other;
    }
};

template <typename Table, auto make_key>
constexpr table_adapter adapt = {
    [](size_t expected) -> void * { return new Table(expected); },
    [](void *table, uint64_t key, void *value) {
        return static_cast<Table *>(table)->insert({make_key(key), value});
    },
    [](void *table, uint64_t key, void **value) {
        typename Table::const_accessor entry;
        const bool found = static_cast<Table *>(table)->find(entry, make_key(key));

        if (found)
            *value = entry->second;
        return found;
    },
    [](void *table, uint64_t key) { return static_cast<Table *>(table)->erase(make_key(key)); },
    nullptr,
    nullptr,
};

using Queue = tbb::concurrent_queue<void *>;

void *create_queue()
{
    return new Queue;
}

bool push(void *object, void *item)
{
    static_cast<Queue *>(object)->push(item);
    return true;
}

bool try_pop(void *object, void **item)
{
    return static_cast<Queue *>(object)->try_pop(*item);
}

} // namespace

ADAPTER const table_adapter map = adapt<tbb::concurrent_hash_map<uint64_t, void *>, as_is>;
ADAPTER const table_adapter dict =
    adapt<tbb::concurrent_hash_map<long_key, void *, long_key_compare>, lengthen>;

ADAPTER const queue_adapter queue = {create_queue, push, try_pop};
