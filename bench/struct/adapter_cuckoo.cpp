// libcuckoo's cuckoohash_map.
#include "struct/keys.hpp"

#include <libcuckoo/cuckoohash_map.hh>

namespace
{

template <typename Table, auto make_key>
constexpr table_adapter adapt = {
    [](size_t expected) -> void * { return expected > 0 ? new Table(expected) : new Table; },
    [](void *table, uint64_t key, void *value) {
        return static_cast<Table *>(table)->insert(make_key(key), value);
    },
    [](void *table, uint64_t key, void **value) {
        return static_cast<Table *>(table)->find(make_key(key), *value);
    },
    [](void *table, uint64_t key) { return static_cast<Table *>(table)->erase(make_key(key)); },
    nullptr,
    nullptr,
};

} // namespace

ADAPTER const table_adapter map = adapt<libcuckoo::cuckoohash_map<uint64_t, void *>, as_is>;
ADAPTER const table_adapter dict =
    adapt<libcuckoo::cuckoohash_map<long_key, void *, long_key_hash>, lengthen>;
