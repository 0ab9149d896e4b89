/* The calling thread's stack. Like region.h, this is safe from inside malloc and the unwinder. */
#ifndef CONCLOCK_PROF_STACK_H
#define CONCLOCK_PROF_STACK_H

#include "prof/format.h"

/* Where the program called an entry point: the return address, and its stack pointer there. */
struct caller {
    char *address;
    uintptr_t *stack_pointer;
};

/* Only an entry point itself may use this. */
#define CALLER ((struct caller){__builtin_return_address(0), __builtin_dwarf_cfa()})

/*
 * Stores the return addresses from `caller` outwards, which must be that of a call in progress in
 * this thread. Returns how many: at least one. It needs no frame pointers, and takes a few
 * nanoseconds a frame for a stack that it has met before, a microsecond for one that it has not.
 */
size_t stack_capture(struct caller caller, char *addresses[STACK_DEPTH]) INTERNAL(stack_capture);

/* Returns the id of the stack record for these return addresses, or zero if there is no room. */
uint32_t stack_intern(char *const *addresses, size_t depth) INTERNAL(stack_intern);

/* Both of the above. */
uint32_t stack_record(struct caller caller) INTERNAL(stack_record);

#endif
