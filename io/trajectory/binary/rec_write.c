#include "io/trajectory/binary/rec_write.h"

#include "core/math/trig.h"
#include "core/motion/outcome.h"
#include "core/motion/track_matching.h"
#include "io/trajectory/binary/rec_layout.h"

#include <stdlib.h>
#include <string.h>

#define OBSTACLE_HEIGHT 1.0F /* m: enough to block the view in SteerSuite */

/* The name, its NUL, and one to four more zeros. */
static size_t name_bytes(const ss_rec_plan *plan)
{
    return (strlen(plan->name) + 1) / 4 * 4 + 4;
}

static size_t obstacle_count(const ss_rec_plan *plan)
{
    return plan->map ? plan->map->obstacle_count : 0;
}

static uint64_t frame_offset(const ss_rec_plan *plan, uint64_t frame)
{
    return sizeof(ss_rec_header) + name_bytes(plan) +
           frame * plan->agent_count * sizeof(ss_rec_agent);
}

ss_status ss_rec_write_begin(FILE *file, const ss_rec_plan *plan, ss_error *err)
{
    uint64_t after_frames = frame_offset(plan, plan->frame_count);
    uint64_t obstacle_bytes = obstacle_count(plan) * sizeof(ss_rec_obstacle);
    uint64_t table_bytes = plan->frame_count * sizeof(ss_rec_table_entry);
    if (after_frames + obstacle_bytes + table_bytes > UINT32_MAX)
        return ss_fail(err, SS_EINPUT,
                       "%zu agents for %zu frames are past the 4 GiB that a .rec can hold",
                       plan->agent_count, plan->frame_count);
    ss_rec_header header = {.magic = SS_REC_MAGIC,
                            .version = SS_REC_VERSION,
                            .header_bytes = sizeof header,
                            .obstacle_bytes = (uint32_t)obstacle_bytes,
                            .frame_bytes = (uint32_t)(plan->agent_count * sizeof(ss_rec_agent)),
                            .table_bytes = (uint32_t)table_bytes,
                            .obstacle_count = (uint32_t)obstacle_count(plan),
                            .agent_count = (uint32_t)plan->agent_count,
                            .frame_count = (uint32_t)plan->frame_count,
                            .duration = (float)(((double)plan->frame_count - 1) * plan->step),
                            .name_offset = sizeof header,
                            .camera_offset = (uint32_t)after_frames,
                            .obstacle_offset = (uint32_t)after_frames,
                            .table_offset = (uint32_t)(after_frames + obstacle_bytes),
                            .frame_offset = (uint32_t)frame_offset(plan, 0)};
    fwrite(&header, sizeof header, 1, file);
    fputs(plan->name, file);
    for (size_t i = strlen(plan->name); i < name_bytes(plan); i++)
        fputc(0, file);
    return SS_OK;
}

static ss_rec_vector from_ground(ss_vec2 point)
{
    return (ss_rec_vector){(float)point.x, 0, (float)point.y};
}

/* An unknown goal is stored as NaN, and an unknown facing as zero. */
void ss_rec_write_frame(FILE *file, const ss_rec_plan *plan, const ss_frame *frame)
{
    for (size_t number = 0, next = 0; number < plan->agent_count; number++) {
        ss_rec_agent agent = {0};
        if (next < frame->count && frame->people[next].person == number) {
            const ss_presence *who = &frame->people[next++];
            agent = (ss_rec_agent){.enabled = 1,
                                   .position = from_ground(who->position),
                                   .goal = from_ground(who->intent.goal),
                                   .radius = (float)who->radius};
            if (!isnan(who->intent.facing.x))
                agent.facing = from_ground(who->intent.facing);
        }
        fwrite_unlocked(&agent, sizeof agent, 1, file);
    }
}

