#include "complexity/steerplex/weights.h"

#include <gsl/gsl_eigen.h>
#include <gsl/gsl_errno.h>

enum { N = SS_FEATURE_COUNT };

ss_weights ss_weights_paper(void)
{
    return (ss_weights){.weight = {0.9, 1, 1, 1, 0.4, 0.9, 0.8, 1},
                        .eigenvalue = {0.9631, 0.0246, 0.0095, 0.0020, 0.0004, 0.0003, 0.0001, 0}};
}

/* Welford's update, which stays accurate when the mean is far larger than the spread. */
void ss_feature_moments_add(ss_feature_moments *moments, const double *rows, size_t count)
{
    for (const double *row = rows; count > 0; count--, row += N) {
        double before[N];
        moments->count++;
        for (size_t i = 0; i < N; i++) {
            before[i] = row[i] - moments->mean[i];
            moments->mean[i] += before[i] / (double)moments->count;
        }
        for (size_t i = 0; i < N; i++)
            for (size_t j = 0; j <= i; j++) {
                moments->scatter[i][j] += before[i] * (row[j] - moments->mean[j]);
                moments->scatter[j][i] = moments->scatter[i][j];
            }
    }
}

ss_status ss_principal_components(const ss_feature_moments *moments, double total, double values[N],
                                  double vectors[N * N], ss_error *err)
{
    double scaled[N * N];
    for (size_t i = 0; i < N; i++)
        for (size_t j = 0; j < N; j++)
            scaled[i * N + j] = moments->scatter[i][j] / total;
    gsl_matrix_view matrix = gsl_matrix_view_array(scaled, N, N);
    gsl_matrix_view columns = gsl_matrix_view_array(vectors, N, N);
    gsl_vector_view spectrum = gsl_vector_view_array(values, N);
    /* Allocating could call GSL's error handler, which is the host's, and by default aborts. */
    double scratch[4][N];
    gsl_eigen_symmv_workspace workspace = {N, scratch[0], scratch[1], scratch[2], scratch[3]};
    int code = gsl_eigen_symmv(&matrix.matrix, &spectrum.vector, &columns.matrix, &workspace);
    if (code != GSL_SUCCESS)
        return ss_fail(err, SS_EINPUT, "cannot fit weights: %s", gsl_strerror(code));
    gsl_eigen_symmv_sort(&spectrum.vector, &columns.matrix, GSL_EIGEN_SORT_VAL_DESC);
    gsl_matrix_transpose(&columns.matrix);
    for (size_t i = 0; i < N; i++)
        values[i] = ss_max(values[i], 0); /* rounding can make a zero negative */
    return SS_OK;
}

ss_status ss_weights_from_moments(const ss_feature_moments *moments, ss_weights *weights,
                                  ss_error *err)
{
    const double rounding = 1e-18; /* of variance, relative to the mean's square */
    *weights = ss_weights_paper();
    double total = 0;
    size_t varying = 0;
    for (size_t i = 0; i < N; i++) {
        total += moments->scatter[i][i];
        varying += moments->scatter[i][i] >
                   rounding * (double)moments->count * (1 + moments->mean[i] * moments->mean[i]);
    }
    if (!isfinite(total))
        return ss_fail(err, SS_EINPUT, "cannot fit weights: a feature is not a finite number");
    if (varying == 0)
        return SS_OK;
    double vectors[N * N];
    SS_TRY(ss_principal_components(moments, total, weights->eigenvalue, vectors, err));
    weights->fitted = moments->count >= SS_WEIGHT_MIN_ROWS && varying >= 2;
    if (weights->fitted)
        ss_weights_from_components(weights->eigenvalue, vectors, weights->weight);
    return SS_OK;
}

ss_status ss_weights_fit(const double *rows, size_t count, ss_weights *weights, ss_error *err)
{
    ss_feature_moments moments = {0};
    ss_feature_moments_add(&moments, rows, count);
    return ss_weights_from_moments(&moments, weights, err);
}

double ss_feature_influence(const double eigenvalues[SS_WEIGHT_COMPONENTS], const double *vectors,
                            double influence[SS_FEATURE_COUNT])
{
    double total = 0;
    for (size_t j = 0; j < N; j++) {
        influence[j] = 0;
        for (size_t i = 0; i < SS_WEIGHT_COMPONENTS; i++)
            influence[j] += eigenvalues[i] * fabs(vectors[i * N + j]);
        total += influence[j];
    }
    return total;
}

void ss_weights_from_components(const double eigenvalues[SS_WEIGHT_COMPONENTS],
                                const double *vectors, double weight[SS_FEATURE_COUNT])
{
    double influence[N], total = ss_feature_influence(eigenvalues, vectors, influence);
    for (size_t j = 0; j < N; j++)
        weight[j] = 1 - influence[j] / total;
}

double ss_complexity_score(const ss_weights *weights, const double features[SS_FEATURE_COUNT])
{
    double score = 0;
    for (size_t i = 0; i < N; i++)
        score += weights->weight[i] * features[i];
    return score;
}
