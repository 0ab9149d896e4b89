// The dict's keys for the C++ peers, on their best terms: held in place, and hashed as ours are.
#ifndef BENCH_STRUCT_KEYS_HPP
#define BENCH_STRUCT_KEYS_HPP

#include "struct/adapters.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

inline bool operator==(const long_key &one, const long_key &other)
{
    return one.words[0] == other.words[0] && one.words[1] == other.words[1];
}

struct long_key_hash {
    size_t operator()(const long_key &key) const
    {
        return XXH3_64bits(key.words, sizeof key.words);
    }
};

inline uint64_t as_is(uint64_t key)
{
    return key;
}

#endif
