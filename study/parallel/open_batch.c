#include "study/parallel/open_batch.h"

#include <stdlib.h>
#include <string.h>

/* Where each of the agents' arrays starts among the reals, in units of the agent count. */
enum { POSITION = 0, VELOCITY = 2, GOAL = 4, PATH_POINT = 6, RADIUS = 8, SPEED, BOXES };

static bool has_new_map(ss_scenario *const *scenarios, size_t i)
{
    return i == 0 || scenarios[i]->map != scenarios[i - 1]->map;
}

static void refresh(ss_open_batch *batch)
{
    ss_stepper_batch *shown = &batch->shown;
    size_t agents = shown->agent_count;
    shown->walking_count = 0;
    for (size_t scenario = 0, row = 0; scenario < shown->scenario_count; scenario++)
        for (size_t agent = 0; row < (size_t)shown->agent_offset[scenario + 1]; agent++, row++) {
            ss_agent_observation seen;
            batch->walking[row] = ss_lockstep_observe(batch->run, scenario, agent, &seen);
            shown->walking_count += batch->walking[row];
            memcpy(&batch->reals[POSITION * agents + 2 * row], &seen.position, sizeof(ss_vec2));
            memcpy(&batch->reals[VELOCITY * agents + 2 * row], &seen.velocity, sizeof(ss_vec2));
            memcpy(&batch->reals[GOAL * agents + 2 * row], &seen.goal, sizeof(ss_vec2));
            memcpy(&batch->reals[PATH_POINT * agents + 2 * row], &seen.waypoint, sizeof(ss_vec2));
            batch->reals[SPEED * agents + row] = seen.speed;
        }
}

static void lay_out(ss_open_batch *batch, ss_scenario *const *scenarios, size_t count)
{
    ss_stepper_batch *shown = &batch->shown;
    size_t agents = shown->agent_count, row = 0, box = 0;
    int64_t *index = batch->integers, *offset = index + count, *range = offset + count + 1;
    double *reals = batch->reals, *boxes = reals + BOXES * agents;
    for (size_t i = 0; i < count; i++) {
        const ss_scenario *scenario = scenarios[i];
        index[i] = scenario->index;
        for (size_t agent = 0; agent < scenario->agent_count; agent++)
            reals[RADIUS * agents + row++] = scenario->agents[agent].radius;
        offset[i + 1] = (int64_t)row;
        for (size_t k = 0; has_new_map(scenarios, i) && k < scenario->map->obstacle_count; k++)
            memcpy(&boxes[4 * box++], &scenario->map->obstacles[k].box, sizeof(ss_box));
        range[2 * i] = (int64_t)(box - scenario->map->obstacle_count);
        range[2 * i + 1] = (int64_t)box;
    }
    shown->index = index;
    shown->agent_offset = offset;
    shown->obstacle_range = range;
    shown->obstacle_box = boxes;
    shown->walking = batch->walking;
    shown->position = reals + POSITION * agents;
    shown->velocity = reals + VELOCITY * agents;
    shown->goal = reals + GOAL * agents;
    shown->path_point = reals + PATH_POINT * agents;
    shown->radius = reals + RADIUS * agents;
    shown->speed = reals + SPEED * agents;
}

ss_status ss_open_batch_start(ss_open_batch *batch, ss_scenario *const *scenarios, size_t count,
                              const char *category, const ss_algorithm *others, ss_error *err)
{
    ss_stepper_batch *shown = &batch->shown;
    *shown = (ss_stepper_batch){
        .scenario_count = count, .time_step = SS_TIME_STEP, .category = category ? category : ""};
    for (size_t i = 0; i < count; i++) {
        shown->agent_count += scenarios[i]->agent_count;
        shown->obstacle_count += has_new_map(scenarios, i) ? scenarios[i]->map->obstacle_count : 0;
    }
    batch->integers = calloc(4 * count + 1, sizeof *batch->integers);
    batch->reals =
        calloc(BOXES * shown->agent_count + 4 * shown->obstacle_count + 1, sizeof *batch->reals);
    batch->walking = calloc(shown->agent_count + 1, 1);
    if (!batch->integers || !batch->reals || !batch->walking)
        return ss_fail_memory(err);
    SS_TRY(ss_lockstep_create(scenarios, count, others, &batch->run, err));
    if (others)
        SS_TRY(ss_robot_watch_start(&batch->robots, batch->run, scenarios, count, err));
    lay_out(batch, scenarios, count);
    refresh(batch);
    return SS_OK;
}

