#include "analyze/stats/statistics.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdbool.h>

void ss_tally_add(ss_tally *tally, double value)
{
    if (tally->count == 0 || value < tally->least)
        tally->least = value;
    if (tally->count == 0 || value > tally->most)
        tally->most = value;
    if (tally->count > 0 && tally->least < tally->most) {
        double count = (double)tally->count, step = value - tally->sum / count; /* Welford */
        tally->scatter += step * step * count / (count + 1);
    }
    tally->count++;
    tally->sum += value;
}

double ss_tally_mean(const ss_tally *tally)
{
    return tally->count > 0 ? tally->sum / (double)tally->count : NAN;
}

void ss_tally_groups(const double *values, const uint8_t *labels, size_t count, ss_tally *tallies)
{
    for (size_t i = 0; i < count; i++)
        ss_tally_add(&tallies[labels ? labels[i] : 0], values[i]);
}

static bool varies(const double *values, size_t stride, size_t count)
{
    for (size_t i = 1; i < count; i++)
        if (values[i * stride] != values[0])
            return true;
    return false;
}

double ss_correlation(const double *x, size_t x_stride, const double *y, size_t y_stride,
                      size_t count)
{
    if (!varies(x, x_stride, count) || !varies(y, y_stride, count))
        return NAN;
    return fmax(-1, fmin(1, gsl_stats_correlation(x, x_stride, y, y_stride, count)));
}
