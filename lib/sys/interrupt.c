#include "sys/interrupt.h"

#include "base/atomic.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <sys/syscall.h>
#include <unistd.h>

#define BIT_OF(signal) (UINT64_C(1) << ((signal)-1))

#ifdef __GLIBC__
/* Exported by glibc, and what its own condition wait uses, but absent from its headers. */
extern void libc_cleanup_push(struct _pthread_cleanup_buffer *record, void (*routine)(void *),
                              void *argument) __asm__("_pthread_cleanup_push");
extern void libc_cleanup_pop(struct _pthread_cleanup_buffer *record,
                             int execute) __asm__("_pthread_cleanup_pop");
#else
#define libc_cleanup_push _pthread_cleanup_push
#define libc_cleanup_pop _pthread_cleanup_pop
#endif

#if !defined(__GLIBC__) && defined(__x86_64__)
/*
 * musl 1.2.3 acts on an asynchronous cancellation with the stack misaligned, which crashes any
 * handler that keeps a vector there. Exiting again from this frame mends it for the program's too.
 */
__attribute__((force_align_arg_pointer)) static void run_aligned(void *argument)
{
    const struct cleanup *const cleanup = argument;

    cleanup->routine(cleanup->argument);
    if ((uintptr_t)__builtin_frame_address(0) % 16 != 0)
        pthread_exit(PTHREAD_CANCELED);
}

void cleanup_push(struct cleanup *cleanup, void (*routine)(void *), void *argument)
{
    cleanup->routine = routine;
    cleanup->argument = argument;
    libc_cleanup_push(&cleanup->record, run_aligned, cleanup);
}
#else
void cleanup_push(struct cleanup *cleanup, void (*routine)(void *), void *argument)
{
    libc_cleanup_push(&cleanup->record, routine, argument);
}
#endif

void cleanup_pop(struct cleanup *cleanup)
{
    libc_cleanup_pop(&cleanup->record, 0);
}

int cancel_allow(void)
{
    int type = PTHREAD_CANCEL_DEFERRED;

    /* NOLINTNEXTLINE(cert-pos47-c,concurrency-thread-canceltype-asynchronous) */
    pthread_setcanceltype(PTHREAD_CANCEL_ASYNCHRONOUS, &type);
    pthread_testcancel();
    return type;
}

#define NOTICE_EXPECTED 1U
#define NOTICE_GIVEN 2U

static _Atomic uint32_t notices;

void cancel_expect_notice(void)
{
    atom_or(&notices, NOTICE_EXPECTED, SEQ_CST);
}

void cancel_give_notice(void)
{
    atom_or(&notices, NOTICE_GIVEN, SEQ_CST);
}

void cancel_restore(int type)
{
    pthread_setcanceltype(type, NULL);
#ifdef __GLIBC__
    /*
     * A canceller that saw the asynchronous type may have yet to send its signal. Arriving later,
     * that would end the thread in any blocking call, even one made with cancellation disabled.
     * glibc's own cancellation points wait for it as they return, so pass through the cheapest.
     */
    if (atom_load(&notices, SEQ_CST) != NOTICE_EXPECTED) {
        const int saved_errno = errno;

        poll(NULL, 0, 0);
        errno = saved_errno;
    }
#endif
}

/* Not pthread_sigmask: programs and sanitizers replace it with code that takes locks. */
static bool set_signal_mask(const uint64_t *mask, uint64_t *previous)
{
    const int saved_errno = errno;
    const bool done = syscall(SYS_rt_sigprocmask, SIG_SETMASK, mask, previous, _NSIG / 8) == 0;

    errno = saved_errno;
    return done;
}

void shield_raise(struct shield *shield, bool block_signals)
{
    /*
     * The kernel kills a thread that faults with the signal blocked, and programs fault on purpose:
     * collectors write-protect their heaps, and sandboxes trap system calls.
     */
    static const uint64_t blocked[2] = {~(BIT_OF(SIGSEGV) | BIT_OF(SIGBUS) | BIT_OF(SIGTRAP) |
                                          BIT_OF(SIGILL) | BIT_OF(SIGFPE) | BIT_OF(SIGSYS)),
                                        UINT64_MAX};

    pthread_setcanceltype(PTHREAD_CANCEL_DEFERRED, &shield->cancel_type);
    shield->blocks_signals = block_signals && set_signal_mask(blocked, shield->signals);
}

void shield_lower(const struct shield *shield)
{
    if (shield->blocks_signals)
        set_signal_mask(shield->signals, NULL);
    if (shield->cancel_type != PTHREAD_CANCEL_DEFERRED)
        pthread_setcanceltype(shield->cancel_type, NULL);
}
