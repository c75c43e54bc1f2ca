/* A map of scenarios: their features, projected on two principal components. */
#ifndef SS_ANALYZE_STATS_PROJECTION_H
#define SS_ANALYZE_STATS_PROJECTION_H

#include "complexity/steerplex/features.h"

typedef struct ss_projection {
    double mean[SS_FEATURE_COUNT], scale[SS_FEATURE_COUNT];
    double loading[2][SS_FEATURE_COUNT]; /* of unit length; the largest entry is positive */
    double share[2];                     /* of the variance; 0 where nothing is left to vary */
} ss_projection;

/** Fits the components to `count` rows of features. It uses standardised square roots, since with
 *  raw counts one feature and a few extreme scenarios would dominate both components. */
ss_status ss_projection_fit(const double *rows, size_t count, ss_projection *projection,
                            ss_error *err);

/** A scenario's coordinate on component 0 or 1. */
double ss_project(const ss_projection *projection, size_t component,
                  const double features[SS_FEATURE_COUNT]);

#endif
