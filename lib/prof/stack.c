#include "prof/stack.h"

#include "prof/hash.h"
#include "prof/memo.h"
#include "prof/module.h"
#include "prof/region.h"

_Static_assert(REGION_LARGEST / REGION_UNIT <= 1 << MEMO_VALUE_BITS, "an id must fit in the memo");

static NOINLINE uint32_t stack_intern_slow(char *const *addresses, size_t depth)
{
    struct place places[STACK_DEPTH];

    for (size_t index = 0; index < depth; index++)
        places[index] = module_place(addresses[index]);
    return region_intern(RECORD_STACK, places, depth * sizeof *places, depth * sizeof *places);
}

uint32_t stack_intern(char *const *addresses, size_t depth)
{
    const uint64_t hash = hash_bytes(memo_seed(MEMO_STACK), addresses, depth * sizeof *addresses);
    uint32_t id = memo_get(hash);

    if (UNLIKELY(id == 0)) {
        id = stack_intern_slow(addresses, depth);
        memo_put(hash, id);
    }
    return id;
}

uint32_t stack_record(struct caller caller)
{
    char *addresses[STACK_DEPTH];

    return stack_intern(addresses, stack_capture(caller, addresses));
}
