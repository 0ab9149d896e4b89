/* Percentiles of many durations, to within 2%, in fixed space. All zero is empty. */
#ifndef BENCH_FRAME_HISTOGRAM_H
#define BENCH_FRAME_HISTOGRAM_H

#include <stdint.h>

/* Each power of two is cut into 2^this buckets. */
#define HISTOGRAM_PRECISION 5U
#define HISTOGRAM_BUCKETS ((64U - HISTOGRAM_PRECISION + 1U) << HISTOGRAM_PRECISION)

struct histogram {
    uint64_t total;
    uint64_t largest;
    uint64_t counts[HISTOGRAM_BUCKETS];
};

void histogram_add(struct histogram *histogram, uint64_t value);
void histogram_merge(struct histogram *into, const struct histogram *from);

/* The value that `fraction` of those added do not exceed. The histogram must not be empty. */
double histogram_percentile(const struct histogram *histogram, double fraction);

#endif
