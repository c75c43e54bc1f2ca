/* The options that the commands of a study's stages share. */
#ifndef SS_CLI_OPTIONS_STAGE_OPTIONS_H
#define SS_CLI_OPTIONS_STAGE_OPTIONS_H

#include "cli/command.h"

#include <steerspace/study.h>

extern const ss_option ss_output_options[], ss_generate_options[], ss_map_options[],
    ss_shard_options[], ss_rate_options[], ss_model_options[], ss_algorithm_options[],
    ss_repeats_options[], ss_panel_options[], ss_stored_category_options[];

/** The signature of ss_run, ss_generate, ss_rate and ss_simulate. */
typedef ss_status ss_stage(const char *study, const ss_study_options *options,
                           const ss_observer *observer, ss_table **table, ss_error *err);

/** The options that all stages take. */
ss_study_options ss_stage_options(const ss_call *call);

/** Copies the values of ss_rate_options and ss_model_options into `options`. */
void ss_take_rate_options(const ss_call *call, ss_study_options *options);

/** Adds the values of ss_generate_options, and calls a stage that makes the study named by -o. */
ss_status ss_stage_generate(const ss_call *call, ss_stage *stage, ss_study_options options,
                            ss_error *err);

/** Prints a stage's table, and says which study is ready. */
ss_status ss_stage_report(const ss_call *call, const char *study, ss_table *table, ss_error *err);

#endif
