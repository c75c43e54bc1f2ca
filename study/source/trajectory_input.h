/* Turning a command's plain options into the options of the trajectory reader. */
#ifndef SS_STUDY_SOURCE_TRAJECTORY_INPUT_H
#define SS_STUDY_SOURCE_TRAJECTORY_INPUT_H

#include "io/trajectory/file.h"
#include "study/source/source.h"

/** The members that a command's options have for reading a trajectory. 0 and NULL: not given. */
typedef struct ss_trajectory_input {
    const char *scenario, *selection;
    size_t agents;
    double radius, fps;
    const char *unit, *columns, *run;
} ss_trajectory_input;

/** Copies those members from any options struct that has them. */
#define SS_TRAJECTORY_INPUT(o)                                                                     \
    ((ss_trajectory_input){(o).scenario, (o).selection, (o).agents, (o).radius, (o).fps, (o).unit, \
                           (o).columns, (o).run})

/** Checks the input and fills in *reading, except for its scenario. */
ss_status ss_trajectory_input_parse(ss_trajectory_input input, const ss_observer *observer,
                                    ss_trajectory_options *reading, ss_error *err);

/** Sets reading->scenario to the planned scenario that the input names, if any. It belongs to
 *  *source, which may be NULL, and which the caller closes even after a failure. */
ss_status ss_trajectory_input_scenario(ss_trajectory_input input, ss_trajectory_options *reading,
                                       ss_source **source, ss_error *err);

/** Whether the path ends in .json, .xml or .scen, and the content is not a trajectory such as
 *  SUMO's. A .csv file can be a scenario or a trajectory. */
bool ss_has_scenario_extension(const char *path);

/** Returns the status of reading a trajectory, with a better message if it is a scenario file. */
ss_status ss_explain_trajectory_error(const char *path, ss_status status, ss_error *err);

/** Whether to open the file as a study; trajectories can be HDF5 too. An HDF5 file that is neither
 *  counts as a damaged study, unless the input has options for a trajectory. */
bool ss_opens_as_study(const char *path, ss_trajectory_input input);

#endif
