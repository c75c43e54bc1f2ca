/* What `train` and `accuracy` share. */
#ifndef SS_CLI_PREDICTION_OPTIONS_H
#define SS_CLI_PREDICTION_OPTIONS_H

#include "cli/command.h"

#include <steerspace/prediction.h>

extern const ss_option ss_target_options[];

/** Takes the threads, the categories, the model, and what ss_target_options gave. */
ss_status ss_prediction_options_of(const ss_call *call, ss_prediction_options *options,
                                   ss_error *err);

#endif
