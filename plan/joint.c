#include "plan/joint.h"

#include "core/base/array.h"
#include "core/math/geometry.h"
#include "plan/optimise.h"
#include "plan/priorities.h"

#define MOST_TICKS 20000.0
#define MOST_GOALS 64 /* of one agent */

/* Work for each agent, in the units of ss_problem. */
#define WORK_TO_FIND 8e6    /* the bound while there is no witness */
#define WORK_TO_IMPROVE 3e5 /* past this, a witness is taken as it is */
#define WORK_TO_ORDER 6e5   /* for one attempt to find who goes first */

#define GOOD_ENOUGH 0.96 /* of the quality that the agents would have alone */

static bool is_impossible(const ss_scenario *scenario)
{
    for (size_t i = 0; i < scenario->agent_count; i++) {
        const ss_agent *agent = &scenario->agents[i];
        double slowest = agent->initial_speed - SS_WITNESS_ACCELERATION * SS_TIME_STEP;
        if (scenario->routes[i].path.count == 0 ||
            slowest > SS_WITNESS_SPEED_FACTOR * agent->speed ||
            !ss_map_disc_fits(scenario->map, agent->start, ss_collision_distance(agent->radius)))
            return true;
        for (const ss_agent *other = scenario->agents; other < agent; other++)
            if (ss_is_collision(agent->radius + other->radius -
                                ss_distance(agent->start, other->start)))
                return true;
    }
    return false;
}

/* In a tick, no agent walks much more than a quarter of its radius. */
static double tick_for(const ss_scenario *scenario)
{
    double tick = 0.125;
    for (const ss_agent *a = scenario->agents; a < scenario->agents + scenario->agent_count; a++)
        for (size_t i = 0; i < a->goal_count; i++) {
            const ss_goal *goal = &scenario->goals[a->first_goal + i];
            tick = ss_min(tick,
                          0.266 * a->radius / ss_max(ss_cruising_speed(goal), 0.7 * goal->speed));
        }
    return ss_max(tick, SS_TIME_STEP / 2);
}

static bool is_too_large(const ss_problem *problem)
{
    for (size_t i = 0; i < problem->scenario->agent_count; i++)
        if (problem->scenario->agents[i].goal_count > MOST_GOALS)
            return true;
    return problem->deadline / problem->tick > MOST_TICKS;
}

/* The sum of the agents' qualities. It only ranks the planner's own witnesses. */
static double merit_of(const ss_scenario *scenario, const ss_witness *witness)
{
    double sum = 0;
    for (size_t i = 0; i < scenario->agent_count; i++) {
        double effort = 0;
        for (size_t row = witness->offset[i] + 1; row < witness->offset[i + 1]; row++)
            effort += SS_EFFORT_STANDING * SS_TIME_STEP +
                      SS_EFFORT_WALKING / SS_TIME_STEP *
                          ss_distance_squared(witness->position[row - 1], witness->position[row]);
        sum += ss_agent_quality(scenario, i, effort);
    }
    return sum;
}

/* The same sum if each agent walked alone, at the speed that suits its first goal. */
static double best_merit(const ss_problem *problem)
{
    double sum = 0;
    for (size_t i = 0; i < problem->scenario->agent_count; i++) {
        double speed = ss_cruising_speed(ss_problem_goals(problem, i));
        sum += ss_agent_quality(problem->scenario, i,
                                ss_least_walk(problem->scenario, i) *
                                    (SS_EFFORT_STANDING / speed + SS_EFFORT_WALKING * speed));
    }
    return sum;
}

/* Attempts take these in turn. The first leaves much to the optimiser, which gives the best runs
 * where there is room. The later ones give it schedules that are nearly free of overlap. */
static const struct {
    double narrow, wide;
} distances[] = {{0.5, 1}, {0.8, 1}, {0.6, 1.04}, {1.02, 1.02}};

/* Makes attempts on roadmaps of one spacing, and keeps the best witness in `best`. */
static void make_attempts(ss_problem *problem, ss_priorities *priorities, double work,
                          double work_to_stop, ss_witness *best)
{
    const ss_scenario *scenario = problem->scenario;
    double merit = 0, enough = GOOD_ENOUGH * best_merit(problem);
    ss_witness witness = {0};
    for (size_t attempt = 0; attempt < 64 && !ss_problem_stopped(problem); attempt++) {
        size_t kind = attempt % SS_COUNT(distances);
        ss_priority_options options = {
            distances[kind].narrow, distances[kind].wide, attempt > (best->offset ? 0 : 1),
            (uint64_t)(work * (best->offset ? WORK_TO_IMPROVE / 2 : WORK_TO_ORDER))};
        const ss_schedule *schedules = ss_priorities_solve(priorities, &options);
        if (schedules && ss_optimise_schedules(problem, schedules, &witness) &&
            (!best->offset || merit_of(scenario, &witness) > merit)) {
            ss_witness_free(best);
            *best = witness;
            witness = (ss_witness){0};
            merit = merit_of(scenario, best);
        }
        if (best->offset ? merit >= enough || (double)problem->work > work * WORK_TO_IMPROVE
                         : (double)problem->work > work_to_stop)
            break;
    }
    ss_witness_free(&witness);
}

ss_status ss_joint_plan(const ss_scenario *scenario, double effort, ss_witness *witness,
                        ss_joint_verdict *verdict, ss_error *err)
{
    *witness = (ss_witness){0};
    *verdict = SS_JOINT_TOO_LARGE;
    if (scenario->agent_count > SS_MAX_JOINT_AGENTS)
        return SS_OK;
    if (is_impossible(scenario)) {
        *verdict = SS_JOINT_IMPOSSIBLE;
        return SS_OK;
    }
    double work = effort * ss_max((double)scenario->agent_count, 4);
    ss_problem problem = {.scenario = scenario,
                          .tick = tick_for(scenario),
                          .deadline = ss_witness_deadline(scenario),
                          .work_limit = (uint64_t)(work * WORK_TO_FIND)};
    if (is_too_large(&problem))
        return SS_OK;
    /* The finer roadmap finds gaps and corners that the first one misses. */
    static const double spacings[] = {0.7, 0.45};
    for (size_t i = 0; i < SS_COUNT(spacings) && !witness->offset && !ss_problem_stopped(&problem);
         i++) {
        ss_priorities *priorities = ss_priorities_create(&problem, spacings[i]);
        if (!priorities)
            break;
        *verdict = SS_JOINT_NOT_FOUND;
        make_attempts(&problem, priorities, work, work * WORK_TO_FIND * (double)(i + 1) / 2,
                      witness);
        ss_priorities_free(priorities);
    }
    if (problem.out_of_memory) {
        ss_witness_free(witness);
        return ss_fail_memory(err);
    }
    if (witness->offset)
        *verdict = SS_JOINT_FOUND;
    return SS_OK;
}