void ss_rec_write_end(FILE *file, const ss_rec_plan *plan)
{
    for (size_t i = 0; i < obstacle_count(plan); i++) {
        ss_box box = plan->map->obstacles[i].box;
        ss_rec_obstacle obstacle = {(float)box.xmin, (float)box.xmax, 0,
                                    OBSTACLE_HEIGHT, (float)box.ymin, (float)box.ymax};
        fwrite(&obstacle, sizeof obstacle, 1, file);
    }
    for (size_t frame = 0; frame < plan->frame_count; frame++) {
        ss_rec_table_entry entry = {(float)((double)frame * plan->step),
                                    frame + 1 < plan->frame_count ? (float)plan->step : 0,
                                    (uint32_t)frame_offset(plan, frame)};
        fwrite(&entry, sizeof entry, 1, file);
    }
}

/* The state of one agent while a simulated run is written. */
typedef struct agent_state {
    size_t frames; /* frames until it arrives, or SIZE_MAX: a disabled agent counts as arrived */
    uint32_t passed;
    ss_vec2 facing;
} agent_state;

static ss_presence advance_agent(const ss_scenario *scenario, size_t agent, const ss_track *track,
                                 size_t frame, agent_state *state)
{
    const ss_sample *now = &track->samples[frame < track->count ? frame : track->count - 1];
    ss_vec2 step = frame > 0 && frame < track->count ? ss_sub(now->position, now[-1].position)
                                                     : (ss_vec2){0, 0};
    if (ss_length(step) >= SS_LEAST_TRAVEL_SPEED * SS_TIME_STEP)
        state->facing = ss_scale(step, 1 / ss_length(step));
    state->passed = ss_goals_passed(scenario, agent, state->passed, now->position, false);
    return (ss_presence){
        track->id, agent, now->position, scenario->agents[agent].radius,
        .intent = {state->facing, ss_current_goal(scenario, agent, state->passed)}};
}

static ss_status check_range(const ss_trajectory *trajectory, ss_error *err)
{
    const double farthest = 16384; /* m: up to here a float resolves a millimetre */
    for (const ss_track *track = trajectory->tracks; track < trajectory->tracks + trajectory->count;
         track++)
        for (size_t i = 0; i < track->count; i++) {
            ss_vec2 place = track->samples[i].position;
            if (ss_max(fabs(place.x), fabs(place.y)) > farthest)
                return ss_fail(err, SS_EINPUT,
                               "a .rec would blur (%.0f, %.0f), since it holds millimetres only "
                               "within %.0f m of the origin; write CSV or PedPy text instead",
                               place.x, place.y, farthest);
        }
    return SS_OK;
}

static ss_status write_run(FILE *file, const ss_traced_run *run, agent_state *states,
                           ss_presence *people, ss_error *err)
{
    const ss_track *tracks = run->trajectory->tracks;
    SS_TRY(check_range(run->trajectory, err));
    ss_rec_plan plan = {run->name, run->trajectory->count, 0, SS_TIME_STEP, run->scenario->map};
    for (size_t i = 0; i < plan.agent_count; i++) {
        size_t arrival = ss_samples_to_arrival(run->scenario, i, &tracks[i]);
        size_t needed = arrival ? arrival + 1 : tracks[i].count;
        plan.frame_count = needed > plan.frame_count ? needed : plan.frame_count;
        states[i] = (agent_state){arrival ? arrival : SIZE_MAX, 0,
                                  ss_direction(run->scenario->agents[i].heading)};
    }
    SS_TRY(ss_rec_write_begin(file, &plan, err));
    for (size_t k = 0; k < plan.frame_count; k++) {
        ss_frame frame = {.people = people};
        for (size_t i = 0; i < plan.agent_count; i++)
            if (k < states[i].frames)
                people[frame.count++] = advance_agent(run->scenario, i, &tracks[i], k, &states[i]);
        ss_rec_write_frame(file, &plan, &frame);
    }
    ss_rec_write_end(file, &plan);
    return SS_OK;
}

ss_status ss_rec_write(FILE *file, const ss_traced_run *run, ss_error *err)
{
    agent_state *states = calloc(run->trajectory->count + 1, sizeof *states);
    ss_presence *people = calloc(run->trajectory->count + 1, sizeof *people);
    ss_status status =
        states && people ? write_run(file, run, states, people, err) : ss_fail_memory(err);
    free(states);
    free(people);
    return status;
}
