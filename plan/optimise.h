/* Turning schedules into a witness, by optimising all walks together. */
#ifndef SS_PLAN_OPTIMISE_H
#define SS_PLAN_OPTIMISE_H

#include "plan/schedule.h"

/** Returns whether it made a witness that passes ss_witness_check. Free the witness either way. */
bool ss_optimise_schedules(ss_problem *problem, const ss_schedule *schedules, ss_witness *witness);

#endif
