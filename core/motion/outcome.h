/* How a run of a scenario is judged: the rules that the simulator and every scorer share. */
#ifndef SS_CORE_MOTION_OUTCOME_H
#define SS_CORE_MOTION_OUTCOME_H

#include "core/motion/collision.h"
#include "core/scenario/scenario.h"
#include "core/text/table.h"

#define SS_TIME_STEP 0.05       /* s */
#define SS_EFFORT_STANDING 2.23 /* J/(kg s) */
#define SS_EFFORT_WALKING 1.26  /* J s/(kg m^2) */
#define SS_EFFORT_OVERLAP 10.0  /* J/(kg m s) */
#define SS_CLEAN_DEPTH 0.02     /* m, times ss_tolerance_scale */

typedef struct ss_outcome {
    double quality;    /* mean over the agents, 0 to 1 */
    double path_ratio; /* the reference agent's least walk / actual walk; 0 if not arrived */
    double deepest;    /* m: the deepest overlap of any collision; 0 without one */
    uint32_t collisions, arrived;
    bool solved, clean;
    uint8_t robot_end;    /* 0, or the ss_episode_end of a run that was a robot's episode */
    uint64_t agent_steps; /* the simulation steps, summed over the agents */
} ss_outcome;

/** The members of an outcome that studies store and tables show. */
typedef enum ss_result {
    SS_RESULT_QUALITY,
    SS_RESULT_PATH_RATIO,
    SS_RESULT_SOLVED,
    SS_RESULT_COLLISIONS,
    SS_RESULT_ARRIVED,
    SS_RESULT_CLEAN,
    SS_RESULT_DEEPEST,
    SS_RESULT_COUNT
} ss_result;

typedef struct ss_result_kind {
    ss_column column;    /* its name is also that of the dataset */
    size_t stored_bytes; /* of one value in a study */
    bool optional;       /* a study may lack it */
    bool repeated;       /* a study with repeats stores it for each, as repeat_NAME */
} ss_result_kind;

extern const ss_result_kind ss_results[SS_RESULT_COUNT];

double ss_outcome_value(const ss_outcome *outcome, ss_result result);

/** Sets `solved` and `path_ratio` of a run in which the reference agent arrived after walking
 *  `walked` metres. The outcome must have its collisions. */
void ss_outcome_judge_reference(ss_outcome *outcome, const ss_scenario *scenario, double walked,
                                bool collided);

/** Sets `clean`: every agent arrived, no centre entered an obstacle (`breached`), and no overlap
 * was deeper than SS_CLEAN_DEPTH. The outcome must have `arrived` and `deepest`. */
void ss_outcome_judge_clean(ss_outcome *outcome, const ss_scenario *scenario, bool breached);

/** Whether an agent's disc at `position` touches the goal. */
bool ss_goal_reached(const ss_goal *goal, ss_vec2 position, double radius);

/** The least distance (m) that a planned agent must walk, as its disc need only touch each goal. */
double ss_least_walk(const ss_scenario *scenario, size_t agent);

/** The quality of a planned agent that arrived, keeping out of obstacles, with `effort` J/kg. */
double ss_agent_quality(const ss_scenario *scenario, size_t agent, double effort);

/** A number from 0 to 1, fixed by an agent's index, with which algorithms break symmetry. */
static inline float ss_tie_break(uint32_t agent)
{
    const uint32_t golden_ratio = 0x9e3779b9; /* spreads the values evenly */
    return (float)((agent * golden_ratio) >> 8) / (1 << 24);
}

/** The default time limit of a planned scenario, in seconds. */
double ss_time_limit(const ss_scenario *scenario);

#endif
