/* The allocator, the string functions, and what a fork does to memory. */
#include "fake.h"

#include <errno.h>
#include <sys/mman.h>

void *fake_malloc(size_t size) REPLACES(malloc);
void *fake_calloc(size_t count, size_t size) REPLACES(calloc);
void fake_free(void *block) REPLACES(free);
void *fake_memset(void *to, int byte, size_t size) REPLACES(memset);
void *fake_memcpy(void *to, const void *from, size_t size) REPLACES(memcpy);
int fake_memcmp(const void *one, const void *other, size_t size) REPLACES(memcmp);
int fake_madvise(void *address, size_t size, int advice) REPLACES(madvise);

static bool allocation_may_fail;
static uint32_t forks;
static char *wiped_on_fork;
static size_t wiped_size;

/* Volatile, or the compiler would turn the loop into a call of memset. */
static void fill(volatile char *to, int byte, size_t size)
{
    for (size_t i = 0; i < size; i++)
        to[i] = (char)byte;
}

void *fake_memset(void *to, int byte, size_t size)
{
    model_access(to, size, true);
    fill(to, byte, size);
    return to;
}

void *fake_memcpy(void *to, const void *from, size_t size)
{
    model_access(from, size, false);
    model_access(to, size, true);
    for (size_t i = 0; i < size; i++)
        ((volatile char *)to)[i] = ((const char *)from)[i];
    return to;
}

int fake_memcmp(const void *one, const void *other, size_t size)
{
    int difference = 0;

    model_access(one, size, false);
    model_access(other, size, false);
    for (size_t i = 0; i < size && difference == 0; i++)
        difference = ((const uint8_t *)one)[i] - ((const uint8_t *)other)[i];
    return difference;
}

void allow_allocation_failure(void)
{
    allocation_may_fail = true;
}

void *fake_malloc(size_t size)
{
    if (allocation_may_fail && model_disturb()) {
        errno = ENOMEM;
        return NULL;
    }
    return model_allocate(size);
}

void *fake_calloc(size_t count, size_t size)
{
    void *const block = fake_malloc(count * size);

    if (block != NULL)
        fill(block, 0, count * size);
    return block;
}

void fake_free(void *block)
{
    if (block != NULL)
        model_free(block);
}

int fake_madvise(void *address, size_t size, int advice)
{
    model_system_call("madvise");
    if (advice == MADV_WIPEONFORK) {
        wiped_on_fork = address;
        wiped_size = size;
    }
    return 0;
}

void become_child(void)
{
    model_lose_other_threads();
    fill(wiped_on_fork, 0, wiped_size);
    forks++;
}

uint32_t forks_so_far(void)
{
    return forks;
}
