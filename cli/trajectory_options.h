/* The options of every command that reads a trajectory. */
#ifndef SS_CLI_TRAJECTORY_OPTIONS_H
#define SS_CLI_TRAJECTORY_OPTIONS_H

#include "cli/command.h"
#include "io/trajectory_file.h"
#include "study/source.h"

/** --scenario FILE, -s (--select), --fps, --unit, --radius and --columns. */
extern const ss_option ss_trajectory_cli_options[];

/** What the options say of the file itself: all but the scenario. */
ss_trajectory_options ss_call_trajectory_options(const ss_call *call);

/** Sets options->scenario to the planned scenario that --scenario and -s name, if they were given.
 *  It belongs to *source, which the caller closes, also after a failure; that may be NULL. */
ss_status ss_call_trajectory_scenario(const ss_call *call, ss_trajectory_options *options,
                                      ss_source **source, ss_error *err);

#endif
