/* What can be concluded from a few noisy timings. */
#ifndef CONCLOCK_CLI_STATISTICS_H
#define CONCLOCK_CLI_STATISTICS_H

#include <stddef.h>

/* Whatever there are too few samples for is NaN. */
struct estimate {
    double value;
    double low;
    double high;
};

/* Sorts `samples`. NaN if there are none. */
double median(double *samples, size_t count);

/* The geometric mean, with Student's interval for it, which is wrong with probability `risk`. */
struct estimate estimate_ratio(const double *ratios, size_t count, double risk);

#endif
