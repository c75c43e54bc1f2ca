/* Pictures of a floor plan: bare, or with a heat map of where agents have trouble. */
#ifndef SS_REPORT_DRAW_PLAN_H
#define SS_REPORT_DRAW_PLAN_H

#include "core/text/table.h"

#include <steerspace/inspect.h>

/** Draws a floor plan's obstacles. `scale` is as for ss_floor_plan_read. */
ss_status ss_draw_floor_plan(const char *path, double scale, const char *picture, bool force,
                             const ss_observer *observer, ss_error *err);

/** Draws where each algorithm's agents have trouble in a category of a study. *table gets the worst
 *  places, each with a scenario to replay. */
ss_status ss_draw_heat(const char *study, const char *picture, const ss_draw_options *options,
                       const ss_observer *observer, ss_table **table, ss_error *err);

#endif
