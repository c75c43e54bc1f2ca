/* Getting the run of any algorithm on a stored scenario: by running the algorithm, or, if only its
 * results are at hand, from the trajectories that the study keeps. */
#ifndef SS_STUDY_RUNS_STORED_RUN_H
#define SS_STUDY_RUNS_STORED_RUN_H

#include "core/motion/outcome.h"
#include "core/motion/trajectory.h"
#include "io/study/file.h"
#include "sim/algorithm.h"
#include "study/runs/kept.h"

#include <steerspace/robot.h>

/** Where a scenario is stored. {0} for one that is not, such as a repeat other than 0. */
typedef struct ss_stored_at {
    ss_study *study;
    const char *category;
    size_t row;
} ss_stored_at;

/** Appends the algorithm whose results are stored under that name, if it is built in or has kept
 *  runs, and returns whether it did. It never loads a plug-in. */
bool ss_stored_algorithm_add(ss_study *study, const char *category, const char *name,
                             ss_algorithm_list *list);

/** Appends the robots whose runs are kept. */
void ss_stored_robots_add(ss_study *study, const char *category, ss_algorithm_list *list);

/** Like ss_algorithms_parse, but also takes any name under which a category of the study has
 *  results. `study` may be NULL. */
ss_status ss_stored_algorithms_parse(ss_study *study, const char *text, ss_algorithm_list *list,
                                     ss_error *err);

/** Likewise, for commands that only show runs. In a hard set, "witness" is the stored witness. */
ss_status ss_shown_algorithms_parse(ss_study *study, const char *text, ss_algorithm_list *list,
                                    ss_error *err);

/** Whether this is that "witness", and not a user's results of that name. `study` may be NULL. */
bool ss_stands_for_witness(ss_study *study, const ss_algorithm *algorithm);

/** Like ss_run_trace, for any algorithm from the functions above. The trajectory has no tracks if
 *  the algorithm cannot be run and this run was not kept. A kept run has its stored outcome. */
ss_status ss_stored_run(ss_stored_at at, ss_scenario *scenario, const ss_algorithm *algorithm,
                        int threads, const ss_observer *observer, ss_trajectory *trajectory,
                        ss_outcome *outcome, ss_error *err);

/** How a robot's stored episode ended. */
ss_status ss_stored_robot_end(ss_stored_at at, const ss_kept_robot *robot, ss_episode_end *end,
                              ss_error *err);

/** Fails with a message that says which runs are kept. `scenario` is the scenario's name. */
ss_status ss_fail_not_kept(const char *scenario, const ss_algorithm *algorithm, ss_error *err);

#endif
