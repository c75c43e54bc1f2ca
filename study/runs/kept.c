#include "study/runs/kept.h"

#include "core/base/limits.h"
#include "io/study/rows/packed.h"

#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A sample is three whole numbers: its time, x and y. What is stored is their second difference
 * along a track, which is near 0 for smooth motion and so compresses well. */
enum { COORDINATES = 3 };
static const double counts_per_unit[COORDINATES] = {1e6, 1e5, 1e5}; /* in a second, in a metre */

typedef enum kept_field { ROW, FIRST_TRACK, OFFSET, END, TIME, POSITION, FIELDS } kept_field;

static const ss_dataset fields[FIELDS] = {
    [ROW] = {.name = "runs/row", .type = SS_INT64},
    [FIRST_TRACK] = {.name = "runs/track_offset", .type = SS_INT64},
    [OFFSET] = {.name = "runs/sample_offset", .type = SS_INT64},
    [END] = {"runs/end", SS_REAL, 2, "m"},
    [TIME] = {"runs/time_change", SS_INT64, 0, "1e-6 s"},
    [POSITION] = {"runs/position_change", SS_INT64, 2, "1e-5 m"}};

typedef struct kept_group {
    ss_study *study;
    const char *category, *owner;
} kept_group;

static ss_name path_of(const char *owner, kept_field field)
{
    if (!strchr(owner, '/'))
        return ss_result_name(owner, fields[field].name);
    ss_name path;
    snprintf(path.text, sizeof path.text, "%s/%s", owner, fields[field].name);
    return path;
}

static ss_dataset dataset_named(kept_field field, const ss_name *name)
{
    ss_dataset dataset = fields[field];
    dataset.name = name->text;
    return dataset;
}

static ss_status append(kept_group group, kept_field field, size_t rows, const void *values,
                        ss_error *err)
{
    const ss_name name = path_of(group.owner, field);
    return ss_study_append(group.study, group.category, dataset_named(field, &name), rows, values,
                           err);
}

static ss_status read_rows(kept_group group, kept_field field, size_t first, size_t rows,
                           void *values, ss_error *err)
{
    const ss_name name = path_of(group.owner, field);
    return ss_study_read(group.study, group.category, dataset_named(field, &name), first, rows,
                         values, err);
}

/* 0 if the dataset is missing. */
static size_t row_count(kept_group group, kept_field field)
{
    const ss_name name = path_of(group.owner, field);
    size_t rows = 0;
    ss_study_describe(group.study, group.category, name.text, &(ss_dataset){0}, &rows, NULL);
    return rows;
}

bool ss_is_kept_runs_group(const char *path)
{
    return fnmatch("results/*/runs", path, FNM_PATHNAME) == 0 ||
           fnmatch("robots/*/*/runs", path, FNM_PATHNAME) == 0;
}

static bool has_runs(ss_study *study, const char *category, const char *owner)
{
    return ss_study_has(study, category, path_of(owner, ROW).text);
}

/* The stored name and the group of the robot at that place among those whose runs are kept. */
static const char *robot_at(ss_study *study, const char *category, size_t place, ss_name *group)
{
    const char *protocol, *robot;
    for (size_t i = 0; (protocol = ss_study_member(study, category, "robots", i)); i++) {
        ss_name parent;
        snprintf(parent.text, sizeof parent.text, "robots/%s", protocol);
        for (size_t k = 0; (robot = ss_study_member(study, category, parent.text, k)); k++) {
            snprintf(group->text, sizeof group->text, "robots/%s/%s", protocol, robot);
            if (has_runs(study, category, group->text) && place-- == 0)
                return robot;
        }
    }
    return NULL;
}

bool ss_kept_robot_at(ss_study *study, const char *category, size_t place, ss_kept_robot *robot)
{
    const char *name = robot_at(study, category, place, &robot->group);
    if (!name)
        return false;
    size_t number = 1 + ss_study_has_results(study, category, name);
    for (size_t i = 0; i < place; i++)
        number += strcmp(robot_at(study, category, i, &(ss_name){""}), name) == 0;
    snprintf(robot->name.text, sizeof robot->name.text, number > 1 ? "%s@%zu" : "%s", name, number);
    return true;
}

