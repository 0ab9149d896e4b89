/* What scenarios have in common. */
#ifndef MODEL_SCENARIO_H
#define MODEL_SCENARIO_H

#include "model/fake/fake.h"

#include <conclock.h>
#include <errno.h>
#include <stdlib.h>

#define LENGTH(array) (sizeof(array) / sizeof((array)[0]))

/* Nanoseconds. Undisturbed, nothing times out while some thread can still run. */
#define SOON UINT64_C(100000)

/* Most scenarios and threads take no argument. */

static inline void call_argument(const void *function)
{
    ((void (*)(void))function)();
}

static inline void add(const char *subject, const char *name, void (*body)(void), int bound)
{
    model_register(&(struct scenario){subject, name, call_argument, (const void *)body, bound, 0});
}

static inline void spawn(void (*body)(void))
{
    model_spawn(call_argument, (const void *)body);
}

static inline void *number_as_pointer(uintptr_t number)
{
    return (void *)number;
}

/* Whether the thread has ended, or has gone as far as it can. */
static inline bool is_at_rest(int thread)
{
    return model_activity(thread) >= MODEL_NAPPING;
}

/* Checks the result of a call with a deadline, and says whether it succeeded. */
static inline bool in_time(int result, const struct timespec *deadline)
{
    EXPECT(result == 0 || result == ETIMEDOUT, "result: a timed call returned %d", result);
    EXPECT(result == 0 || time_has_come(deadline), "result: ETIMEDOUT before the deadline");
    return result == 0;
}

#endif
