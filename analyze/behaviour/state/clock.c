#include "analyze/behaviour/state/clock.h"

#include "analyze/behaviour/state/lanes.h"
#include "core/base/array.h"

#include <stdlib.h>
#include <string.h>

#define MAX_ADVANCE 0.4 /* s: longer gaps between frames are split, to fit the ring buffer */
#define SLACK 0.01      /* ticks: a frame this close to a tick counts as on it */
#define LEAST_SKIP 10.0 /* s: a shorter time with no frame is gone through tick by tick */
#define LONGEST_RUN 1e9 /* s */

static int64_t tick_before(const ss_clock *clock, double time)
{
    return (int64_t)floor(time / clock->tick + SLACK);
}

static int64_t tick_after(const ss_clock *clock, double time)
{
    return (int64_t)ceil(time / clock->tick - SLACK);
}

static ss_status emit_ticks(ss_clock *clock, int64_t last, ss_error *err)
{
    for (; clock->now <= last; clock->now++) {
        size_t first_freed = clock->free_count;
        for (size_t lane = 0; lane < clock->lane_count; lane++) {
            ss_stay *stay = &clock->stays[lane];
            clock->present[lane] = stay->first <= clock->now && clock->now <= stay->last;
            if (stay->last < clock->now && stay->person != SIZE_MAX) {
                stay->person = SIZE_MAX;
                clock->free_lanes[clock->free_count++] = (uint32_t)lane;
            }
        }
        clock->anyone_left = clock->free_count > first_freed;
        SS_TRY(clock->on_tick(clock->context, err));
    }
    return SS_OK;
}

/* The stay that a sample at `time` continues, or NULL. */
static ss_stay *stay_of(const ss_clock *clock, size_t person, double time)
{
    if (person >= clock->person_count || clock->lane_count == 0)
        return NULL;
    ss_stay *stay = &clock->stays[clock->lane_of[person]];
    return stay->person == person && !ss_is_gap(time - stay->time, clock->longest_gap) ? stay
                                                                                       : NULL;
}

static void pose_of(const ss_presence *presence, double pose[SS_POSE_VALUES])
{
    pose[SS_INPUT_X] = presence->position.x;
    pose[SS_INPUT_Y] = presence->position.y;
    pose[SS_INPUT_FACING_X] = presence->intent.facing.x;
    pose[SS_INPUT_FACING_Y] = presence->intent.facing.y;
    pose[SS_INPUT_GOAL_X] = presence->intent.goal.x;
    pose[SS_INPUT_GOAL_Y] = presence->intent.goal.y;
    pose[SS_POSE_HEIGHT] = presence->level.height;
    pose[SS_POSE_FLOOR] = presence->level.floor;
}

/* Interpolates position, facing and height linearly. The goal stays that of the earlier sample,
 * and the floor changes half way. */
static void interpolate(const double *from, const double *to, double share, double *pose)
{
    for (int i = 0; i < SS_POSE_VALUES; i++)
        pose[i] = i < SS_INPUT_GOAL_X ? from[i] + (to[i] - from[i]) * share : from[i];
    pose[SS_POSE_HEIGHT] += (to[SS_POSE_HEIGHT] - from[SS_POSE_HEIGHT]) * share;
    pose[SS_POSE_FLOOR] = (share < 0.5 ? from : to)[SS_POSE_FLOOR];
    double length = ss_length((ss_vec2){pose[SS_INPUT_FACING_X], pose[SS_INPUT_FACING_Y]});
    for (int i = SS_INPUT_FACING_X; i <= SS_INPUT_FACING_Y; i++)
        pose[i] = length > 1e-6 ? pose[i] / length : to[i];
}

/* Writes the poses of the ticks up to `last`, interpolating toward the sample `to` at `time`. */
static void extend(ss_clock *clock, ss_stay *stay, const double *to, double time, int64_t last)
{
    size_t lane = (size_t)(stay - clock->stays);
    while (stay->last < last) {
        double at = (double)++stay->last * clock->tick, between[SS_POSE_VALUES];
        const double *pose = to;
        if (time - at > SLACK * clock->tick) {
            interpolate(stay->pose, to, (at - stay->time) / (time - stay->time), between);
            pose = between;
        }
        double *row = ss_clock_row(clock, stay->last, 0) + lane;
        for (size_t i = 0; i < SS_POSE_VALUES; i++)
            row[i * clock->stride] = pose[i];
    }
}

static ss_status add_lane(ss_clock *clock, size_t expected, ss_error *err)
{
    size_t count = clock->lane_count + 1, room = count > expected ? count : expected;
    SS_TRY(ss_rows_widen(&clock->poses, clock->depth * SS_POSE_VALUES, &clock->stride, room, err));
    if (!SS_RESERVE(clock->stays, clock->stay_capacity, count) ||
        !SS_RESERVE(clock->present, clock->present_capacity, count) ||
        !SS_RESERVE(clock->free_lanes, clock->free_capacity, count))
        return ss_fail_memory(err);
    clock->free_lanes[clock->free_count++] = (uint32_t)clock->lane_count++;
    return SS_OK;
}