bool ss_kept_robot_find(ss_study *study, const char *category, const char *name,
                        ss_kept_robot *robot)
{
    if (ss_study_has_results(study, category, name))
        return false;
    for (size_t i = 0; ss_kept_robot_at(study, category, i, robot); i++)
        if (strcmp(robot->name.text, name) == 0)
            return true;
    return false;
}

ss_name ss_kept_robot_dataset(const ss_kept_robot *robot, const char *measure)
{
    ss_name path;
    snprintf(path.text, sizeof path.text, "%.*s/%.40s", (int)sizeof path.text - 42,
             robot->group.text, measure);
    return path;
}

/* The group may point into *robot. */
static kept_group group_of(ss_study *study, const char *category, const char *name,
                           ss_kept_robot *robot)
{
    bool is_robot = !strchr(name, '/') && ss_kept_robot_find(study, category, name, robot);
    return (kept_group){study, category, is_robot ? robot->group.text : name};
}

bool ss_has_kept_runs(ss_study *study, const char *category, const char *algorithm)
{
    ss_kept_robot robot;
    return has_runs(study, category, group_of(study, category, algorithm, &robot).owner);
}

/* ---- In memory: the number of tracks; then each one's number of samples, end and samples. ---- */

/* Seven bits a byte, with the sign in the lowest bit. */
static bool put_number(ss_bytes *packed, int64_t number)
{
    uint64_t bits = ((uint64_t)number << 1) ^ (number < 0 ? UINT64_MAX : 0);
    do {
        uint8_t *byte = ss_bytes_extend(packed, 1);
        if (!byte)
            return false;
        *byte = (uint8_t)((bits & 0x7f) | (bits > 0x7f ? 0x80 : 0));
    } while (bits >>= 7);
    return true;
}

static int64_t take_number(const uint8_t **at)
{
    uint64_t bits = 0;
    int shift = 0;
    do {
        bits |= (uint64_t)(**at & 0x7f) << shift;
        shift += 7;
    } while (*(*at)++ & 0x80);
    return (int64_t)((bits >> 1) ^ (bits & 1 ? UINT64_MAX : 0));
}

static bool pack_track(const ss_track *track, ss_bytes *packed)
{
    /* Rounding the last position could undo an arrival, so that one is also kept exactly. */
    ss_vec2 end = track->count ? track->samples[track->count - 1].position : (ss_vec2){0, 0};
    void *room =
        put_number(packed, (int64_t)track->count) ? ss_bytes_extend(packed, sizeof end) : 0;
    if (!room)
        return false;
    memcpy(room, &end, sizeof end);
    int64_t last[COORDINATES] = {0}, last_step[COORDINATES] = {0};
    for (const ss_sample *sample = track->samples; sample < track->samples + track->count; sample++)
        for (int c = 0; c < COORDINATES; c++) {
            double value = c == 0 ? sample->time : c == 1 ? sample->position.x : sample->position.y;
            int64_t step = llround(value * counts_per_unit[c]) - last[c];
            if (!put_number(packed, step - last_step[c]))
                return false;
            last[c] += step;
            last_step[c] = step;
        }
    return true;
}

ss_status ss_kept_pack(const ss_trajectory *trajectory, ss_bytes *packed, ss_error *err)
{
    bool has_room = put_number(packed, (int64_t)trajectory->count);
    for (size_t i = 0; has_room && i < trajectory->count; i++)
        has_room = pack_track(&trajectory->tracks[i], packed);
    return has_room ? SS_OK : ss_fail_memory(err);
}

/* ---- In the study ---- */

enum { SAMPLES_AT_ONCE = 512 };

