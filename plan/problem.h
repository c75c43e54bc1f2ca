/* What the stages of the witness planner share while they work on one scenario. */
#ifndef SS_PLAN_PROBLEM_H
#define SS_PLAN_PROBLEM_H

#include "core/motion/witness.h"

#include <stdlib.h>

/** The search and the optimiser look at the agents once a tick. A spline has a knot every few. */
enum { SS_KNOT_TICKS = 4, SS_MAX_JOINT_AGENTS = 64 };

typedef struct ss_problem {
    const ss_scenario *scenario;
    double tick;     /* s */
    double deadline; /* s */
    uint64_t work;   /* done so far, in units of about one distance test */
    uint64_t work_limit;
    bool out_of_memory;
} ss_problem;

static inline bool ss_problem_stopped(const ss_problem *problem)
{
    return problem->out_of_memory || problem->work > problem->work_limit;
}

/** Like calloc, but a failure also stops the planner. */
static inline void *ss_problem_allocate(ss_problem *problem, size_t count, size_t item_bytes)
{
    void *memory = calloc(count + 1, item_bytes);
    problem->out_of_memory |= !memory;
    return memory;
}

static inline const ss_goal *ss_problem_goals(const ss_problem *problem, size_t agent)
{
    return problem->scenario->goals + problem->scenario->agents[agent].first_goal;
}

/** The speed (m/s) that takes the least effort a metre, or nearly the top speed if that is less. */
static inline double ss_cruising_speed(const ss_goal *goal)
{
    return ss_min(sqrt(SS_EFFORT_STANDING / SS_EFFORT_WALKING),
                  0.98 * SS_WITNESS_SPEED_FACTOR * goal->speed);
}

/** An agent's quality if it walks alone, at the cruising speed for its first goal. */
static inline double ss_quality_alone(const ss_problem *problem, size_t agent)
{
    double speed = ss_cruising_speed(ss_problem_goals(problem, agent));
    return ss_agent_quality(problem->scenario, agent,
                            ss_least_walk(problem->scenario, agent) *
                                (SS_EFFORT_STANDING / speed + SS_EFFORT_WALKING * speed));
}

#endif
