/* Reads a whole trajectory file, and groups its rows into one track for each person of each run. */
#include "core/base/array.h"
#include "core/motion/track_matching.h"
#include "io/trajectory/survey.h"

#include <stdlib.h>
#include <string.h>

/* A run whose rows are being read. */
typedef struct open_run {
    ss_trajectory trajectory;
    ss_key_table places; /* from an id to its track */
} open_run;

typedef struct gathering {
    ss_rows *rows;
    open_run *runs; /* by ss_row.run; some may be empty */
    size_t run_count, run_capacity, people;
    ss_survey survey;
} gathering;

static void discard_runs(gathering *g)
{
    for (size_t i = 0; i < g->run_count; i++) {
        ss_trajectory_free(&g->runs[i].trajectory);
        free(g->runs[i].places.entries);
    }
    g->run_count = g->people = 0;
}

static ss_status find_track(gathering *g, const ss_row *row, ss_track **track, ss_error *err)
{
    if (!SS_RESERVE(g->runs, g->run_capacity, (size_t)row->run + 1))
        return ss_fail_memory(err);
    while (g->run_count <= row->run)
        g->runs[g->run_count++] = (open_run){0};
    open_run *run = &g->runs[row->run];
    const ss_key_entry *known = ss_key_find(&run->places, (uint64_t)row->id);
    if (known) {
        *track = &run->trajectory.tracks[known->place];
        return SS_OK;
    }
    SS_TRY(ss_rows_check_people(g->rows, ++g->people, err));
    SS_TRY(ss_trajectory_add_track(&run->trajectory, row->id, err));
    ss_key_entry *added = ss_key_add(&run->places, (uint64_t)row->id);
    if (!added)
        return ss_fail_memory(err);
    added->place = run->trajectory.count - 1;
    *track = &run->trajectory.tracks[added->place];
    (*track)->radius = row->radius;
    return SS_OK;
}

/* A track keeps no levels until one differs from the default. */
static bool add_level(ss_track *track, ss_level level)
{
    bool is_first = !track->levels;
    if (is_first && level.height == 0 && level.floor == 0)
        return true;
    if (!SS_RESERVE(track->levels, track->level_capacity, track->count + 1) || !track->levels)
        return false;
    if (is_first)
        memset(track->levels, 0, track->count * sizeof *track->levels);
    track->levels[track->count] = level;
    return true;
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
    return add_level(track, row->level) ? ss_track_add(track, row->sample, err)
                                        : ss_fail_memory(err);
}

static ss_status add_rows(gathering *g, ss_error *err)
{
    for (size_t count = 1;; count++) {
        ss_row row;
        ss_track *track = NULL;
        bool found = false;
        SS_TRY(ss_rows_next(g->rows, &row, &found, err));
        if (!found)
            return SS_OK;
        if (count > SS_MAX_SAMPLES)
            return ss_fail_rows(g->rows, err, "more than the limit of %d rows", SS_MAX_SAMPLES);
        SS_TRY(find_track(g, &row, &track, err));
        SS_TRY(add_row(g->rows, track, &row, err));
    }
}

typedef struct full_sample {
    ss_sample sample;
    ss_sample_aim aim;
    ss_level level;
} full_sample;

/* Compares ss_sample or full_sample values, which both begin with an ss_sample. */
static int earlier_first(const void *a, const void *b)
{
    double first = ((const ss_sample *)a)->time, second = ((const ss_sample *)b)->time;
    return (first > second) - (first < second);
}

static bool sort_track(ss_track *track)
{
    if (!track->aims && !track->levels) {
        qsort(track->samples, track->count, sizeof *track->samples, earlier_first);
        return true;
    }
    full_sample *all = calloc(track->count, sizeof *all);
    if (!all)
        return false;
    for (size_t i = 0; i < track->count; i++)
        all[i] = (full_sample){track->samples[i], track->aims ? track->aims[i] : all[i].aim,
                               ss_track_level(track, i)};
    qsort(all, track->count, sizeof *all, earlier_first);
    for (size_t i = 0; i < track->count; i++) {
        track->samples[i] = all[i].sample;
        if (track->aims)
            track->aims[i] = all[i].aim;
        if (track->levels)
            track->levels[i] = all[i].level;
    }
    free(all);
    return true;
}