static ss_status append_track(kept_group group, const uint8_t **at, ss_error *err)
{
    size_t count = (size_t)take_number(at);
    ss_vec2 end;
    memcpy(&end, *at, sizeof end);
    *at += sizeof end;
    SS_TRY(append(group, END, 1, &end, err));
    while (count > 0) {
        int64_t times[SAMPLES_AT_ONCE], positions[SAMPLES_AT_ONCE][2];
        size_t rows = 0;
        for (; rows < SAMPLES_AT_ONCE && count > 0; rows++, count--) {
            times[rows] = take_number(at);
            positions[rows][0] = take_number(at);
            positions[rows][1] = take_number(at);
        }
        SS_TRY(append(group, TIME, rows, times, err));
        SS_TRY(append(group, POSITION, rows, positions, err));
    }
    return append(group, OFFSET, 1, &(int64_t){(int64_t)row_count(group, TIME)}, err);
}

ss_status ss_kept_append(ss_study *study, const char *category, const char *algorithm, size_t row,
                         const ss_bytes *packed, ss_error *err)
{
    const kept_group group = {study, category, algorithm};
    bool is_first = !has_runs(study, category, algorithm);
    for (kept_field field = 0; is_first && field < FIELDS; field++)
        SS_TRY(append(group, field, field == FIRST_TRACK || field == OFFSET, &(int64_t){0}, err));
    const uint8_t *at = packed->data;
    for (int64_t tracks = take_number(&at); tracks > 0; tracks--)
        SS_TRY(append_track(group, &at, err));
    SS_TRY(append(group, ROW, 1, &(int64_t){(int64_t)row}, err));
    SS_TRY(append(group, FIRST_TRACK, 1, &(int64_t){(int64_t)row_count(group, END)}, err));
    return ss_study_compress(study, err);
}

static ss_status refuse(kept_group group, size_t row, const char *cause, ss_error *err)
{
    return ss_fail(err, SS_EINPUT, "%s: %s/%s%s/runs: the run of row %zu %s",
                   ss_study_path(group.study), group.category,
                   strchr(group.owner, '/') ? "" : "results/", group.owner, row, cause);
}

/* Sets *run to SIZE_MAX if the row is not among those kept. */
static ss_status find_run(kept_group group, size_t row, size_t *run, ss_error *err)
{
    for (size_t low = 0, high = row_count(group, ROW); low < high;) {
        int64_t found = 0;
        *run = low + (high - low) / 2;
        SS_TRY(read_rows(group, ROW, *run, 1, &found, err));
        if (found == (int64_t)row)
            return SS_OK;
        if (found < (int64_t)row)
            low = *run + 1;
        else
            high = *run;
    }
    *run = SIZE_MAX;
    return SS_OK;
}

ss_status ss_kept_has(ss_study *study, const char *category, const char *algorithm, size_t row,
                      bool *is_kept, ss_error *err)
{
    ss_kept_robot robot;
    size_t run = SIZE_MAX;
    ss_status status = find_run(group_of(study, category, algorithm, &robot), row, &run, err);
    *is_kept = run != SIZE_MAX;
    return status;
}

/* Reads two neighbouring offsets, and gives a length of SIZE_MAX unless they are in order. */
static ss_status read_range(kept_group group, kept_field field, size_t place, size_t *first,
                            size_t *length, ss_error *err)
{
    int64_t range[2];
    SS_TRY(read_rows(group, field, place, 2, range, err));
    *first = (size_t)range[0];
    *length = range[0] >= 0 && range[1] >= range[0] ? (size_t)(range[1] - range[0]) : SIZE_MAX;
    return SS_OK;
}

static bool is_within_limits(ss_sample sample)
{
    return fabs(sample.time) <= SS_MAX_TIME && fabs(sample.position.x) <= SS_MAX_COORDINATE &&
           fabs(sample.position.y) <= SS_MAX_COORDINATE;
}

