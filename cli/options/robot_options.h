/* The options that choose the protocol under which robots are judged. */
#ifndef SS_CLI_OPTIONS_ROBOT_OPTIONS_H
#define SS_CLI_OPTIONS_ROBOT_OPTIONS_H

#include "cli/options/stage_options.h"

#include <steerspace/robot.h>

extern const ss_option ss_robot_protocol_options[];

/** Fills in `options`, and points *chosen at them with --robot, or else at NULL. Fails if one of
 * them is given without --robot. */
ss_status ss_call_robot_options(const ss_call *call, ss_robot_options *options,
                                const ss_robot_options **chosen, ss_error *err);

#endif
