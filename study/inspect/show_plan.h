/* What `show` says of a floor plan. */
#ifndef SS_STUDY_INSPECT_SHOW_PLAN_H
#define SS_STUDY_INSPECT_SHOW_PLAN_H

#include "core/text/table.h"

/** A table of one row: format, pieces, holes, area, obstacles, and the bounding box. */
ss_status ss_show_floor_plan(const char *path, double scale, const ss_observer *observer,
                             ss_table **table, ss_error *err);

#endif
