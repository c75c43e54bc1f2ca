/* The best clusters of sorted values are runs, and the best start of the last run never moves left
 * as values are added. So each row of the usual dynamic programme is filled by divide and conquer.
 */
#include "analyze/stats/kmeans.h"

#include "analyze/stats/order.h"

#include <assert.h>
#include <stdlib.h>

/* Sums over the distinct values before this one. */
typedef struct prefix {
    double count, sum;
} prefix;

/* The squared distances to the means add up to a constant less the sum over the clusters of
 * sum^2 / count, which is called the gain here. */
typedef struct programme {
    const prefix *before;     /* [distinct + 1] */
    const double *last_gains; /* the best for each number of values, with one cluster fewer */
    double *gains;
    uint32_t *starts; /* where the last cluster begins */
} programme;

static double run_gain(const prefix *before, size_t first, size_t end)
{
    double sum = before[end].sum - before[first].sum;
    return sum * sum / (before[end].count - before[first].count);
}

/* Solves for `low` to `high` values, given that the last cluster starts in [least, most]. */
static void fill(const programme *row, size_t low, size_t high, size_t least, size_t most)
{
    while (low <= high) {
        size_t end = low + (high - low) / 2, last = most < end ? most : end - 1, best = least;
        double best_gain = -1;
        for (size_t start = least; start <= last; start++) {
            double gain = row->last_gains[start] + run_gain(row->before, start, end);
            best = gain > best_gain ? start : best;
            best_gain = gain > best_gain ? gain : best_gain;
        }
        row->gains[end] = best_gain;
        row->starts[end] = (uint32_t)best;
        if (end > low)
            fill(row, low, end - 1, least, best);
        low = end + 1;
        least = best;
    }
}

/* Sets firsts[c] to the distinct value at which cluster c begins. False if memory ran out. */
static bool solve(const prefix *before, size_t distinct, size_t k, size_t *firsts)
{
    size_t width = distinct + 1;
    double *gains = calloc(2 * width, sizeof *gains);
    uint32_t *starts = calloc(k * width, sizeof *starts);
    bool solved = gains && starts;
    for (size_t end = 1; solved && end <= distinct; end++)
        gains[end] = run_gain(before, 0, end);
    for (size_t c = 1; solved && c < k; c++) {
        const programme row = {before, gains + (c - 1) % 2 * width, gains + c % 2 * width,
                               starts + c * width};
        fill(&row, c + 1 < k ? c + 1 : distinct, distinct, c, distinct - 1);
    }
    for (size_t c = k, end = distinct; solved && c-- > 0;)
        end = firsts[c] = starts[c * width + end];
    free(gains);
    free(starts);
    return solved;
}

/* Fills the prefix sums and returns the number of distinct values. Subtracting the median keeps the
 * sums precise. */
static size_t sum_up(const double *values, const uint32_t *order, size_t count, prefix *before)
{
    double median = values[order[count / 2]];
    prefix total = {0};
    size_t distinct = 0;
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || values[order[i]] != values[order[i - 1]])
            before[distinct++] = total;
        total.count += 1;
        total.sum += values[order[i]] - median;
    }
    before[distinct] = total;
    return distinct;
}

ss_status ss_kmeans_1d(const double *values, size_t count, size_t k, uint8_t *clusters,
                       ss_error *err)
{
    assert(k >= 1 && k <= UINT8_MAX);
    if (count == 0)
        return SS_OK;
    uint32_t *order = ss_order_rising(values, count);
    prefix *before = calloc(count + 1, sizeof *before);
    size_t firsts[UINT8_MAX] = {0};
    bool solved = order && before;
    if (solved) {
        size_t distinct = sum_up(values, order, count, before);
        k = k < distinct ? k : distinct;
        solved = solve(before, distinct, k, firsts);
    }
    for (size_t i = 0, c = 0; solved && i < count; i++) {
        c += c + 1 < k && i == (size_t)before[firsts[c + 1]].count;
        clusters[order[i]] = (uint8_t)c;
    }
    free(order);
    free(before);
    return solved ? SS_OK : ss_fail_memory(err);
}
