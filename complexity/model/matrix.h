/* The model's matrix product. A BLAS orders its sums to suit the processor. This code adds the
 * terms from first to last, so the result has the same bits on every processor. */
#ifndef SS_COMPLEXITY_MODEL_MATRIX_H
#define SS_COMPLEXITY_MODEL_MATRIX_H

#include <stddef.h>

/** A matrix, or a transposed one: cell (r, c) is values[r * row_step + c * column_step]. */
typedef struct ss_matrix {
    const float *values;
    size_t rows, columns, row_step, column_step;
} ss_matrix;

/** Adds a times b to `sums`. Both b and `sums` are packed rows of `width` numbers; it is fastest
 *  when that is a multiple of 16. */
void ss_matrix_add_product(const ss_matrix *a, const float *b, size_t width, float *sums);

#endif
