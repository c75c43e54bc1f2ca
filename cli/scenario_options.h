/* The options of every command that reads scenario files. */
#ifndef SS_CLI_SCENARIO_OPTIONS_H
#define SS_CLI_SCENARIO_OPTIONS_H

#include "cli/command.h"
#include "study/source.h"

extern const ss_option ss_scenario_file_options[];

/** The value of --agents, or 0. */
size_t ss_call_agents(const ss_call *call);

/** Opens the study or scenario file that an operand names. */
ss_status ss_call_open_source(const ss_call *call, size_t operand, ss_source **source,
                              ss_error *err);

#endif