/* Samples have no line numbers, so read the file again up to the second of the duplicate rows. */
static ss_status report_duplicate(ss_rows *rows, ss_row duplicate, ss_error *err)
{
    ss_rows_rewind(rows);
    bool found = true;
    for (int seen = 0; found && seen < 2;) {
        ss_row row;
        SS_TRY(ss_rows_next(rows, &row, &found, err));
        seen += found && row.run == duplicate.run && row.id == duplicate.id &&
                ss_same_time(row.sample.time, duplicate.sample.time);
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

static ss_status finish_track(ss_rows *rows, uint32_t run, ss_track *track, ss_error *err)
{
    if (first_out_of_order(track)) {
        if (!sort_track(track))
            return ss_fail_memory(err);
        const ss_sample *duplicate = first_out_of_order(track);
        if (duplicate)
            return report_duplicate(
                rows, (ss_row){.id = track->id, .sample = *duplicate, .run = run}, err);
    }
    if (rows->tells_arrival)
        track->ending = track->samples[track->count - 1].time < rows->last_time
                            ? SS_ENDING_ARRIVED
                            : SS_ENDING_UNFINISHED;
    const char *name = ss_labels_text(&rows->labels.ids, track->id);
    return !name || (track->name = strdup(name)) ? SS_OK : ss_fail_memory(err);
}

static int lower_id_first(const void *a, const void *b)
{
    int64_t first = ((const ss_track *)a)->id, second = ((const ss_track *)b)->id;
    return (first > second) - (first < second);
}

static void visit_steps(gathering *g, void (*visit)(ss_survey *, ss_sample, const ss_row *))
{
    for (uint32_t run = 0; run < g->run_count; run++)
        for (size_t i = 0; i < g->runs[run].trajectory.count; i++) {
            const ss_track *track = &g->runs[run].trajectory.tracks[i];
            ss_row row = {.id = track->id, .radius = track->radius, .run = run};
            for (size_t k = 1; k < track->count; k++) {
                row.sample = track->samples[k];
                row.level = ss_track_level(track, k);
                visit(&g->survey, track->samples[k - 1], &row);
            }
        }
}

static ss_status refuse_empty(const ss_rows *rows, ss_error *err)
{
    const ss_labels *runs = &rows->labels.runs;
    const char *wanted = rows->options->run;
    if (wanted && runs->count == 0)
        return ss_fail(err, SS_EINPUT, "%s: no column names runs, so --run cannot choose one",
                       rows->path);
    if (wanted && !ss_labels_find(runs, wanted))
        return ss_fail(err, SS_EINPUT, "%s: no run is named '%s'; the first is '%s'", rows->path,
                       wanted, runs->items[0].text);
    return ss_fail(err, SS_EINPUT, "%s: the file holds no positions%s", rows->path,
                   rows->not_walking.count ? " of people on foot"
                   : rows->unplaced.count  ? ": x or y is missing in every row"
                                           : "");
}

/* Moves a run to the list. It gets its name only if the list will have others. */
static ss_status hand_over(gathering *g, size_t run, ss_recorded_runs *runs, ss_error *err)
{
    const ss_rows *rows = g->rows;
    ss_trajectory *trajectory = &runs->items[runs->count++];
    *trajectory = g->runs[run].trajectory;
    g->runs[run].trajectory = (ss_trajectory){0};
    trajectory->map = rows->map ? ss_map_share(rows->map) : NULL;
    for (size_t i = 0; i < trajectory->count; i++)
        trajectory->tracks[i].longest_gap = g->survey.longest_gap;
    if (trajectory->count < g->people &&
        !(trajectory->run = strdup(rows->labels.runs.items[run].text)))
        return ss_fail_memory(err);
    ss_status status =
        rows->options->scenario ? ss_match_tracks(rows->options->scenario, trajectory, err) : SS_OK;
    if (status != SS_OK)
        ss_error_prefix(err, "%s", ss_title_of_run(rows->path, trajectory->run).text);
    return status;
}

static ss_status gather(gathering *g, ss_recorded_runs *runs, ss_error *err)
{
    do {
        discard_runs(g);
        SS_TRY(add_rows(g, err));
    } while (ss_rows_restart(g->rows));
    if (g->people == 0)
        return refuse_empty(g->rows, err);
    for (uint32_t run = 0; run < g->run_count; run++) {
        ss_trajectory *trajectory = &g->runs[run].trajectory;
        if (trajectory->count > 1)
            qsort(trajectory->tracks, trajectory->count, sizeof(ss_track), lower_id_first);
        for (size_t i = 0; i < trajectory->count; i++)
            SS_TRY(finish_track(g->rows, run, &trajectory->tracks[i], err));
    }
    visit_steps(g, ss_survey_add);
    ss_survey_settle(&g->survey, g->rows);
    visit_steps(g, ss_survey_judge);
    ss_survey_report(&g->survey, g->rows, g->people);
    if (!(runs->items = calloc(g->run_count + 1, sizeof *runs->items)))
        return ss_fail_memory(err);
    for (size_t run = 0; run < g->run_count; run++)
        if (g->runs[run].trajectory.count > 0)
            SS_TRY(hand_over(g, run, runs, err));
    return SS_OK;
}

ss_status ss_rows_gather(ss_rows *rows, ss_recorded_runs *runs, ss_error *err)
{
    gathering g = {.rows = rows};
    ss_status status = gather(&g, runs, err);
    discard_runs(&g);
    free(g.runs);
    return status;
}

ss_status ss_recorded_runs_read(const char *path, const ss_trajectory_options *options,
                                ss_recorded_runs *runs, ss_error *err)
{
    *runs = (ss_recorded_runs){0};
    ss_rows rows;
    ss_status status = ss_rows_open(&rows, path, options, err);
    if (status == SS_OK)
        status = ss_rows_gather(&rows, runs, err);
    ss_rows_close(&rows);
    if (status != SS_OK)
        ss_recorded_runs_free(runs);
    return status;
}

void ss_recorded_runs_free(ss_recorded_runs *runs)
{
    for (size_t i = 0; i < runs->count; i++)
        ss_trajectory_free(&runs->items[i]);
    free(runs->items);
    *runs = (ss_recorded_runs){0};
}

ss_status ss_trajectory_read(const char *path, const ss_trajectory_options *options,
                             ss_trajectory *trajectory, ss_error *err)
{
    *trajectory = (ss_trajectory){0};
    ss_recorded_runs runs;
    SS_TRY(ss_recorded_runs_read(path, options, &runs, err));
    ss_status status = SS_OK;
    if (runs.count == 1)
        *trajectory = runs.items[--runs.count];
    else if (runs.count > 1)
        status =
            ss_fail(err, SS_EINPUT,
                    "%s holds %zu runs where one is needed; choose it, such as with --run '%s'",
                    path, runs.count, runs.items[0].run);
    ss_recorded_runs_free(&runs);
    return status;
}

ss_run_title ss_title_of_run(const char *path, const char *run)
{
    ss_run_title title;
    snprintf(title.text, sizeof title.text, "%s%s%s", path, run ? ", run " : "", run ? run : "");
    return title;
}