/* From 2^53 on, different ids can round to one double, and `a.id < b.id` would then hold for
 * neither order of a pair. The later agent gets a number for its lane, above all ids. */
static double rule_id_for(const ss_clock *clock, int64_t id, uint32_t lane)
{
    double rounded = (double)id;
    for (size_t i = 0; fabs(rounded) >= 0x1p53 && i < clock->lane_count; i++)
        if (i != lane && clock->stays[i].person != SIZE_MAX && clock->stays[i].rule_id == rounded)
            return 0x1p64 + 0x1p12 * lane;
    return rounded;
}

static ss_status assign_lane(ss_clock *clock, const ss_presence *presence, size_t expected,
                             double time, ss_stay **stay, ss_error *err)
{
    if (!SS_RESERVE(clock->lane_of, clock->person_capacity, presence->person + 1))
        return ss_fail_memory(err);
    while (clock->person_count <= presence->person)
        clock->lane_of[clock->person_count++] = 0;
    if (clock->free_count == 0)
        SS_TRY(add_lane(clock, expected, err));
    uint32_t lane = clock->lane_of[presence->person] = clock->free_lanes[--clock->free_count];
    int64_t first = tick_after(clock, time);
    *stay = &clock->stays[lane];
    **stay = (ss_stay){.id = presence->id,
                       .rule_id = rule_id_for(clock, presence->id, lane),
                       .person = presence->person,
                       .first = first,
                       .last = first - 1};
    return SS_OK;
}

static ss_status cross_long_gap(ss_clock *clock, const ss_frame *frame, double time, ss_error *err)
{
    while (time - clock->latest > MAX_ADVANCE) {
        clock->latest += MAX_ADVANCE;
        for (size_t i = 0; i < frame->count; i++) {
            ss_stay *stay = stay_of(clock, frame->people[i].person, time);
            double pose[SS_POSE_VALUES];
            pose_of(&frame->people[i], pose);
            if (stay)
                extend(clock, stay, pose, time, tick_before(clock, clock->latest));
        }
        SS_TRY(emit_ticks(clock, tick_before(clock, clock->latest - clock->longest_gap), err));
    }
    return SS_OK;
}

static ss_status take_frame(ss_clock *clock, const ss_frame *frame, double time, ss_error *err)
{
    int64_t last = tick_before(clock, time);
    for (size_t i = 0; i < frame->count; i++) {
        const ss_presence *presence = &frame->people[i];
        ss_stay *stay = stay_of(clock, presence->person, time);
        if (!stay)
            SS_TRY(assign_lane(clock, presence, frame->count, time, &stay, err));
        double pose[SS_POSE_VALUES];
        pose_of(presence, pose);
        extend(clock, stay, pose, time, last);
        memcpy(stay->pose, pose, sizeof pose);
        stay->time = time;
        clock->has_levels |= presence->level.height != 0 || presence->level.floor != 0;
        stay->radius = presence->radius;
    }
    clock->latest = time;
    return emit_ticks(clock, tick_before(clock, time - clock->longest_gap), err);
}

/* Emits the remaining ticks, up to and including the first one with no agent. */
static ss_status flush(ss_clock *clock, ss_error *err)
{
    return emit_ticks(clock, tick_before(clock, clock->latest) + 1, err);
}

ss_status ss_clock_feed(ss_clock *clock, const ss_frame *frame, ss_error *err)
{
    if (frame->count == 0)
        return clock->depth ? flush(clock, err) : SS_OK;
    if (clock->depth == 0) {
        clock->origin = frame->time;
        for (clock->depth = 4;
             (double)clock->depth < (clock->longest_gap + MAX_ADVANCE) / clock->tick + 3;)
            clock->depth *= 2;
    }
    double time = frame->time - clock->origin;
    if (!(time < LONGEST_RUN))
        return ss_fail(err, SS_EINPUT,
                       "the frames span more than 1e9 s; are the times in seconds?");
    if (ss_is_gap(time - clock->latest, ss_max(LEAST_SKIP, clock->longest_gap))) {
        SS_TRY(flush(clock, err));
        clock->now = tick_after(clock, time);
        clock->latest = time;
    }
    SS_TRY(cross_long_gap(clock, frame, time, err));
    return take_frame(clock, frame, time, err);
}

void ss_clock_free(ss_clock *clock)
{
    free(clock->stays);
    free(clock->present);
    free(clock->poses);
    free(clock->lane_of);
    free(clock->free_lanes);
}
