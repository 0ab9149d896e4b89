/*
 * Walks the stack with libgcc's unwinder, and remembers each step so as not to need it again.
 *
 * The unwinder is a private, static copy: backtrace(3) would load one, which allocates, and the
 * program's own may be the very code whose lock is being recorded.
 *
 * A step says, for a return address at a stack pointer, how large that frame is and where in it
 * the next return address lies. For most functions the address alone settles that. One that calls
 * alloca is left to the unwinder once it has been seen at two sizes. Until then a step for it may
 * be wrong, but as the stack pointer is the same it still reads from this stack, and what it finds
 * there leads to no known step unless it is a stale return address.
 */
#include "prof/hash.h"
#include "prof/memo.h"
#include "prof/stack.h"

#include <errno.h>
#include <unwind.h>

/* A step is the frame's size in words, above the return address's slot, counted from the bottom. */
#define SLOT_BITS 8
#define TOP_SLOT ((1U << SLOT_BITS) - 1)
#define LARGEST_FRAME ((1U << (MEMO_VALUE_BITS - SLOT_BITS)) - 1)
#define SIZE_VARIES (LARGEST_FRAME + 1)
#define STEP_UNKNOWN 0U
#define STEP_OUTERMOST 1U

#if defined(__x86_64__) || defined(__i386__) || defined(__riscv)
#define RETURN_ADDRESS_IS_ON_TOP true
#else
#define RETURN_ADDRESS_IS_ON_TOP false
#endif

struct walk {
    uint64_t seed;
    struct caller frame;
    char **addresses;
    size_t depth;
};

/* Set inside the unwinder, which may itself lock, or be interrupted by a handler that does. */
static THREAD_LOCAL volatile bool unwinding;

static uint64_t step_key(uint64_t seed, struct caller frame)
{
    return hash_word(hash_word(seed, (uintptr_t)frame.address), (uintptr_t)frame.stack_pointer);
}

/* What is learnt here has no seed, so that it outlasts the forgetting of the steps. */
static bool has_fixed_size(const char *address, uint32_t size)
{
    const uint64_t key = hash_word(0, (uintptr_t)address);
    const uint32_t known = memo_get(key);

    if (known == 0) {
        memo_put(key, size);
    } else if (known != size && known != SIZE_VARIES) {
        memo_put(key, SIZE_VARIES);
        memo_forget_all();
    }
    return known == 0 || known == size;
}

static uint32_t step_between(struct caller inner, struct caller outer)
{
    const uintptr_t size =
        ((uintptr_t)outer.stack_pointer - (uintptr_t)inner.stack_pointer) / sizeof(uintptr_t);
    uint32_t step = STEP_UNKNOWN;

    if (size == 0 || size > LARGEST_FRAME || !has_fixed_size(inner.address, (uint32_t)size))
        return STEP_UNKNOWN;
    if (RETURN_ADDRESS_IS_ON_TOP) {
        if (outer.stack_pointer[-1] == (uintptr_t)outer.address)
            step = (uint32_t)size << SLOT_BITS | TOP_SLOT;
        return step;
    }
    for (uint32_t slot = 0; slot < size; slot++) {
        if (inner.stack_pointer[slot] != (uintptr_t)outer.address)
            continue;
        /* Of two copies, one is stale, and there is no telling which. */
        if (step != STEP_UNKNOWN || slot >= TOP_SLOT)
            return STEP_UNKNOWN;
        step = (uint32_t)size << SLOT_BITS | slot;
    }
    return step;
}

static _Unwind_Reason_Code visit_frame(struct _Unwind_Context *context, void *argument)
{
    struct walk *walk = argument;
    int interrupted = 0;
    /* NOLINTBEGIN(performance-no-int-to-ptr): the unwinder gives addresses as integers. */
    const struct caller frame = {(char *)_Unwind_GetIPInfo(context, &interrupted),
                                 (uintptr_t *)_Unwind_GetCFA(context)};
    /* NOLINTEND(performance-no-int-to-ptr) */

    /* The recorder's own frames come first. */
    if (walk->depth == 0) {
        walk->depth = frame.address == walk->frame.address ? 1 : 0;
        return _URC_NO_REASON;
    }
    if (frame.address == NULL)
        return _URC_NO_REASON;

    /* A signal's frame may join two stacks, and holds the next instruction, not a return address.
     */
    memo_put(step_key(walk->seed, walk->frame),
             interrupted != 0 ? STEP_UNKNOWN : step_between(walk->frame, frame));
    walk->frame = frame;
    walk->addresses[walk->depth++] = interrupted != 0 ? frame.address + 1 : frame.address;
    return walk->depth < STACK_DEPTH ? _URC_NO_REASON : _URC_NORMAL_STOP;
}

static NOINLINE size_t stack_capture_slow(struct walk walk)
{
    if (unwinding)
        return 1;

    const int saved_errno = errno;

    unwinding = true;
    _Unwind_Backtrace(visit_frame, &walk);
    unwinding = false;
    errno = saved_errno;

    if (walk.depth < STACK_DEPTH)
        memo_put(step_key(walk.seed, walk.frame), STEP_OUTERMOST);
    return walk.depth > 0 ? walk.depth : 1;
}

size_t stack_capture(struct caller caller, char *addresses[STACK_DEPTH])
{
    const uint64_t seed = memo_seed(MEMO_STEP);
    struct caller frame = caller;

    for (size_t depth = 1;; depth++) {
        addresses[depth - 1] = frame.address;
        if (depth == STACK_DEPTH)
            return depth;

        const uint32_t step = memo_get(step_key(seed, frame));
        const uint32_t size = step >> SLOT_BITS;
        const uint32_t slot = step & TOP_SLOT;

        if (step == STEP_OUTERMOST)
            return depth;
        if (UNLIKELY(step == STEP_UNKNOWN))
            return stack_capture_slow((struct walk){seed, caller, addresses, 0});
        memcpy(&frame.address, &frame.stack_pointer[slot == TOP_SLOT ? size - 1 : slot],
               sizeof frame.address);
        frame.stack_pointer += size;
    }
}
