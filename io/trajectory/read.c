/* Reads a whole trajectory file, and groups its rows into one track for each person. */
#include "core/base/array.h"
#include "core/base/key_table.h"
#include "core/motion/track_matching.h"
#include "io/trajectory/format.h"

#include <stdlib.h>

#define MAX_MEAN_SPEED 15.0 /* m/s on average: beyond it, a unit or frame rate is likely wrong */

static ss_status find_track(const ss_rows *rows, ss_key_table *places, ss_trajectory *trajectory,
                            const ss_row *row, ss_track **track, ss_error *err)
{
    const ss_key_entry *known = ss_key_find(places, (uint64_t)row->id);
    if (known) {
        *track = &trajectory->tracks[known->place];
        return SS_OK;
    }
    SS_TRY(ss_rows_check_people(rows, trajectory->count + 1, err));
    SS_TRY(ss_trajectory_add_track(trajectory, row->id, err));
    ss_key_entry *added = ss_key_add(places, (uint64_t)row->id);
    if (!added)
        return ss_fail_memory(err);
    added->place = trajectory->count - 1;
    *track = &trajectory->tracks[added->place];
    (*track)->radius = row->radius;
    return SS_OK;
}

static ss_status add_row(const ss_rows *rows, ss_track *track, const ss_row *row, ss_error *err)
{
    if (track->count && ss_same_time(track->samples[track->count - 1].time, row->sample.time))
        return ss_rows_fail_duplicate(rows, row, err);
    if (rows->has_intents) {
        if (!SS_RESERVE(track->aims, track->aim_capacity, track->count + 1))
            return ss_fail_memory(err);
        track->aims[track->count] = row->intent;
    }
    return ss_track_add(track, row->sample, err);
}

static ss_status add_rows(ss_rows *rows, ss_key_table *places, ss_trajectory *trajectory,
                          ss_error *err)
{
    for (size_t count = 1;; count++) {
        ss_row row;
        ss_track *track = NULL;
        bool found = false;
        SS_TRY(ss_rows_next(rows, &row, &found, err));
        if (!found)
            return SS_OK;
        if (count > SS_MAX_SAMPLES)
            return ss_fail_rows(rows, err, "more than the limit of %d rows", SS_MAX_SAMPLES);
        SS_TRY(find_track(rows, places, trajectory, &row, &track, err));
        SS_TRY(add_row(rows, track, &row, err));
    }
}

typedef struct full_sample {
    ss_sample sample;
    ss_sample_aim intent;
} full_sample;

/* Compares ss_sample or full_sample values, which both begin with an ss_sample. */
static int earlier_first(const void *a, const void *b)
{
    double first = ((const ss_sample *)a)->time, second = ((const ss_sample *)b)->time;
    return (first > second) - (first < second);
}

static bool sort_track(ss_track *track)
{
    if (!track->aims) {
        qsort(track->samples, track->count, sizeof *track->samples, earlier_first);
        return true;
    }
    full_sample *all = calloc(track->count, sizeof *all);
    if (!all)
        return false;
    for (size_t i = 0; i < track->count; i++)
        all[i] = (full_sample){track->samples[i], track->aims[i]};
    qsort(all, track->count, sizeof *all, earlier_first);
    for (size_t i = 0; i < track->count; i++) {
        track->samples[i] = all[i].sample;
        track->aims[i] = all[i].intent;
    }
    free(all);
    return true;
}

/* Samples have no line numbers, so read the file again up to the second of the duplicate rows. */
static ss_status report_duplicate(ss_rows *rows, ss_row duplicate, ss_error *err)
{
    rows->format->rewind(rows);
    bool found = true;
    for (int seen = 0; found && seen < 2;) {
        ss_row row;
        SS_TRY(ss_rows_next(rows, &row, &found, err));
        seen +=
            found && row.id == duplicate.id && ss_same_time(row.sample.time, duplicate.sample.time);
    }
    return ss_rows_fail_duplicate(rows, &duplicate, err);
}

/* The first sample that is not later than the one before it, or NULL. */
static const ss_sample *first_out_of_order(const ss_track *track)
{
    for (const ss_sample *at = track->samples + 1; at < track->samples + track->count; at++)
        if (at->time < at[-1].time || ss_same_time(at->time, at[-1].time))
            return at;
    return NULL;
}

static ss_status finish_track(ss_rows *rows, ss_track *track, ss_error *err)
{
    if (first_out_of_order(track)) {
        if (!sort_track(track))
            return ss_fail_memory(err);
        const ss_sample *duplicate = first_out_of_order(track);
        if (duplicate)
            return report_duplicate(rows, (ss_row){.id = track->id, .sample = *duplicate}, err);
    }
    if (rows->tells_arrival)
        track->ending = track->samples[track->count - 1].time < rows->last_time
                            ? SS_ENDING_ARRIVED
                            : SS_ENDING_UNFINISHED;
    return SS_OK;
}

static int lower_id_first(const void *a, const void *b)
{
    int64_t first = ((const ss_track *)a)->id, second = ((const ss_track *)b)->id;
    return (first > second) - (first < second);
}

static void warn_if_implausible(const ss_rows *rows, const ss_trajectory *trajectory)
{
    double distance = 0, duration = 0;
    for (const ss_track *t = trajectory->tracks; t < trajectory->tracks + trajectory->count; t++) {
        for (size_t i = 1; i < t->count; i++)
            distance += ss_distance(t->samples[i - 1].position, t->samples[i].position);
        duration += t->samples[t->count - 1].time - t->samples[0].time;
    }
    if (distance > MAX_MEAN_SPEED * duration)
        ss_warn(rows->options->observer,
                "%s: people move at %.3g m/s on average; check --unit, --fps and --columns",
                rows->path, distance / duration);
    else if (duration == 0 && trajectory->count > 1 && !rows->options->scenario)
        ss_warn(rows->options->observer, "%s: nobody has more than one row; check the id column",
                rows->path);
}

ss_status ss_rows_gather(ss_rows *rows, ss_trajectory *trajectory, ss_error *err)
{
    ss_key_table places = {0};
    ss_status status = add_rows(rows, &places, trajectory, err);
    free(places.entries);
    SS_TRY(status);
    if (trajectory->count == 0)
        return ss_fail(err, SS_EINPUT, "%s: the file holds no positions", rows->path);
    qsort(trajectory->tracks, trajectory->count, sizeof *trajectory->tracks, lower_id_first);
    for (size_t i = 0; i < trajectory->count; i++)
        SS_TRY(finish_track(rows, &trajectory->tracks[i], err));
    trajectory->map = rows->map ? ss_map_share(rows->map) : NULL;
    warn_if_implausible(rows, trajectory);
    if (rows->options->scenario)
        status = ss_match_tracks(rows->options->scenario, trajectory, err);
    if (status != SS_OK)
        ss_error_prefix(err, "%s", rows->path);
    return status;
}

ss_status ss_trajectory_read(const char *path, const ss_trajectory_options *options,
                             ss_trajectory *trajectory, ss_error *err)
{
    *trajectory = (ss_trajectory){0};
    ss_rows rows;
    ss_status status = ss_rows_open(&rows, path, options, err);
    if (status == SS_OK)
        status = ss_rows_gather(&rows, trajectory, err);
    ss_rows_close(&rows);
    if (status != SS_OK)
        ss_trajectory_free(trajectory);
    return status;
}
