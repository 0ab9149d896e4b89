/* Notices that a program cancels threads (sys/interrupt.h). The call remains glibc's. */
#include "preload/symbols.h"
#include "sys/interrupt.h"

HIDDEN_CALL(cancel, "pthread_cancel", BASE);

ENTRY __typeof__(pthread_cancel) shim_cancel;

int shim_cancel(pthread_t thread)
{
    cancel_give_notice();
    return NEXT(cancel, shim_cancel)(thread);
}

__attribute__((constructor)) static void promise_notice(void)
{
    cancel_expect_notice();
}

EXPORT_MOVED(shim_cancel, "pthread_cancel", BASE);
