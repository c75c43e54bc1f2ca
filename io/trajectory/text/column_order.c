#include "io/trajectory/text/column_order.h"

#include <stdlib.h>

#define CLEAR_RATIO 3.0 /* how many times longer the steps must be with the wrong id */

/* Statistics of the rows when one key is taken as the id and the other as the frame. */
typedef struct step_stats {
    double step;    /* the mean distance between a person's successive rows, or INFINITY */
    double spacing; /* the least difference between a person's frames */
} step_stats;

static int by_id_then_frame(const void *a, const void *b, void *id_key)
{
    const double *first = ((const ss_unlabelled_row *)a)->keys;
    const double *second = ((const ss_unlabelled_row *)b)->keys;
    int key = *(const int *)id_key;
    key = first[key] == second[key] ? 1 - key : key;
    return (first[key] > second[key]) - (first[key] < second[key]);
}

static step_stats measure_steps(ss_unlabelled_row *rows, size_t count, int id)
{
    qsort_r(rows, count, sizeof *rows, by_id_then_frame, &id);
    double distance = 0, steps = 0, spacing = INFINITY;
    for (size_t i = 1; i < count; i++) {
        double frames = rows[i].keys[1 - id] - rows[i - 1].keys[1 - id];
        if (rows[i].keys[id] != rows[i - 1].keys[id] || frames == 0)
            continue;
        distance += ss_distance(rows[i].position, rows[i - 1].position);
        spacing = ss_min(spacing, frames);
        steps++;
    }
    return (step_stats){steps > 0 ? distance / steps : INFINITY, spacing};
}

/* A person's step between frames is much shorter than the distance to the next person. */
int ss_find_id_key(ss_unlabelled_row *rows, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (rows[i].keys[0] != floor(rows[i].keys[0]) || rows[i].keys[1] != floor(rows[i].keys[1]))
            return -1;
    step_stats id_first = measure_steps(rows, count, 0),
               frame_first = measure_steps(rows, count, 1);
    if (id_first.step * CLEAR_RATIO < frame_first.step)
        return 0;
    if (frame_first.step * CLEAR_RATIO < id_first.step)
        return 1;
    /* ETH and UCY keep every sixth or tenth frame, whereas ids rise in steps of 1. */
    bool skips_frames = frame_first.spacing >= 6 && id_first.spacing == 1;
    return skips_frames && frame_first.step < id_first.step ? 1 : -1;
}
