/* Streams a trajectory by frames: from the rows if they are in time order, or else from tracks. */
#include "core/base/key_table.h"
#include "core/motion/frame_cursor.h"
#include "core/motion/track_matching.h"
#include "io/trajectory/survey.h"

#include <stdlib.h>
#include <string.h>

typedef struct person {
    size_t number;   /* the value of ss_presence.person */
    int64_t id;      /* this field and the next two are used only when streaming rows */
    double radius;   /* m */
    ss_sample last;  /* its time is -INFINITY before the first row */
    uint32_t passed; /* the number of scenario goals reached */
} person;

struct ss_frames {
    char *path;
    ss_trajectory_options options;
    const ss_map *map;
    double longest_gap;    /* s */
    ss_file_labels labels; /* a view of the ids in `rows`, and the names of the runs in `whole` */
    person *persons;       /* in order of first rows, or of tracks */
    size_t person_count, person_capacity;
    ss_presence *present;
    size_t present_count, present_capacity;

    ss_rows rows;
    ss_row next_row; /* the first row of the next frame */
    bool has_next_row;
    ss_key_table places; /* from an id to its place in `persons` */
    size_t expected;     /* the index after that of the last row's person */
    bool *taken;         /* whether each agent of the scenario is matched to a person */
    ss_survey survey;
    bool is_surveyed; /* the rows were read once, and are now being streamed */
    bool is_reported;

    ss_recorded_runs whole;
    size_t run;
    ss_frame_cursor cursor; /* used only when streaming from tracks */
};

void ss_frames_close(ss_frames *frames)
{
    if (!frames)
        return;
    ss_frame_cursor_end(&frames->cursor);
    ss_recorded_runs_free(&frames->whole);
    ss_labels_free(&frames->labels.runs);
    ss_rows_close(&frames->rows);
    free(frames->places.entries);
    free(frames->taken);
    free(frames->persons);
    free(frames->present);
    free(frames->path);
    free(frames);
}

const ss_map *ss_frames_map(const ss_frames *frames)
{
    return frames->options.scenario ? frames->options.scenario->map : frames->map;
}

double ss_frames_longest_gap(const ss_frames *frames)
{
    return ss_max(frames->longest_gap, SS_LEAST_GAP);
}

const ss_file_labels *ss_frames_labels(const ss_frames *frames)
{
    return &frames->labels;
}

/* Adds a person to the frame, unless they have arrived and the file does not record arrivals. */
static ss_status add_to_frame(ss_frames *frames, person *who, ss_presence presence,
                              bool records_arrival, ss_error *err)
{
    const ss_scenario *scenario = frames->options.scenario;
    presence.person = who->number;
    if (scenario) {
        const ss_agent *agent = &scenario->agents[who->number];
        if (who->passed == agent->goal_count && !records_arrival)
            return SS_OK;
        if (isnan(presence.intent.goal.x))
            presence.intent.goal = ss_current_goal(scenario, who->number, who->passed);
        who->passed = ss_goals_passed(scenario, who->number, who->passed, presence.position, false);
        presence.radius = agent->radius;
    }
    if (!SS_RESERVE(frames->present, frames->present_capacity, frames->present_count + 1))
        return ss_fail_memory(err);
    frames->present[frames->present_count++] = presence;
    return SS_OK;
}

static ss_status begin_tracks(ss_frames *frames, const ss_trajectory *trajectory, ss_error *err)
{
    frames->map = trajectory->map;
    frames->longest_gap = trajectory->count ? trajectory->tracks->longest_gap : 0;
    ss_frame_cursor_end(&frames->cursor);
    free(frames->persons);
    frames->persons = calloc(trajectory->count + 1, sizeof *frames->persons);
    if (!frames->persons)
        return ss_fail_memory(err);
    for (size_t i = 0; i < trajectory->count; i++)
        frames->persons[i].number = i;
    return ss_frame_cursor_begin(&frames->cursor, trajectory->tracks, trajectory->count, err);
}

