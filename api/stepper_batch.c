#include "api/stepper_batch.h"

#include <stdlib.h>
#include <string.h>

/* Where each of the agents' arrays starts among the reals, in units of the agent count. */
enum { POSITION = 0, VELOCITY = 2, GOAL = 4, PATH_POINT = 6, RADIUS = 8, SPEED, BOXES };

static bool has_new_map(const ss_source_block *block, size_t i)
{
    return i == 0 || block->scenarios[i]->map != block->scenarios[i - 1]->map;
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

static void lay_out(ss_open_batch *batch, const ss_source_block *block)
{
    ss_stepper_batch *shown = &batch->shown;
    size_t agents = shown->agent_count, row = 0, box = 0;
    int64_t *index = batch->integers, *offset = index + block->count,
            *range = offset + block->count + 1;
    double *reals = batch->reals, *boxes = reals + BOXES * agents;
    for (size_t i = 0; i < block->count; i++) {
        const ss_scenario *scenario = block->scenarios[i];
        index[i] = scenario->index;
        for (size_t agent = 0; agent < scenario->agent_count; agent++)
            reals[RADIUS * agents + row++] = scenario->agents[agent].radius;
        offset[i + 1] = (int64_t)row;
        for (size_t k = 0; has_new_map(block, i) && k < scenario->map->obstacle_count; k++)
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

ss_status ss_open_batch_start(ss_open_batch *batch, const ss_source_block *block,
                              const ss_algorithm *others, ss_error *err)
{
    ss_stepper_batch *shown = &batch->shown;
    *shown = (ss_stepper_batch){.scenario_count = block->count,
                                .time_step = SS_TIME_STEP,
                                .category = block->category ? block->category : ""};
    for (size_t i = 0; i < block->count; i++) {
        shown->agent_count += block->scenarios[i]->agent_count;
        shown->obstacle_count +=
            has_new_map(block, i) ? block->scenarios[i]->map->obstacle_count : 0;
    }
    batch->integers = calloc(4 * block->count + 1, sizeof *batch->integers);
    batch->reals =
        calloc(BOXES * shown->agent_count + 4 * shown->obstacle_count + 1, sizeof *batch->reals);
    batch->walking = calloc(shown->agent_count + 1, 1);
    if (!batch->integers || !batch->reals || !batch->walking)
        return ss_fail_memory(err);
    SS_TRY(ss_lockstep_create(block->scenarios, block->count, others, &batch->run, err));
    lay_out(batch, block);
    refresh(batch);
    return SS_OK;
}

ss_status ss_open_batch_step(ss_open_batch *batch, const double *velocities, bool references_only,
                             ss_error *err)
{
    ss_stepper_batch *shown = &batch->shown;
    for (size_t scenario = 0; scenario < shown->scenario_count; scenario++) {
        int64_t agents = shown->agent_offset[scenario + 1] - shown->agent_offset[scenario];
        for (size_t agent = 0; agent < (references_only ? 1 : (size_t)agents);
             agent++, velocities += 2)
            ss_lockstep_command(batch->run, scenario, agent,
                                (ss_vec2){velocities[0], velocities[1]});
    }
    SS_TRY(ss_lockstep_advance(batch->run, err));
    shown->time = round(shown->time / SS_TIME_STEP + 1) / (1 / SS_TIME_STEP);
    refresh(batch);
    return SS_OK;
}

void ss_open_batch_free(ss_open_batch *batch)
{
    ss_lockstep_free(batch->run);
    free(batch->integers);
    free(batch->reals);
    free(batch->walking);
    *batch = (ss_open_batch){0};
}
