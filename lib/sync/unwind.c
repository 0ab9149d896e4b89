/*
 * libc's clean-up record covers every exit but an exception. The compiler's way to see one of those
 * (-fexceptions) would make the library need libgcc_s. Instead the frame names its own personality
 * routine, which the unwinder of whoever threw calls as it passes, and which needs nothing from it.
 */
#include "sync/unwind.h"

#include "sys/interrupt.h"

#if defined(__GCC_HAVE_DWARF2_CFI_ASM) && !defined(__arm__)
#define SEES_EXCEPTIONS
#include <unwind.h>
#endif

struct call {
    struct cleanup cleanup;
    void (*undo)(void *);
    void *argument;
    struct call *outer;
};

static THREAD_LOCAL struct call *innermost;

static void abandon(void *argument)
{
    const struct call *const call = argument;

    innermost = call->outer;
    call->undo(call->argument);
}

#ifdef SEES_EXCEPTIONS
_Unwind_Reason_Code unwind_personality(int version, _Unwind_Action actions) INTERNAL(personality);

/* Of the ABI's five arguments, only the second matters here. */
__attribute__((used)) _Unwind_Reason_Code unwind_personality(int version, _Unwind_Action actions)
{
    (void)version;
    /* A forced unwind is a cancellation, for which libc runs the record itself. */
    if ((actions & (_UA_CLEANUP_PHASE | _UA_FORCE_UNWIND)) == _UA_CLEANUP_PHASE) {
        cleanup_pop(&innermost->cleanup);
        abandon(innermost);
    }
    return _URC_CONTINUE_UNWIND;
}
#endif

NOINLINE void call_or_undo(void (*routine)(void), void (*undo)(void *), void *argument)
{
    struct call call = {.undo = undo, .argument = argument, .outer = innermost};

#ifdef SEES_EXCEPTIONS
    /* 0x1b: the address is 32 bits, relative to where it is stored. */
    __asm__ volatile(".cfi_personality 0x1b, conclock__personality");
#endif
    innermost = &call;
    cleanup_push(&call.cleanup, abandon, &call);
    routine();
    cleanup_pop(&call.cleanup);
    innermost = call.outer;
}
