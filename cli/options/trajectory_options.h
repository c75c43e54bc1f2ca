/* The options of every command that reads a trajectory. */
#ifndef SS_CLI_OPTIONS_TRAJECTORY_OPTIONS_H
#define SS_CLI_OPTIONS_TRAJECTORY_OPTIONS_H

#include "cli/options/scenario_options.h"
#include "io/trajectory/file.h"

/** --scenario and --radius; --fps, --unit and --columns. */
extern const ss_option ss_walked_options[], ss_trajectory_file_options[];

/** All that say how to read a trajectory: for a command's `options`, and as a list up to NULL. */
#define SS_TRAJECTORY_OPTIONS                                                                      \
    ss_walked_options, ss_select_one_options, ss_scenario_file_options, ss_trajectory_file_options
extern const ss_option *const ss_trajectory_option_groups[];

/** Copy the options' values into the members of the same names in a command's options struct. */
#define SS_SET_TRAJECTORY_FILE_OPTIONS(call, o)                                                    \
    ((o).fps = ss_call_real(call, "fps", 0), (o).unit = ss_call_text(call, "unit", NULL),          \
     (o).columns = ss_call_text(call, "columns", NULL))
#define SS_SET_TRAJECTORY_OPTIONS(call, o)                                                         \
    ((o).scenario = ss_call_text(call, "scenario", NULL),                                          \
     (o).selection = ss_call_text(call, "select", NULL), (o).agents = ss_call_agents(call),        \
     (o).radius = ss_call_real(call, "radius", 0), SS_SET_TRAJECTORY_FILE_OPTIONS(call, o))

/** Whether the operand ends in .json, .xml or .scen, as no trajectory does. CSV may be either. */
bool ss_call_names_scenario(const ss_call *call);

/** Passes on the status of reading the operand, with a better message if it is a scenario file. */
ss_status ss_call_explain_reading(const ss_call *call, ss_status status, ss_error *err);

/** Whether the operand is to be opened as a study. Trajectories come in HDF5 too; a file that is
 *  neither counts as a damaged study, unless the options are those of a trajectory. */
bool ss_call_names_study(const ss_call *call);

/** What the options say of the file itself: all but the scenario. */
ss_trajectory_options ss_call_trajectory_options(const ss_call *call);

/** Sets options->scenario to the planned scenario that --scenario and -s name, if they were given.
 *  It belongs to *source, which the caller closes, also after a failure; that may be NULL. */
ss_status ss_call_trajectory_scenario(const ss_call *call, ss_trajectory_options *options,
                                      ss_source **source, ss_error *err);

#endif
