#include "analyze/sets/diverse.h"

#include "analyze/stats/statistics.h"

#include <math.h>
#include <stdlib.h>

/* For each row, `gaps` has the squared distance to the nearest pick, or this. */
#define UNAVAILABLE (-1.0)

static double squared_gap(const ss_clustered *rows, size_t a, size_t b)
{
    size_t width = rows->width;
    return ss_rows_distance_squared(rows->values + a * width, rows->values + b * width, width);
}

/* Returns the family's next row to pick, or rows->count if it has none left. */
static size_t next_of(const ss_clustered *rows, const double *gaps, size_t family, bool is_first)
{
    size_t best = rows->count, typical = rows->families.items[family].typical;
    double highest = -INFINITY;
    for (size_t row = 0; row < rows->count; row++) {
        if (rows->labels[row] != family || gaps[row] == UNAVAILABLE)
            continue;
        double merit = is_first ? -squared_gap(rows, row, typical) : gaps[row];
        if (merit > highest) {
            highest = merit;
            best = row;
        }
    }
    return best;
}

static void take(const ss_clustered *rows, size_t pick, double *gaps)
{
    gaps[pick] = UNAVAILABLE;
    for (size_t row = 0; row < rows->count; row++)
        if (gaps[row] > 0)
            gaps[row] = fmin(gaps[row], squared_gap(rows, row, pick));
}

ss_status ss_pick_diverse(const ss_clustered *rows, const bool *allowed, size_t most, size_t *picks,
                          size_t *pick_count, size_t *family_count, ss_error *err)
{
    double *gaps = calloc(rows->count + 1, sizeof *gaps);
    if (!gaps)
        return ss_fail_memory(err);
    size_t available = 0, in_family[SS_MAX_FAMILIES] = {0};
    *pick_count = *family_count = 0;
    for (size_t row = 0; row < rows->count; row++) {
        gaps[row] = allowed[row] ? INFINITY : UNAVAILABLE;
        available += allowed[row];
        *family_count += allowed[row] && in_family[rows->labels[row]]++ == 0;
    }
    for (size_t turn = 0; *pick_count < most && *pick_count < available; turn++) {
        size_t families = rows->families.count;
        size_t pick = next_of(rows, gaps, turn % families, turn < families);
        if (pick < rows->count) {
            picks[(*pick_count)++] = pick;
            take(rows, pick, gaps);
        }
    }
    free(gaps);
    return SS_OK;
}
