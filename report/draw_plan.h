/* Pictures of a floor plan: bare, or with a heat map of where agents have trouble. */
#ifndef SS_REPORT_DRAW_PLAN_H
#define SS_REPORT_DRAW_PLAN_H

#include "core/text/table.h"

/** Draws a floor plan's obstacles. `scale` is as for ss_floor_plan_read. */
ss_status ss_draw_floor_plan(const char *path, double scale, const char *picture, bool force,
                             const ss_observer *observer, ss_error *err);

typedef struct ss_heat_options {
    size_t size;            /**< of this struct, so that later versions can add to it */
    int threads;            /**< 0: all */
    bool force;             /**< replace the picture if it exists */
    const char *category;   /**< NULL: the study's only one, or its only one on a floor plan */
    const char *algorithms; /**< a list with commas; NULL: the panel */
    const char *measure;    /**< "effort" (NULL), "stall" or "collisions" */
    size_t count;           /**< the first so many scenarios are run again; 0: 2000 */
    size_t columns;         /**< panels in a row; 0: chosen to suit a screen */
} ss_heat_options;

/** Draws where each algorithm's agents have trouble in a category of a study. *table gets the worst
 *  places, each with a scenario to replay. `options`, `observer` and `table` may be NULL. */
ss_status ss_draw_heat(const char *study, const char *picture, const ss_heat_options *options,
                       const ss_observer *observer, ss_table **table, ss_error *err);

#endif
