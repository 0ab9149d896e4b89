/* Stands in for the memory, CPUs and seeds of lib/sys, for one thread. */
#ifndef TESTS_STRUCT_MACHINE_H
#define TESTS_STRUCT_MACHINE_H

#include <stddef.h>
#include <stdint.h>

struct machine {
    uint32_t cpus;
    uint32_t cpu;
    uint64_t seeds;
    /* Allocations so far. Those numbered from `first_failure` to `last_failure` fail. */
    size_t allocations;
    size_t first_failure;
    size_t last_failure;
    size_t live_bytes;
};

extern struct machine machine;

#endif
