#include "core/motion/witness.h"

#include "core/map/obstacle.h"
#include "core/math/trig.h"
#include "core/text/number.h"

#include <stdio.h>
#include <stdlib.h>

#define ROUNDING 1e-9 /* in any unit: a value that is exactly at its limit must pass */

void ss_witness_free(ss_witness *witness)
{
    free(witness->offset);
    free(witness->position);
    *witness = (ss_witness){0};
}

double ss_witness_deadline(const ss_scenario *scenario)
{
    return ss_time_limit(scenario) * 2 / 3;
}

static ss_witness_fault fault_at(ss_witness_rule rule, size_t agent, size_t other, size_t frame,
                                 double value, double limit)
{
    return (ss_witness_fault){rule, agent, other, (double)frame * SS_TIME_STEP, value, limit};
}

static size_t frame_count(const ss_witness *witness, size_t agent)
{
    size_t first = witness->offset[agent], end = witness->offset[agent + 1];
    return end > first ? end - first : 0;
}

/* The start, the speed, the acceleration and the goals. */
static ss_witness_fault check_walk(const ss_scenario *scenario, const ss_witness *witness, size_t i)
{
    const ss_agent *agent = &scenario->agents[i];
    const ss_goal *goals = scenario->goals + agent->first_goal;
    size_t frames = frame_count(witness, i), reached = 0;
    if (frames == 0)
        return fault_at(SS_WITNESS_WRONG_START, i, 0, 0, INFINITY, SS_TOUCH);
    const ss_vec2 *at = witness->position + witness->offset[i];
    if (!(ss_distance(at[0], agent->start) <= SS_TOUCH))
        return fault_at(SS_WITNESS_WRONG_START, i, 0, 0, ss_distance(at[0], agent->start),
                        SS_TOUCH);
    ss_vec2 before = ss_scale(ss_direction(agent->heading), agent->initial_speed);
    for (size_t frame = 0; frame < frames; frame++) {
        if (reached == agent->goal_count)
            return fault_at(SS_WITNESS_WALKS_ON, i, 0, frame - 1, 0, 0);
        if (frame > 0) {
            ss_vec2 velocity = ss_scale(ss_sub(at[frame], at[frame - 1]), 1 / SS_TIME_STEP);
            double speed = ss_length(velocity),
                   top = SS_WITNESS_SPEED_FACTOR * goals[reached].speed;
            double acceleration = ss_distance(velocity, before) / SS_TIME_STEP;
            if (!(speed <= top + ROUNDING))
                return fault_at(SS_WITNESS_TOO_FAST, i, 0, frame, speed, top);
            if (acceleration > SS_WITNESS_ACCELERATION + ROUNDING)
                return fault_at(SS_WITNESS_TOO_ABRUPT, i, 0, frame, acceleration,
                                SS_WITNESS_ACCELERATION);
            before = velocity;
        }
        while (reached < agent->goal_count &&
               ss_goal_reached(&goals[reached], at[frame], agent->radius))
            reached++;
    }
    if (reached < agent->goal_count)
        return fault_at(SS_WITNESS_MISSES_GOAL, i, reached, frames - 1, 0, 0);
    double time = (double)(frames - 1) * SS_TIME_STEP, deadline = ss_witness_deadline(scenario);
    if (time > deadline + ROUNDING)
        return fault_at(SS_WITNESS_LATE, i, 0, frames - 1, time, deadline);
    return (ss_witness_fault){0};
}

typedef struct swept_disc {
    const ss_map *map;
    ss_segment step;
    double limit; /* m: any nearer to an obstacle is a collision */
    size_t hit;
} swept_disc;

static bool misses_obstacle(void *context, size_t obstacle)
{
    swept_disc *disc = context;
    disc->hit = obstacle;
    return !ss_obstacle_within(disc->map, obstacle, disc->step, disc->limit);
}

/* The distance from the step to the obstacle that it hit, by bisection. */
static double distance_to_hit(const swept_disc *disc)
{
    double low = 0, high = disc->limit;
    for (int i = 0; i < 40; i++) {
        double middle = (low + high) / 2;
        *(ss_obstacle_within(disc->map, disc->hit, disc->step, middle) ? &high : &low) = middle;
    }
    return low;
}

