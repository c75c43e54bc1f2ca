/* The trajectories that a study keeps for an algorithm that is not built in (docs/study-file.md).
 * They are runs of the scenarios themselves, which is repeat 0. */
#ifndef SS_STUDY_RUNS_KEPT_H
#define SS_STUDY_RUNS_KEPT_H

#include "core/motion/trajectory.h"
#include "io/study/rows/packed.h"
#include "study/stored/copy.h"

/** A run with more agents or samples than this is not kept. */
enum { SS_KEPT_AGENTS = 200, SS_KEPT_SAMPLES = 2000000 };

/** Appends a run's times and positions to `packed`, in about four bytes a sample. */
ss_status ss_kept_pack(const ss_trajectory *trajectory, ss_bytes *packed, ss_error *err);

/** Appends a packed run to results/ALGORITHM/runs. The rows must rise from call to call. For a
 * robot, `algorithm` is its group, robots/PROTOCOL/NAME. */
ss_status ss_kept_append(ss_study *study, const char *category, const char *algorithm, size_t row,
                         const ss_bytes *packed, ss_error *err);

/** A robot whose runs are kept. If an algorithm or an earlier robot has its name, it is called
 *  NAME@2, NAME@3 and so on. */
typedef struct ss_kept_robot {
    ss_name name, group;
} ss_kept_robot;

/** Gets the robot at that place, or returns false past the last. */
bool ss_kept_robot_at(ss_study *study, const char *category, size_t place, ss_kept_robot *robot);
/** Gets the robot that is called `name`, or returns false. */
bool ss_kept_robot_find(ss_study *study, const char *category, const char *name,
                        ss_kept_robot *robot);
/** The dataset of one of its measures, such as "spl". */
ss_name ss_kept_robot_dataset(const ss_kept_robot *robot, const char *measure);

/** Here and below, `algorithm` may be such a robot's name or group. */
bool ss_has_kept_runs(ss_study *study, const char *category, const char *algorithm);

ss_status ss_kept_has(ss_study *study, const char *category, const char *algorithm, size_t row,
                      bool *is_kept, ss_error *err);

/** Reads the run of a row into a trajectory that is {0}, and stays so if the run was not kept.
 *  Track i is agent i. Free it whether or not this fails. */
ss_status ss_kept_read(ss_study *study, const char *category, const char *algorithm, size_t row,
                       ss_trajectory *trajectory, ss_error *err);

/** Whether a path within a category is the group of an algorithm's or a robot's kept runs. */
bool ss_is_kept_runs_group(const char *path);

/** Copies the kept runs of the rows, for every algorithm, into a category that has no others. */
ss_status ss_copy_kept_runs(const ss_copy *copy, ss_error *err);

#endif