static ss_status frame_from_tracks(ss_frames *frames, double *time, bool *more, ss_error *err)
{
    ss_frame_cursor *cursor = &frames->cursor;
    ss_frame_cursor_advance(cursor);
    *time = cursor->time;
    *more = cursor->count > 0;
    for (size_t i = 0; i < cursor->count; i++) {
        const ss_track *track = &cursor->tracks[cursor->now[i]];
        size_t k = cursor->played[cursor->now[i]] - 1;
        ss_presence presence = {.id = track->id,
                                .position = track->samples[k].position,
                                .radius = track->radius > 0 ? track->radius : SS_PERSON_RADIUS,
                                .intent = {SS_UNKNOWN_VEC2, SS_UNKNOWN_VEC2},
                                .level = ss_track_level(track, k)};
        if (track->aims)
            presence.intent = track->aims[k];
        SS_TRY(add_to_frame(frames, &frames->persons[cursor->now[i]], presence,
                            track->ending != SS_ENDING_UNKNOWN, err));
    }
    return SS_OK;
}

static ss_status add_person(ss_frames *frames, const ss_row *row, ss_error *err)
{
    size_t place = frames->person_count, number = place;
    SS_TRY(ss_rows_check_people(&frames->rows, place + 1, err));
    if (frames->options.scenario && frames->is_surveyed &&
        ss_match_person(frames->options.scenario, frames->taken,
                        ss_rows_show_id(&frames->rows, row->id).text, row->sample, place, &number,
                        err) != SS_OK) {
        ss_rows_locate(&frames->rows, err);
        return SS_EINPUT;
    }
    ss_key_entry *added = ss_key_add(&frames->places, (uint64_t)row->id);
    if (!added || !SS_RESERVE(frames->persons, frames->person_capacity, place + 1))
        return ss_fail_memory(err);
    added->place = place;
    frames->persons[frames->person_count++] =
        (person){number, row->id, row->radius, {.time = -INFINITY}, 0};
    return SS_OK;
}

/* Frames usually list people in the same order, so try the next person before the hash table. */
static ss_status find_person(ss_frames *frames, const ss_row *row, person **who, ss_error *err)
{
    size_t place = frames->expected;
    if (place >= frames->person_count || frames->persons[place].id != row->id) {
        const ss_key_entry *known = ss_key_find(&frames->places, (uint64_t)row->id);
        place = known ? known->place : frames->person_count;
        if (!known)
            SS_TRY(add_person(frames, row, err));
    }
    *who = &frames->persons[place];
    frames->expected = place + 1;
    return SS_OK;
}

/* Passes the step that ends with this row to the survey. */
static ss_status take_row(ss_frames *frames, ss_row *row, person **who, ss_error *err)
{
    SS_TRY(find_person(frames, row, who, err));
    ss_sample last = (*who)->last;
    if (ss_same_time(last.time, row->sample.time))
        return ss_rows_fail_duplicate(&frames->rows, row, err);
    row->radius = (*who)->radius;
    if (isfinite(last.time))
        (frames->is_surveyed ? ss_survey_judge : ss_survey_add)(&frames->survey, last, row);
    (*who)->last = row->sample;
    return SS_OK;
}

static ss_status check_end(ss_frames *frames, ss_error *err)
{
    if (!frames->is_reported)
        ss_survey_report(&frames->survey, &frames->rows, frames->person_count);
    frames->is_reported = true;
    const ss_scenario *scenario = frames->options.scenario;
    if (!scenario || ss_match_check_count(scenario, frames->person_count, err) == SS_OK)
        return SS_OK;
    ss_error_prefix(err, "%s", frames->path);
    return SS_EINPUT;
}

static ss_status frame_from_rows(ss_frames *frames, double *time, bool *more, ss_error *err)
{
    ss_row *row = &frames->next_row;
    *more = frames->has_next_row;
    if (!*more)
        return check_end(frames, err);
    *time = row->sample.time;
    while (frames->has_next_row && ss_same_time(row->sample.time, *time)) {
        person *who = NULL;
        SS_TRY(take_row(frames, row, &who, err));
        SS_TRY(add_to_frame(
            frames, who,
            (ss_presence){row->id, 0, row->sample.position, who->radius, row->intent, row->level},
            frames->rows.tells_arrival, err));
        SS_TRY(ss_rows_next(&frames->rows, &frames->next_row, &frames->has_next_row, err));
    }
    return SS_OK;
}

