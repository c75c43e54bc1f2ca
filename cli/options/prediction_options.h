/* The options that `train` and `accuracy` share. */
#ifndef SS_CLI_OPTIONS_PREDICTION_OPTIONS_H
#define SS_CLI_OPTIONS_PREDICTION_OPTIONS_H

#include "cli/command.h"

#include <steerspace/prediction.h>

extern const ss_option ss_target_options[];

/** The defaults, with the threads, categories, model and algorithms from the command line. */
ss_prediction_options ss_call_prediction_options(const ss_call *call);

#endif
