#include "cli/statistics.h"

#include <math.h>
#include <stdlib.h>

/* Enough halvings of an angle to exhaust a double. */
#define BISECTIONS 53

static int compare_doubles(const void *left, const void *right)
{
    const double first = *(const double *)left;
    const double second = *(const double *)right;

    return (first > second) - (first < second);
}

double median(double *samples, size_t count)
{
    if (count == 0)
        return NAN;
    qsort(samples, count, sizeof *samples, compare_doubles);
    return (samples[(count - 1) / 2] + samples[count / 2]) / 2;
}

/* P(|T| < sqrt(freedom) * tan(angle)), which for whole degrees of freedom is a finite series. */
static double student_coverage(double angle, size_t freedom)
{
    const size_t odd = freedom % 2;
    double term = odd ? cos(angle) : 1;
    double sum = 0;

    for (size_t power = odd; power + 2 <= freedom; power += 2) {
        sum += term;
        term *= cos(angle) * cos(angle) * (double)(power + 1) / (double)(power + 2);
    }
    return odd ? (angle + sin(angle) * sum) / M_PI_2 : sin(angle) * sum;
}

static double student_quantile(double risk, size_t freedom)
{
    double low = 0;
    double high = M_PI_2;

    for (int i = 0; i < BISECTIONS; i++) {
        const double middle = (low + high) / 2;

        if (student_coverage(middle, freedom) < 1 - risk)
            low = middle;
        else
            high = middle;
    }
    return sqrt((double)freedom) * tan(low);
}

struct estimate estimate_ratio(const double *ratios, size_t count, double risk)
{
    double mean = 0;
    double squares = 0;

    if (count < 2)
        return (struct estimate){count == 1 ? ratios[0] : NAN, NAN, NAN};
    for (size_t i = 0; i < count; i++)
        mean += log(ratios[i]) / (double)count;
    for (size_t i = 0; i < count; i++)
        squares += pow(log(ratios[i]) - mean, 2);

    const double error = sqrt(squares / (double)(count - 1) / (double)count);
    const double margin = student_quantile(risk, count - 1) * error;
    return (struct estimate){exp(mean), exp(mean - margin), exp(mean + margin)};
}
