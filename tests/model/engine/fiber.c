/* Coroutines. swapcontext() makes a system call, so it is used only to get onto a new stack. */
#undef _FORTIFY_SOURCE

#include "engine.h"

#include <setjmp.h>
#include <ucontext.h>

struct fiber {
    bool exists;
    bool fresh;
    jmp_buf origin;
    jmp_buf paused;
};

/* The first is the program's own stack. */
static struct fiber fibers[MOST_THREADS + 1];
static struct fiber *newborn;
static ucontext_t creator;
static void (*fiber_entry)(void);

static void settle(void)
{
    if (_setjmp(newborn->origin) == 0)
        setcontext(&creator);
    fiber_entry();
}

void fiber_setup(void (*entry)(void))
{
    fiber_entry = entry;
    reserve(STACKS, MOST_THREADS * STACK_SIZE);
}

static void create(int fiber)
{
    static ucontext_t context;

    newborn = &fibers[fiber + 1];
    newborn->exists = true;
    getcontext(&context);
    context.uc_stack.ss_sp = (void *)(STACKS + (uintptr_t)fiber * STACK_SIZE);
    context.uc_stack.ss_size = STACK_SIZE;
    makecontext(&context, settle, 0);
    swapcontext(&creator, &context);
}

void fiber_rewind(int fiber)
{
    if (!fibers[fiber + 1].exists)
        create(fiber);
    fibers[fiber + 1].fresh = true;
}

static _Noreturn void resume(struct fiber *fiber)
{
    const bool fresh = fiber->fresh;

    fiber->fresh = false;
    _longjmp(fresh ? fiber->origin : fiber->paused, 1);
}

void fiber_switch(int from, int to)
{
    if (_setjmp(fibers[from + 1].paused) == 0)
        resume(&fibers[to + 1]);
}
