#include "io/trajectory/text/column_order.h"

#include <stdlib.h>

#define CLEAR_RATIO 3.0 /* how much longer the steps of the wrong reading must be */

/* What the rows look like if one key is the id and the other the frame. */
typedef struct reading {
    double step;    /* the mean, from one of a person's rows to the next; INFINITY with none */
    double spacing; /* the least difference between a person's frames */
} reading;

static int by_id_then_frame(const void *a, const void *b, void *id_key)
{
    const double *first = ((const ss_unlabelled_row *)a)->keys;
    const double *second = ((const ss_unlabelled_row *)b)->keys;
    int key = *(const int *)id_key;
    key = first[key] == second[key] ? 1 - key : key;
    return (first[key] > second[key]) - (first[key] < second[key]);
}

static reading read_with_id(ss_unlabelled_row *rows, size_t count, int id)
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
    return (reading){steps > 0 ? distance / steps : INFINITY, spacing};
}

/* A person moves little from one frame to the next, compared with the way to the next person. */
int ss_find_id_key(ss_unlabelled_row *rows, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (rows[i].keys[0] != floor(rows[i].keys[0]) || rows[i].keys[1] != floor(rows[i].keys[1]))
            return -1;
    reading id_first = read_with_id(rows, count, 0), frame_first = read_with_id(rows, count, 1);
    if (id_first.step * CLEAR_RATIO < frame_first.step)
        return 0;
    if (frame_first.step * CLEAR_RATIO < id_first.step)
        return 1;
    /* ETH and UCY keep every sixth or tenth frame, while nobody numbers people so. */
    bool skips_frames = frame_first.spacing >= 6 && id_first.spacing == 1;
    return skips_frames && frame_first.step < id_first.step ? 1 : -1;
}
