/* Plain data that only a working lock keeps whole. It has no ordering of its own to help one. */
#include "soak/soak.h"

static volatile uint64_t started;
static volatile uint64_t finished;
static _Atomic uint64_t writes;

void section_reset(void)
{
    started = 0;
    finished = 0;
    writes = 0;
}

void section_write(void)
{
    const uint64_t before = started;

    started = before + 1;
    dawdle();
    EXPECT(finished == before);
    finished = before + 1;
    atomic_fetch_add_explicit(&writes, 1, memory_order_relaxed);
}

void section_read(void)
{
    const uint64_t before = finished;

    dawdle();
    EXPECT(started == before);
}

void section_verify(void)
{
    EXPECT(started == writes && finished == writes);
}
