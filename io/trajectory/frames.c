/* Streams a trajectory by frames: from the rows if they are in time order, or else from tracks. */
#include "core/base/key_table.h"
#include "core/motion/frame_cursor.h"
#include "core/motion/track_matching.h"
#include "io/trajectory/format.h"

#include <stdlib.h>
#include <string.h>

typedef struct person {
    size_t number;   /* the value of ss_presence.person */
    int64_t id;      /* this field and the next two are used only when streaming rows */
    double radius;   /* m */
    double time;     /* s: of the last row */
    uint32_t passed; /* the number of scenario goals reached */
} person;

struct ss_frames {
    char *path;
    ss_trajectory_options options;
    const ss_map *map;
    person *persons; /* in order of first rows, or of tracks */
    size_t person_count, person_capacity;
    ss_presence *present;
    size_t present_count, present_capacity;

    ss_rows rows;
    ss_row next_row; /* the first row of the next frame */
    bool has_next_row;
    ss_key_table places; /* from an id to its place in `persons` */
    size_t expected;     /* the index after that of the last row's person */
    bool *taken;         /* whether each agent of the scenario is matched to a person */

    ss_trajectory whole;
    ss_frame_cursor cursor; /* used only when streaming from tracks */
};

void ss_frames_close(ss_frames *frames)
{
    if (!frames)
        return;
    ss_frame_cursor_end(&frames->cursor);
    ss_trajectory_free(&frames->whole);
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
                                .intent = {SS_UNKNOWN_VEC2, SS_UNKNOWN_VEC2}};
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
    if (frames->options.scenario &&
        ss_match_person(frames->options.scenario, frames->taken, row->id, row->sample, place,
                        &number, err) != SS_OK) {
        ss_rows_locate(&frames->rows, err);
        return SS_EINPUT;
    }
    ss_key_entry *added = ss_key_add(&frames->places, (uint64_t)row->id);
    if (!added || !SS_RESERVE(frames->persons, frames->person_capacity, place + 1))
        return ss_fail_memory(err);
    added->place = place;
    frames->persons[frames->person_count++] = (person){number, row->id, row->radius, -INFINITY, 0};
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

static ss_status check_end(const ss_frames *frames, ss_error *err)
{
    const ss_scenario *scenario = frames->options.scenario;
    if (!scenario || ss_match_check_count(scenario, frames->person_count, err) == SS_OK)
        return SS_OK;
    ss_error_prefix(err, "%s", frames->path);
    return SS_EINPUT;
}

static ss_status frame_from_rows(ss_frames *frames, double *time, bool *more, ss_error *err)
{
    const ss_row *row = &frames->next_row;
    *more = frames->has_next_row;
    if (!*more)
        return check_end(frames, err);
    *time = row->sample.time;
    while (frames->has_next_row && ss_same_time(row->sample.time, *time)) {
        person *who = NULL;
        SS_TRY(find_person(frames, row, &who, err));
        if (ss_same_time(who->time, row->sample.time))
            return ss_rows_fail_duplicate(&frames->rows, row, err);
        who->time = row->sample.time;
        SS_TRY(add_to_frame(
            frames, who, (ss_presence){row->id, 0, row->sample.position, who->radius, row->intent},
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

/* Reads up to the first row that is out of order, and rewinds. A frame with more than SS_MAX_AGENTS
 * rows also counts as out of order, so that a huge frame is refused early. */
static ss_status is_in_order(ss_rows *rows, bool *in_order, ss_error *err)
{
    *in_order = true;
    bool found = !rows->in_time_order;
    size_t in_frame = 0;
    for (double latest = -INFINITY; found && *in_order;) {
        ss_row row;
        SS_TRY(ss_rows_next(rows, &row, &found, err));
        in_frame = row.sample.time == latest ? in_frame + 1 : 0;
        *in_order = !found || (row.sample.time >= latest && in_frame < SS_MAX_AGENTS);
        latest = row.sample.time;
    }
    rows->format->rewind(rows);
    return SS_OK;
}

static ss_status begin_file(ss_frames *frames, const char *path, ss_error *err)
{
    const ss_scenario *scenario = frames->options.scenario;
    frames->path = strdup(path);
    frames->taken = calloc(scenario ? scenario->agent_count + 1 : 1, sizeof *frames->taken);
    if (!frames->path || !frames->taken)
        return ss_fail_memory(err);
    bool in_order = false;
    SS_TRY(ss_rows_open(&frames->rows, frames->path, &frames->options, err));
    SS_TRY(is_in_order(&frames->rows, &in_order, err));
    frames->map = frames->rows.map;
    if (in_order)
        SS_TRY(ss_rows_next(&frames->rows, &frames->next_row, &frames->has_next_row, err));
    if (frames->has_next_row)
        return SS_OK;
    SS_TRY(ss_rows_gather(&frames->rows, &frames->whole, err));
    return begin_tracks(frames, &frames->whole, err);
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
