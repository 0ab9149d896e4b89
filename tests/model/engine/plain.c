/*
 * Plain accesses, calls and returns. The code under test is compiled with -fsanitize=thread, which
 * reports each to a function of these names; it is linked with this file instead of the sanitizer.
 */
#include "engine.h"

#define HOOK(name) __asm__("__tsan_" #name) MODEL_API
#define CALLER __builtin_return_address(0)

void hook_init(void) HOOK(init);
void hook_call(void *caller) HOOK(func_entry);
void hook_return(void) HOOK(func_exit);
void hook_read_1(const void *address) HOOK(read1);
void hook_read_2(const void *address) HOOK(read2);
void hook_read_4(const void *address) HOOK(read4);
void hook_read_8(const void *address) HOOK(read8);
void hook_read_16(const void *address) HOOK(read16);
void hook_read(const void *address, size_t size) HOOK(read_range);
void hook_write_1(const void *address) HOOK(write1);
void hook_write_2(const void *address) HOOK(write2);
void hook_write_4(const void *address) HOOK(write4);
void hook_write_8(const void *address) HOOK(write8);
void hook_write_16(const void *address) HOOK(write16);
void hook_write(const void *address, size_t size) HOOK(write_range);

static void touch_word(uintptr_t address, size_t size, bool writes, const void *site)
{
    if (subject_is_ghost(address)) {
        if (writes)
            schedule_wake_all(IDLE);
        if (run.crowd != 0)
            return;
        shadow_observe(shadow_cell(address), writes);
        if (writes)
            atomics_drain();
    } else if (run.crowd != 0) {
        traffic_access(address, writes);
    } else {
        struct cell *const cell = shadow_cell(address);

        shadow_access(cell, address, size, writes, false, site);
        shadow_observe(cell, writes);
    }
}

static void touch(const void *start, size_t size, bool writes, const void *site)
{
    const uintptr_t end = (uintptr_t)start + size;

    if (run.self == NULL)
        return;
    schedule_count_work();
    for (uintptr_t address = (uintptr_t)start; address < end; address = (address | 7) + 1) {
        const uintptr_t next = (address | 7) + 1;

        if (run.concurrent)
            touch_word(address, (next < end ? next : end) - address, writes, site);
        else
            lifetime_check(NULL, address, false, site);
    }
}

void model_access(const void *address, size_t size, bool writes)
{
    touch(address, size, writes, CALLER);
}

void hook_init(void)
{
}

void hook_call(void *caller)
{
    (void)caller;
    if (run.self != NULL && run.crowd == 0)
        frame_enter((uintptr_t)__builtin_dwarf_cfa());
}

void hook_return(void)
{
    if (run.self != NULL && run.crowd == 0)
        frame_leave();
}

void hook_read_1(const void *address)
{
    touch(address, 1, false, CALLER);
}

void hook_read_2(const void *address)
{
    touch(address, 2, false, CALLER);
}

void hook_read_4(const void *address)
{
    touch(address, 4, false, CALLER);
}

void hook_read_8(const void *address)
{
    touch(address, 8, false, CALLER);
}

void hook_read_16(const void *address)
{
    touch(address, 16, false, CALLER);
}

void hook_read(const void *address, size_t size)
{
    touch(address, size, false, CALLER);
}

void hook_write_1(const void *address)
{
    touch(address, 1, true, CALLER);
}

void hook_write_2(const void *address)
{
    touch(address, 2, true, CALLER);
}

void hook_write_4(const void *address)
{
    touch(address, 4, true, CALLER);
}

void hook_write_8(const void *address)
{
    touch(address, 8, true, CALLER);
}

void hook_write_16(const void *address)
{
    touch(address, 16, true, CALLER);
}

void hook_write(const void *address, size_t size)
{
    touch(address, size, true, CALLER);
}