ss_status ss_frames_next(ss_frames *frames, ss_frame *frame, ss_error *err)
{
    *frame = (ss_frame){0};
    frames->present_count = 0;
    for (bool more = true; more && frames->present_count == 0;)
        SS_TRY(frames->cursor.played ? frame_from_tracks(frames, &frame->time, &more, err)
                                     : frame_from_rows(frames, &frame->time, &more, err));
    frame->people = frames->present;
    frame->count = frames->present_count;
    return SS_OK;
}

ss_status ss_frames_next_run(ss_frames *frames, bool *found, ss_error *err)
{
    *found = frames->run + 1 < frames->whole.count;
    return *found ? begin_tracks(frames, &frames->whole.items[++frames->run], err) : SS_OK;
}

static void forget_people(ss_frames *frames)
{
    ss_key_clear(&frames->places);
    frames->person_count = 0;
}

/* Surveys the rows, up to the first that is out of order or belongs to a second run. */
static ss_status survey_rows(ss_frames *frames, bool *can_stream, ss_error *err)
{
    memset(&frames->survey, 0, sizeof frames->survey);
    forget_people(frames);
    *can_stream = false;
    for (ss_row row, before = {.sample.time = -INFINITY};; before = row) {
        bool found = false;
        person *who = NULL;
        SS_TRY(ss_rows_next(&frames->rows, &row, &found, err));
        *can_stream = !found ? *can_stream
                             : row.sample.time >= before.sample.time &&
                                   (row.run == before.run || frames->person_count == 0);
        if (!found || !*can_stream)
            return SS_OK;
        SS_TRY(take_row(frames, &row, &who, err));
    }
}

static ss_status begin_rows(ss_frames *frames, ss_error *err)
{
    forget_people(frames);
    ss_survey_settle(&frames->survey, &frames->rows);
    frames->is_surveyed = true;
    frames->longest_gap = frames->survey.longest_gap;
    frames->map = frames->rows.map;
    return ss_rows_next(&frames->rows, &frames->next_row, &frames->has_next_row, err);
}

static ss_status begin_whole(ss_frames *frames, ss_error *err)
{
    SS_TRY(ss_rows_gather(&frames->rows, &frames->whole, err));
    for (size_t i = 0; frames->whole.count > 1 && i < frames->whole.count; i++)
        SS_TRY(ss_labels_add(&frames->labels.runs, frames->whole.items[i].run, &(int64_t){0}, err));
    return begin_tracks(frames, frames->whole.items, err);
}

static ss_status begin_file(ss_frames *frames, const char *path, ss_error *err)
{
    const ss_scenario *scenario = frames->options.scenario;
    frames->path = strdup(path);
    frames->taken = calloc(scenario ? scenario->agent_count + 1 : 1, sizeof *frames->taken);
    if (!frames->path || !frames->taken)
        return ss_fail_memory(err);
    bool can_stream = false;
    SS_TRY(ss_rows_open(&frames->rows, frames->path, &frames->options, err));
    do {
        SS_TRY(survey_rows(frames, &can_stream, err));
    } while (ss_rows_restart(&frames->rows));
    ss_rows_rewind(&frames->rows);
    SS_TRY(can_stream ? begin_rows(frames, err) : begin_whole(frames, err));
    frames->labels.ids = frames->rows.labels.ids;
    return SS_OK;
}

static ss_status finish_open(ss_frames *frames, ss_status status, ss_frames **out)
{
    if (status != SS_OK)
        ss_frames_close(frames);
    *out = status == SS_OK ? frames : NULL;
    return status;
}

ss_status ss_frames_open(const char *path, const ss_trajectory_options *options, ss_frames **out,
                         ss_error *err)
{
    ss_frames *frames = calloc(1, sizeof *frames);
    if (frames)
        frames->options = *options;
    return finish_open(frames, frames ? begin_file(frames, path, err) : ss_fail_memory(err), out);
}

ss_status ss_frames_replay(const ss_trajectory *trajectory, const ss_scenario *scenario,
                           ss_frames **out, ss_error *err)
{
    ss_frames *frames = calloc(1, sizeof *frames);
    if (frames)
        frames->options.scenario = scenario;
    return finish_open(frames, frames ? begin_tracks(frames, trajectory, err) : ss_fail_memory(err),
                       out);
}
