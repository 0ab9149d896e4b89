#include "frame/histogram.h"

#define STEPS (1U << HISTOGRAM_PRECISION)

static uint32_t bucket_of(uint64_t value)
{
    const uint32_t shift = 63U - (uint32_t)__builtin_clzll(value | STEPS) - HISTOGRAM_PRECISION;

    return shift * STEPS + (uint32_t)(value >> shift);
}

static double middle_of(uint32_t bucket)
{
    const uint32_t shift = bucket < STEPS ? 0 : bucket / STEPS - 1;
    const uint64_t width = UINT64_C(1) << shift;

    return (double)((bucket - shift * STEPS) * width) + (double)(width - 1) / 2;
}

void histogram_add(struct histogram *histogram, uint64_t value)
{
    histogram->counts[bucket_of(value)]++;
    histogram->total++;
    if (value > histogram->largest)
        histogram->largest = value;
}

void histogram_merge(struct histogram *into, const struct histogram *from)
{
    for (uint32_t bucket = 0; bucket < HISTOGRAM_BUCKETS; bucket++)
        into->counts[bucket] += from->counts[bucket];
    into->total += from->total;
    if (from->largest > into->largest)
        into->largest = from->largest;
}

double histogram_percentile(const struct histogram *histogram, double fraction)
{
    const double wanted = fraction * (double)histogram->total;
    const double largest = (double)histogram->largest;
    uint32_t bucket = 0;

    for (uint64_t seen = histogram->counts[0]; (double)seen < wanted;)
        seen += histogram->counts[++bucket];
    return middle_of(bucket) < largest ? middle_of(bucket) : largest;
}
