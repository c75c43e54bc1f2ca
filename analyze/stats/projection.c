#include "analyze/stats/projection.h"

#include "complexity/steerplex/weights.h"

enum { N = SS_FEATURE_COUNT };

#define LEAST_VARIANCE 1e-12 /* a smaller variance is rounding error */

static double root(double feature)
{
    return sqrt(ss_max(feature, 0));
}

/* Turns covariances into correlations. Returns how many features vary. */
static size_t standardise(ss_feature_moments *moments, ss_projection *projection)
{
    size_t varying = 0;
    double count = (double)moments->count;
    for (size_t i = 0; i < N; i++) {
        double variance = moments->scatter[i][i] / count;
        bool varies = variance > LEAST_VARIANCE && isfinite(variance);
        projection->mean[i] = moments->mean[i];
        projection->scale[i] = varies ? 1 / sqrt(variance) : 0;
        varying += varies;
    }
    for (size_t i = 0; i < N; i++)
        for (size_t j = 0; j < N; j++) {
            double scale = projection->scale[i] * projection->scale[j];
            moments->scatter[i][j] = scale > 0 ? moments->scatter[i][j] / count * scale : 0;
        }
    return varying;
}

ss_status ss_projection_fit(const double *rows, size_t count, ss_projection *projection,
                            ss_error *err)
{
    *projection = (ss_projection){0};
    ss_feature_moments moments = {0};
    for (size_t row = 0; row < count; row++) {
        double roots[N];
        for (size_t i = 0; i < N; i++)
            roots[i] = root(rows[row * N + i]);
        ss_feature_moments_add(&moments, roots, 1);
    }
    size_t varying = count > 0 ? standardise(&moments, projection) : 0;
    if (varying == 0)
        return SS_OK;
    double values[N], vectors[N * N];
    SS_TRY(ss_principal_components(&moments, (double)varying, values, vectors, err));
    for (size_t component = 0; component < 2 && values[component] > LEAST_VARIANCE; component++) {
        const double *vector = vectors + component * N;
        size_t largest = 0;
        for (size_t i = 1; i < N; i++)
            if (fabs(vector[i]) > fabs(vector[largest]))
                largest = i;
        for (size_t i = 0; i < N; i++)
            projection->loading[component][i] = vector[largest] < 0 ? -vector[i] : vector[i];
        projection->share[component] = values[component];
    }
    return SS_OK;
}

double ss_project(const ss_projection *projection, size_t component,
                  const double features[SS_FEATURE_COUNT])
{
    double sum = 0;
    for (size_t i = 0; i < N; i++)
        sum += projection->loading[component][i] * projection->scale[i] *
               (root(features[i]) - projection->mean[i]);
    return sum;
}
