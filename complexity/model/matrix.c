#include "complexity/model/matrix.h"

#define INLINE static inline __attribute__((always_inline))

enum { LANES = 8, TILE_ROWS = 4 };

typedef float lanes __attribute__((vector_size(LANES * sizeof(float)), aligned(4), may_alias));

/* Keeps a tile of `rows` by `vectors` sums in registers. Both must be compile-time constants. */
INLINE void add_tile(const ss_matrix *a, size_t first, size_t rows, size_t vectors, const float *b,
                     size_t width, float *sums)
{
    lanes tile[TILE_ROWS][2];
#pragma GCC unroll 8
    for (size_t i = 0; i < rows * vectors; i++)
        tile[i / vectors][i % vectors] = ((lanes *)(sums + i / vectors * width))[i % vectors];
    const float *cell = a->values + first * a->row_step;
    for (size_t k = 0; k < a->columns; k++) {
#pragma GCC unroll 8
        for (size_t i = 0; i < rows * vectors; i++)
            tile[i / vectors][i % vectors] += cell[i / vectors * a->row_step + k * a->column_step] *
                                              ((const lanes *)(b + k * width))[i % vectors];
    }
#pragma GCC unroll 8
    for (size_t i = 0; i < rows * vectors; i++)
        ((lanes *)(sums + i / vectors * width))[i % vectors] = tile[i / vectors][i % vectors];
}

INLINE void add_rows(const ss_matrix *a, size_t first, size_t rows, size_t vectors, const float *b,
                     size_t width, float *sums)
{
    size_t column = 0;
    for (; column + vectors * LANES <= width; column += vectors * LANES)
        add_tile(a, first, rows, vectors, b + column, width, sums + first * width + column);
    for (; column < width; column++)
        for (size_t row = first; row < first + rows; row++) {
            float sum = sums[row * width + column];
            for (size_t k = 0; k < a->columns; k++)
                sum += a->values[row * a->row_step + k * a->column_step] * b[k * width + column];
            sums[row * width + column] = sum;
        }
}

INLINE void add_product(const ss_matrix *a, size_t vectors, const float *b, size_t width,
                        float *sums)
{
    size_t row = 0;
    for (; row + TILE_ROWS <= a->rows; row += TILE_ROWS)
        add_rows(a, row, TILE_ROWS, vectors, b, width, sums);
    if (row + 2 <= a->rows)
        add_rows(a, row, 2, vectors, b, width, sums);
    if (a->rows % 2)
        add_rows(a, a->rows - 1, 1, vectors, b, width, sums);
}

#ifdef HAVE_X86_KERNELS
__attribute__((target("avx2"))) static void add_product_avx2(const ss_matrix *a, const float *b,
                                                             size_t width, float *sums)
{
    add_product(a, 2, b, width, sums);
}
#endif

void ss_matrix_add_product(const ss_matrix *a, const float *b, size_t width, float *sums)
{
    const ss_matrix own = *a; /* a copy, so that stores to `sums` cannot alias it */
#ifdef HAVE_X86_KERNELS
    if (__builtin_cpu_supports("avx2")) {
        add_product_avx2(&own, b, width, sums);
        return;
    }
#endif
    add_product(&own, 1, b, width, sums);
}
