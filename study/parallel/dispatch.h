/* Running any algorithm that a user can name: `joint` goes to the witness planner, a caller's
 * policy to policy.h, a robot to robot/env/robot.h, and all others to the simulator. Code on this
 * floor and above calls these functions, not those of sim/. */
#ifndef SS_STUDY_PARALLEL_DISPATCH_H
#define SS_STUDY_PARALLEL_DISPATCH_H

#include "plan/joint.h"
#include "sim/simulate.h"

#include <steerspace/robot.h>

/** Like ss_simulate_batch. `joint` works on the calling thread, and warns once a call of the
 *  scenarios for which it has no witness. A robot's outcomes are ss_robot_search_outcome's. */
ss_status ss_run_batch(ss_scenario *const *scenarios, size_t count, const ss_algorithm *algorithm,
                       int threads, const ss_observer *observer, ss_outcome *outcomes,
                       ss_error *err);

/** Like ss_simulate_trace. With no witness, each of `joint`'s tracks holds the start alone. */
ss_status ss_run_trace(ss_scenario *scenario, const ss_algorithm *algorithm, int threads,
                       const ss_observer *observer, ss_trajectory *trajectory, ss_outcome *outcome,
                       ss_error *err);

/** Scores a robot's episode as any trajectory is scored, and sets `robot_end`. If `end` is
 *  SS_EPISODE_RUNNING, it is found from the trajectory. */
ss_status ss_score_robot_run(const ss_scenario *scenario, const ss_trajectory *run,
                             ss_episode_end end, ss_outcome *outcome, ss_error *err);

typedef struct ss_joint_run {
    ss_joint_verdict verdict;
    ss_witness witness; /* {0} unless the verdict is SS_JOINT_FOUND; the caller frees it */
    ss_outcome outcome; /* as `score` gives it; with no witness, all agents stay at their starts */
} ss_joint_run;

/** Looks for a witness as ss_joint_plan does, and scores it. On failure there is nothing to free.
 */
ss_status ss_run_joint(const ss_scenario *scenario, double effort, ss_joint_run *run,
                       ss_error *err);

/** Scores a witness that has passed ss_witness_check. If `trajectory` is not NULL it must be {0},
 *  and gets a track for each agent; the caller frees it, even on failure. */
ss_status ss_score_witness(const ss_scenario *scenario, const ss_witness *witness,
                           ss_trajectory *trajectory, ss_outcome *outcome, ss_error *err);

#endif
