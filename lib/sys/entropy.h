/* Seeds for hash functions. */
#ifndef CONCLOCK_SYS_ENTROPY_H
#define CONCLOCK_SYS_ENTROPY_H

#include "base/attributes.h"

/* A new value each time, which nobody outside the process can predict. Never waits or fails. */
uint64_t entropy_seed(void) INTERNAL(entropy_seed);

#endif
