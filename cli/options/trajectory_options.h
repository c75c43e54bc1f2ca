/* The options of every command that reads a trajectory. */
#ifndef SS_CLI_OPTIONS_TRAJECTORY_OPTIONS_H
#define SS_CLI_OPTIONS_TRAJECTORY_OPTIONS_H

#include "cli/options/scenario_options.h"

/** --scenario and --radius; --fps, --unit, --columns and --run. */
extern const ss_option ss_walked_options[], ss_trajectory_file_options[];

/** The latter with --file-columns, since in `draw` --columns counts panels. */
extern const ss_option ss_drawn_trajectory_options[];

/** All the options for reading a trajectory, to list in a command's `options`. */
#define SS_TRAJECTORY_OPTIONS                                                                      \
    ss_walked_options, ss_select_one_options, ss_scenario_file_options, ss_trajectory_file_options

/** Copy the options' values into the members of the same names in a command's options struct. */
#define SS_SET_TRAJECTORY_FILE_OPTIONS(call, o)                                                    \
    ((o).fps = ss_call_real(call, "fps", 0), (o).unit = ss_call_text(call, "unit", NULL),          \
     (o).columns = ss_call_text(call, "columns", NULL), (o).run = ss_call_text(call, "run", NULL))
#define SS_SET_TRAJECTORY_OPTIONS(call, o)                                                         \
    ((o).scenario = ss_call_text(call, "scenario", NULL),                                          \
     (o).selection = ss_call_text(call, "select", NULL), (o).agents = ss_call_agents(call),        \
     (o).radius = ss_call_real(call, "radius", 0), SS_SET_TRAJECTORY_FILE_OPTIONS(call, o))

#endif
