/* The options of every command that reads scenario files. */
#ifndef SS_CLI_OPTIONS_SCENARIO_OPTIONS_H
#define SS_CLI_OPTIONS_SCENARIO_OPTIONS_H

#include "cli/command.h"
#include "study/source/source.h"

/** -s, for one scenario or for several; --repeat; --agents; and --scale. */
extern const ss_option ss_select_one_options[], ss_select_many_options[], ss_one_repeat_options[],
    ss_scenario_file_options[], ss_scale_options[];

/** The value of --agents, or 0. */
size_t ss_call_agents(const ss_call *call);

#endif