static ss_witness_fault check_obstacles(const ss_scenario *scenario, const ss_witness *witness,
                                        size_t i)
{
    const ss_vec2 *at = witness->position + witness->offset[i];
    double radius = scenario->agents[i].radius;
    swept_disc disc = {.map = scenario->map,
                       .limit = ss_max(ss_collision_distance(radius) - ROUNDING, 0)};
    for (size_t frame = 0; frame < frame_count(witness, i); frame++) {
        disc.step = (ss_segment){at[frame ? frame - 1 : 0], at[frame]};
        if (!ss_map_visit(disc.map, ss_box_grow(ss_segment_box(disc.step), radius), misses_obstacle,
                          &disc))
            return fault_at(SS_WITNESS_HITS_OBSTACLE, i, disc.hit, frame,
                            radius - distance_to_hit(&disc), SS_COLLISION_DEPTH);
    }
    return (ss_witness_fault){0};
}

static ss_witness_fault check_pair(const ss_scenario *scenario, const ss_witness *witness, size_t i,
                                   size_t j)
{
    const ss_vec2 *a = witness->position + witness->offset[i];
    const ss_vec2 *b = witness->position + witness->offset[j];
    double radii = scenario->agents[i].radius + scenario->agents[j].radius;
    double limit = ss_collision_distance(radii) - ROUNDING;
    ss_segment offset = {.to = ss_sub(b[0], a[0])};
    for (size_t frame = 0; frame < frame_count(witness, i) && frame < frame_count(witness, j);
         frame++) {
        offset = (ss_segment){offset.to, ss_sub(b[frame], a[frame])};
        double squared = ss_segment_distance_squared(offset, (ss_vec2){0, 0});
        if (squared < limit * limit)
            return fault_at(SS_WITNESS_HITS_AGENT, i, j, frame, radii - sqrt(squared),
                            SS_COLLISION_DEPTH);
    }
    return (ss_witness_fault){0};
}

ss_witness_fault ss_witness_check(const ss_scenario *scenario, const ss_witness *witness)
{
    size_t count = scenario->agent_count;
    if (witness->agent_count != count)
        return fault_at(SS_WITNESS_AGENT_COUNT, 0, 0, 0, (double)witness->agent_count,
                        (double)count);
    ss_witness_fault fault = {0};
    for (size_t i = 0; i < count && !fault.rule; i++)
        fault = check_walk(scenario, witness, i);
    for (size_t i = 0; i < count && !fault.rule; i++)
        for (size_t j = i + 1; j < count && !fault.rule; j++)
            fault = check_pair(scenario, witness, i, j);
    for (size_t i = 0; i < count && !fault.rule; i++)
        fault = check_obstacles(scenario, witness, i);
    return fault;
}

void ss_witness_describe(const ss_witness_fault *fault, char *text, size_t size)
{
    char time[SS_NUMBER_BYTES], value[SS_NUMBER_BYTES], limit[SS_NUMBER_BYTES];
    ss_format_fixed(time, fault->time, 2);
    ss_format_significant(value, fault->value, 5);
    ss_format_significant(limit, fault->limit, 5);
    size_t agent = fault->agent;
    switch (fault->rule) {
    case SS_WITNESS_VALID:
        snprintf(text, size, "the witness breaks no rule");
        break;
    case SS_WITNESS_AGENT_COUNT:
        snprintf(text, size, "the witness has %s agents, and the scenario has %s", value, limit);
        break;
    case SS_WITNESS_WRONG_START:
        snprintf(text, size, "agent %zu does not begin at its start", agent);
        break;
    case SS_WITNESS_TOO_FAST:
        snprintf(text, size, "agent %zu moves at %s m/s at %s s; its limit is %s m/s", agent, value,
                 time, limit);
        break;
    case SS_WITNESS_TOO_ABRUPT:
        snprintf(text, size, "agent %zu accelerates at %s m/s^2 at %s s; the limit is %s m/s^2",
                 agent, value, time, limit);
        break;
    case SS_WITNESS_HITS_OBSTACLE:
    case SS_WITNESS_HITS_AGENT:
        snprintf(text, size, "agent %zu overlaps %s %zu by %s m at %s s", agent,
                 fault->rule == SS_WITNESS_HITS_AGENT ? "agent" : "obstacle", fault->other, value,
                 time);
        break;
    case SS_WITNESS_MISSES_GOAL:
        snprintf(text, size, "agent %zu stops at %s s and has not reached its goal %zu", agent,
                 time, fault->other);
        break;
    case SS_WITNESS_LATE:
        snprintf(text, size, "agent %zu arrives at %s s; two thirds of the time limit is %s s",
                 agent, time, limit);
        break;
    case SS_WITNESS_WALKS_ON:
        snprintf(text, size, "agent %zu has positions after its arrival at %s s", agent, time);
        break;
    }
}
