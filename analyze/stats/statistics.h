/* Plain descriptive statistics. */
#ifndef SS_ANALYZE_STATS_STATISTICS_H
#define SS_ANALYZE_STATS_STATISTICS_H

#include <stddef.h>
#include <stdint.h>

/** Starts as {0}. `least` and `most` mean something once there is a value. */
typedef struct ss_tally {
    size_t count;
    double sum, least, most;
    double scatter; /* the sum of squared distances from the mean */
} ss_tally;

void ss_tally_add(ss_tally *tally, double value);

/** NAN with no values. */
double ss_tally_mean(const ss_tally *tally);

/** Adds values[i] to tallies[labels[i]], or all to the first tally if `labels` is NULL. */
void ss_tally_groups(const double *values, const uint8_t *labels, size_t count, ss_tally *tallies);

/** The squared Euclidean distance between two rows of `width` values. */
static inline double ss_rows_distance_squared(const double *a, const double *b, size_t width)
{
    double sum = 0;
    for (size_t i = 0; i < width; i++)
        sum += (a[i] - b[i]) * (a[i] - b[i]);
    return sum;
}

/** Pearson's r of two series, each taken at every `stride`th place. NAN if one does not vary. */
double ss_correlation(const double *x, size_t x_stride, const double *y, size_t y_stride,
                      size_t count);

#endif