static ss_status read_samples(kept_group group, size_t row, size_t first, size_t count,
                              ss_track *track, ss_error *err)
{
    uint64_t value[COORDINATES] = {0}, step[COORDINATES] = {0}; /* so that damage cannot overflow */
    int64_t times[SAMPLES_AT_ONCE], positions[SAMPLES_AT_ONCE][2];
    for (size_t i = 0; i < count; i++) {
        size_t k = i % SAMPLES_AT_ONCE;
        if (k == 0) {
            size_t rows = count - i < SAMPLES_AT_ONCE ? count - i : SAMPLES_AT_ONCE;
            SS_TRY(read_rows(group, TIME, first + i, rows, times, err));
            SS_TRY(read_rows(group, POSITION, first + i, rows, positions, err));
        }
        double real[COORDINATES];
        for (int c = 0; c < COORDINATES; c++) {
            step[c] += (uint64_t)(c == 0 ? times[k] : positions[k][c - 1]);
            value[c] += step[c];
            real[c] = (double)(int64_t)value[c] / counts_per_unit[c];
        }
        const ss_sample sample = {real[0], {real[1], real[2]}};
        if (!is_within_limits(sample) || (i > 0 && sample.time <= track->samples[i - 1].time))
            return refuse(group, row, "has a sample that is out of range or out of order", err);
        SS_TRY(ss_track_add(track, sample, err));
    }
    return SS_OK;
}

static ss_status read_end(kept_group group, size_t row, size_t place, ss_track *track,
                          ss_error *err)
{
    if (track->count == 0)
        return SS_OK;
    ss_vec2 end, *last = &track->samples[track->count - 1].position;
    SS_TRY(read_rows(group, END, place, 1, &end, err));
    if (!(ss_distance(end, *last) <= 1 / counts_per_unit[1]))
        return refuse(group, row, "does not lead to its stored end", err);
    *last = end;
    return SS_OK;
}

ss_status ss_kept_read(ss_study *study, const char *category, const char *algorithm, size_t row,
                       ss_trajectory *trajectory, ss_error *err)
{
    ss_kept_robot robot;
    const kept_group group = group_of(study, category, algorithm, &robot);
    size_t run = 0, first_track = 0, tracks = 0, samples_left = SS_KEPT_SAMPLES;
    SS_TRY(find_run(group, row, &run, err));
    if (run == SIZE_MAX)
        return SS_OK;
    int64_t agents[2];
    SS_TRY(ss_study_read(study, category, ss_fields[SS_FIELD_AGENT_END], row, 2, agents, err));
    SS_TRY(read_range(group, FIRST_TRACK, run, &first_track, &tracks, err));
    if (tracks > SS_KEPT_AGENTS || tracks != (uint64_t)agents[1] - (uint64_t)agents[0])
        return refuse(group, row, "does not have a track for each agent", err);
    for (size_t i = 0; i < tracks; i++) {
        size_t first = 0, count = 0;
        SS_TRY(read_range(group, OFFSET, first_track + i, &first, &count, err));
        if (count > samples_left)
            return refuse(group, row, "has offsets that are out of range or out of order", err);
        samples_left -= count;
        SS_TRY(ss_trajectory_add_track(trajectory, (int64_t)i, err));
        SS_TRY(read_samples(group, row, first, count, &trajectory->tracks[i], err));
        SS_TRY(read_end(group, row, first_track + i, &trajectory->tracks[i], err));
    }
    return SS_OK;
}

static ss_status copy_run(const ss_copy *copy, const char *algorithm, size_t place, ss_error *err)
{
    ss_trajectory run = {0};
    ss_bytes packed = {0};
    ss_status status = ss_kept_read(copy->from, copy->category, algorithm,
                                    copy->rows ? copy->rows[place] : place, &run, err);
    if (status == SS_OK)
        status = ss_kept_pack(&run, &packed, err);
    if (status == SS_OK && run.count > 0)
        status = ss_kept_append(copy->to, copy->category, algorithm, place, &packed, err);
    ss_trajectory_free(&run);
    free(packed.data);
    return status;
}

ss_status ss_copy_kept_runs(const ss_copy *copy, ss_error *err)
{
    const char *algorithm;
    for (size_t a = 0; (algorithm = ss_study_result(copy->from, copy->category, a)); a++) {
        bool is_kept = has_runs(copy->from, copy->category, algorithm);
        for (size_t place = 0; is_kept && place < copy->count; place++)
            SS_TRY(copy_run(copy, algorithm, place, err));
    }
    ss_name robot;
    for (size_t r = 0; robot_at(copy->from, copy->category, r, &robot); r++)
        for (size_t place = 0; place < copy->count; place++)
            SS_TRY(copy_run(copy, robot.text, place, err));
    return SS_OK;
}
