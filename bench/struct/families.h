/* The structures' families, and what they share. */
#ifndef BENCH_STRUCT_FAMILIES_H
#define BENCH_STRUCT_FAMILIES_H

#include "frame/team.h"
#include "struct/adapters.h"

/* The parts of a contender that say where its adapter is. */
#define OURS(adapter_name) .module = "conclock_struct", .symbol = (adapter_name)
#define STANDARD(adapter_name)                                                                     \
    .module = "standard_struct", .symbol = (adapter_name), .package = "g++"
#define URCU(adapter_name)                                                                         \
    .module = "urcu_struct", .symbol = (adapter_name), .package = "liburcu-dev"
#define TBB(adapter_name) .module = "tbb_struct", .symbol = (adapter_name), .package = "libtbb-dev"
#define CUCKOO(adapter_name)                                                                       \
    .module = "cuckoo_struct", .symbol = (adapter_name), .package = "libcuckoo-dev"
#define MOODYCAMEL(adapter_name)                                                                   \
    .module = "moodycamel_struct", .symbol = (adapter_name), .package = "libconcurrentqueue-dev"

extern const struct family map_family, dict_family, list_family;
extern const struct family inserts_family, grow_family;
extern const struct family queue_family;
extern const struct family counter_family, updates_family, threshold_family;

extern const struct contender map_contenders[];

static inline void *require_created(void *object)
{
    if (object == NULL)
        trial_fail("out of memory");
    return object;
}

static inline void *as_value(uint64_t number)
{
    return (void *)(uintptr_t)number; /* NOLINT(performance-no-int-to-ptr) */
}

static inline void call_if_any(void (*function)(void))
{
    if (function != NULL)
        function();
}

/* For a fixed amount of work. */
static inline void score_in_milliseconds(struct result *result)
{
    result->figure[FIGURE_SCORE] = result->figure[FIGURE_SECONDS] * 1e3;
}

#endif
