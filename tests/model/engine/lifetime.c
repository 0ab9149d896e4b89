/*
 * No touch after release: heap blocks, and the stack frames in which waiters keep their nodes.
 *
 * Another thread's access must happen after the memory's life begins and before it ends. That also
 * catches a late access to a node whose place on the stack a newer node has taken.
 */
#include "engine.h"

#include <string.h>

#define MOST_FRAMES 64
#define MOST_LENT 256
/* What new memory is full of. */
#define POISON 0xa5
/* Before each block, its size and a gap. Also the alignment of a block. */
#define HEADER 16

struct frame {
    /* The frame lies between this and its caller's. */
    uintptr_t stack_pointer;
    uint32_t epoch;
};

static struct owner {
    struct frame frames[MOST_FRAMES];
    int depth;
    /* The words of its stack that other threads have touched. */
    struct cell *lent[MOST_LENT];
    int lent_count;
    size_t heap_used;
} owners[MOST_THREADS];

/* A byte for each word of the heaps: whether it is part of a live block. */
#define LIVENESS (HEAPS + MOST_THREADS * HEAP_SIZE)

static size_t blocks_in_use;

static bool *liveness(uintptr_t address)
{
    return (bool *)(LIVENESS + (address - HEAPS) / 8);
}

static uintptr_t heap_of(int thread)
{
    return HEAPS + (uintptr_t)thread * HEAP_SIZE;
}

static bool is_in_heap(uintptr_t address)
{
    return address - HEAPS < MOST_THREADS * HEAP_SIZE;
}

void lifetime_setup(void)
{
    reserve(HEAPS, MOST_THREADS * (HEAP_SIZE + HEAP_SIZE / 8));
}

void lifetime_reset(int thread)
{
    struct owner *const owner = &owners[thread];

    memset(liveness(heap_of(thread)), false, owner->heap_used / 8);
    owner->heap_used = 0;
    owner->depth = 0;
    owner->lent_count = 0;
    if (thread == 0)
        blocks_in_use = 0;
}

void *model_allocate(size_t size)
{
    size_t *const used = &owners[run.self->id].heap_used;
    const size_t start = (*used + 2 * HEADER - 1) / HEADER * HEADER;
    const size_t words = (size + 7) / 8;

    if (size > HEAP_SIZE || start + words * 8 > HEAP_SIZE)
        model_fail("the heap is exhausted by a block of %zu bytes", size);

    size_t *const block = (size_t *)(heap_of(run.self->id) + start);

    *used = start + words * 8;
    blocks_in_use++;
    block[-1] = size;
    memset(liveness((uintptr_t)block), true, words);
    return memset(block, POISON, size);
}

static size_t block_size(const void *block)
{
    const uintptr_t address = (uintptr_t)block;

    if (!is_in_heap(address) || !*liveness(address) || *liveness(address - 8))
        model_fail("lifetime: %s is not a live block", trace_name(address));
    return ((const size_t *)block)[-1];
}

size_t model_blocks_in_use(void)
{
    return blocks_in_use;
}

void model_free(void *block)
{
    const size_t size = block_size(block);

    TRACE("frees %s", trace_name((uintptr_t)block));
    if (run.crowd == 0 && run.concurrent)
        shadow_retire((uintptr_t)block, size, "frees");
    memset(liveness((uintptr_t)block), false, (size + 7) / 8);
    blocks_in_use--;
}

void frame_enter(uintptr_t stack_pointer)
{
    struct owner *const owner = &owners[run.self->id];

    if (owner->depth == MOST_FRAMES)
        model_fail("crash: the calls nest too deeply");
    owner->frames[owner->depth++] =
        (struct frame){stack_pointer, run.self->clock.epoch[run.self->id]};
}

void frame_leave(void)
{
    struct owner *const owner = &owners[run.self->id];
    const uintptr_t limit =
        --owner->depth > 0 ? owner->frames[owner->depth - 1].stack_pointer : UINTPTR_MAX;

    for (int i = owner->lent_count - 1; i >= 0; i--) {
        struct cell *const cell = owner->lent[i];

        if (cell->word * 8 >= limit)
            continue;
        shadow_retire(cell->word * 8, 8, "leaves the frame that holds");
        cell->lent = false;
        owner->lent[i] = owner->lent[--owner->lent_count];
    }
}

static bool borrow_from_stack(struct cell *cell, uintptr_t address, int thread)
{
    struct owner *const owner = &owners[thread];
    int frame = 0;

    while (frame < owner->depth && address < owner->frames[frame].stack_pointer)
        frame++;
    if (frame == owner->depth || run.threads[thread].state == FINISHED ||
        owner->frames[frame].epoch > run.self->clock.epoch[thread])
        return false;
    if (!cell->lent && owner->lent_count < MOST_LENT) {
        cell->lent = true;
        owner->lent[owner->lent_count++] = cell;
    }
    return true;
}

void lifetime_check(struct cell *cell, uintptr_t address, bool atomic, const void *site)
{
    const uintptr_t stack = (address - STACKS) / STACK_SIZE;
    const char *fault = NULL;

    if (is_in_heap(address) && !*liveness(address))
        fault = "which is freed or was never allocated";
    else if (stack < MOST_THREADS && (int)stack != run.self->id &&
             !borrow_from_stack(cell, address, (int)stack))
        fault = "in a frame that has gone, or that it is not ordered after";
    if (fault != NULL)
        model_fail("lifetime: T%d at %s touches %s, %s", run.self->id,
                   shadow_name_site(site, atomic), trace_name(address), fault);
}
