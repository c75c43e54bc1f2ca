/* The weights that turn features into one complexity score. */
#ifndef SS_COMPLEXITY_STEERPLEX_WEIGHTS_H
#define SS_COMPLEXITY_STEERPLEX_WEIGHTS_H

#include "complexity/steerplex/features.h"

#define SS_WEIGHT_COMPONENTS 6 /* the principal components that count */
#define SS_WEIGHT_MIN_ROWS 50  /* fewer scenarios are not enough for a fit */

typedef struct ss_weights {
    double weight[SS_FEATURE_COUNT];
    double eigenvalue[SS_FEATURE_COUNT]; /* in decreasing order, with sum 1 */
    bool fitted;                         /* false: the weights are the paper's */
} ss_weights;

/** The published weights and eigenvalues. */
ss_weights ss_weights_paper(void);

/** Running sums of feature rows, so that a fit needs no memory for them. Starts as {0}. */
typedef struct ss_feature_moments {
    uint64_t count;
    double mean[SS_FEATURE_COUNT];
    double scatter[SS_FEATURE_COUNT][SS_FEATURE_COUNT]; /* covariance times (count - 1) */
} ss_feature_moments;

/** Adds `count` rows of 8 features. The bits depend on the rows' order, not on their batching. */
void ss_feature_moments_add(ss_feature_moments *moments, const double *rows, size_t count);

/** Fills `values` with the eigenvalues (decreasing, with sum 1) and `vectors` with a row for each.
 *  `total` is the trace of the scatter matrix, and must be above 0. */
ss_status ss_principal_components(const ss_feature_moments *moments, double total,
                                  double values[SS_FEATURE_COUNT],
                                  double vectors[SS_FEATURE_COUNT * SS_FEATURE_COUNT],
                                  ss_error *err);

/** Fits the weights by PCA of the raw features' covariance. With too few rows, or fewer than two
 *  features that vary, the weights are the paper's. So are the eigenvalues if none varies. */
ss_status ss_weights_from_moments(const ss_feature_moments *moments, ss_weights *weights,
                                  ss_error *err);

/** The same from a matrix of `count` rows of 8 features. */
ss_status ss_weights_fit(const double *rows, size_t count, ss_weights *weights, ss_error *err);

/** Sums each feature's absolute loadings, weighted by the eigenvalues. Returns the total. */
double ss_feature_influence(const double eigenvalues[SS_WEIGHT_COMPONENTS], const double *vectors,
                            double influence[SS_FEATURE_COUNT]);

/** Sets each weight to 1 minus the feature's share of the influence. `vectors` holds a row of 8 for
 *  each component, the largest first. */
void ss_weights_from_components(const double eigenvalues[SS_WEIGHT_COMPONENTS],
                                const double *vectors, double weight[SS_FEATURE_COUNT]);

/** The weighted sum of the features. */
double ss_complexity_score(const ss_weights *weights, const double features[SS_FEATURE_COUNT]);

#endif