ss_status ss_open_batch_record(ss_open_batch *batch, size_t most_agents, ss_error *err)
{
    const ss_stepper_batch *shown = &batch->shown;
    if (!(batch->recorded = calloc(shown->scenario_count, sizeof *batch->recorded)))
        return ss_fail_memory(err);
    for (size_t i = 0; i < shown->scenario_count; i++) {
        size_t first = (size_t)shown->agent_offset[i];
        size_t agents = (size_t)shown->agent_offset[i + 1] - first;
        for (size_t agent = 0; agents <= most_agents && agent < agents; agent++) {
            const double *start = shown->position + 2 * (first + agent);
            SS_TRY(ss_trajectory_add_track(&batch->recorded[i], (int64_t)agent, err));
            SS_TRY(ss_track_add(&batch->recorded[i].tracks[agent],
                                (ss_sample){0, {start[0], start[1]}}, err));
        }
    }
    return SS_OK;
}

/* `walking` must still be that of the frame before, so that it marks the agents that have moved. */
static ss_status record_step(ss_open_batch *batch, ss_error *err)
{
    const ss_stepper_batch *shown = &batch->shown;
    for (size_t i = 0; batch->recorded && i < shown->scenario_count; i++)
        for (size_t agent = 0; agent < batch->recorded[i].count; agent++) {
            if (!batch->walking[(size_t)shown->agent_offset[i] + agent])
                continue;
            ss_agent_observation seen;
            ss_lockstep_observe(batch->run, i, agent, &seen);
            SS_TRY(ss_track_add(&batch->recorded[i].tracks[agent],
                                (ss_sample){shown->time, seen.position}, err));
        }
    return SS_OK;
}

/* With no limits it returns the velocity as it is. One that is not finite stays so. */
static ss_vec2 within_limits(const ss_stepper_batch *shown, size_t row,
                             const ss_robot_limits *limits, ss_vec2 velocity)
{
    if (!limits || (isinf(limits->speed) && isinf(limits->acceleration)))
        return velocity;
    ss_robot_motion motion = {
        .velocity = ss_at_most((ss_vec2){shown->velocity[2 * row], shown->velocity[2 * row + 1]},
                               limits->speed)};
    ss_motion_follow(&motion, limits, (ss_robot_command){.velocity = velocity}, SS_TIME_STEP);
    return motion.velocity;
}

ss_status ss_open_batch_step(ss_open_batch *batch, const double *velocities, bool references_only,
                             const ss_robot_limits *limits, ss_error *err)
{
    ss_stepper_batch *shown = &batch->shown;
    for (size_t scenario = 0; scenario < shown->scenario_count; scenario++) {
        int64_t agents = shown->agent_offset[scenario + 1] - shown->agent_offset[scenario];
        for (size_t agent = 0; agent < (references_only ? 1 : (size_t)agents);
             agent++, velocities += 2)
            ss_lockstep_command(batch->run, scenario, agent,
                                within_limits(shown, (size_t)shown->agent_offset[scenario] + agent,
                                              limits, (ss_vec2){velocities[0], velocities[1]}));
    }
    SS_TRY(ss_lockstep_advance(batch->run, err));
    ss_robot_watch_step(&batch->robots, batch->run);
    shown->time = round(shown->time / SS_TIME_STEP + 1) / (1 / SS_TIME_STEP);
    ss_status status = record_step(batch, err);
    refresh(batch);
    return status;
}

void ss_open_batch_free(ss_open_batch *batch)
{
    for (size_t i = 0; batch->recorded && i < batch->shown.scenario_count; i++)
        ss_trajectory_free(&batch->recorded[i]);
    free(batch->recorded);
    ss_lockstep_free(batch->run);
    ss_robot_watch_free(&batch->robots);
    free(batch->integers);
    free(batch->reals);
    free(batch->walking);
    *batch = (ss_open_batch){0};
}
