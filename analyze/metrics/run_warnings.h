/* Warnings about how a recorded run fits its scenario. */
#ifndef SS_ANALYZE_METRICS_RUN_WARNINGS_H
#define SS_ANALYZE_METRICS_RUN_WARNINGS_H

#include "analyze/metrics/assessment.h"

/** Gives one warning of each kind, which begins with `name`. The scenario may be NULL. */
void ss_warn_of_run(const char *name, const ss_trajectory *trajectory, const ss_scenario *scenario,
                    const ss_assessment *run, const ss_observer *observer);

#endif
