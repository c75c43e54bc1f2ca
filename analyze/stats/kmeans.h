/* Optimal k-means in one dimension. */
#ifndef SS_ANALYZE_STATS_KMEANS_H
#define SS_ANALYZE_STATS_KMEANS_H

#include "core/base/error.h"

enum { SS_CLUSTER_COUNT = 6 };

/** Divides finite values into at most k (1 to 255) clusters with the least sum of squared distances
 *  to their means. Sets clusters[i] for values[i], numbered from 0 for the lowest. Equal values
 *  share a cluster, so there may be fewer than k. Uses dynamic programming: O(k n log n) time, and
 *  about 36 + 4 k bytes for each value. */
ss_status ss_kmeans_1d(const double *values, size_t count, size_t k, uint8_t *clusters,
                       ss_error *err);

#endif
