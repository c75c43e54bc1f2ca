/* Symmetric, positive definite matrices whose entries lie near the diagonal. */
#ifndef SS_PLAN_BAND_H
#define SS_PLAN_BAND_H

#include <stddef.h>

enum { SS_BAND = 6 }; /* x and y of three control points */

/** Entry k of row i is the matrix's entry (i, i + k). Entries past the last column must be 0, and
 *  the matrix and its vectors need SS_BAND - 1 rows of zeros after their last. */
typedef double ss_band_row[SS_BAND];

/** Replaces the matrix by its factors L D L^T. */
static inline void ss_band_factor(ss_band_row *rows, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        double inverse = 1 / rows[i][0];
#pragma GCC unroll 6
        for (size_t k = 1; k < SS_BAND; k++) {
            double factor = rows[i][k] * inverse;
#pragma GCC unroll 6
            for (size_t m = k; m < SS_BAND; m++)
                rows[i + k][m - k] -= factor * rows[i][m];
            rows[i][k] = factor;
        }
        rows[i][0] = inverse;
    }
}

/** Multiplies `vector` by the inverse of a factored matrix. */
static inline void ss_band_solve(ss_band_row *rows, size_t count, double *vector)
{
    for (size_t i = 0; i < count; i++) {
        double value = vector[i];
#pragma GCC unroll 6
        for (size_t k = 1; k < SS_BAND; k++)
            vector[i + k] -= rows[i][k] * value;
    }
    for (size_t i = count; i-- > 0;) {
        double value = vector[i] * rows[i][0];
#pragma GCC unroll 6
        for (size_t k = SS_BAND - 1; k > 0; k--)
            value -= rows[i][k] * vector[i + k];
        vector[i] = value;
    }
}

#endif
