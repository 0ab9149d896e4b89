/* A made-up recording, and the whole of the command's reading of one. */
#ifndef TESTS_PROF_SAMPLE_H
#define TESTS_PROF_SAMPLE_H

#include "cli/profile.h"
#include "sys/clock.h"

#define SAMPLE_SIZE REGION_SMALLEST
#define SAMPLE_END (100 * SECOND)

/*
 * Returns a new region. Lock 0x1000 has waits of 1 to 100 us. Lock 0x2000 has one of 1 ms, and two
 * that began 3 s before the end. Condition 0x3000 has one that began 9 s before its process exited.
 */
void *sample_create(void);

/* libFuzzer's entry point: writes `data`, a series of patches, over the sample and reports on it.
 */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#endif
