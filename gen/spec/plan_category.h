/* Categories whose scenarios stand on a floor plan (docs/floor-plans.md). */
#ifndef SS_GEN_SPEC_PLAN_CATEGORY_H
#define SS_GEN_SPEC_PLAN_CATEGORY_H

#include "core/map/map.h"

typedef struct ss_category ss_category;

typedef struct ss_plan_settings {
    const char *path;
    double scale;                     /* m a pixel of a picture; else 0 */
    size_t least_agents, most_agents; /* 0: from 2 to 6 */
    double radius;                    /* m; 0: the default */
} ss_plan_settings;

/** Makes a category, named after the file, whose agents cross a meeting place on the plan. */
ss_status ss_category_of_plan(const ss_plan_settings *settings, const ss_observer *observer,
                              ss_category **out, ss_error *err);

/** Reads the plan that a spec file names, from beside that file. Does nothing if it names none. */
ss_status ss_category_read_plan(ss_category *category, ss_error *err);

/** Gives a category that was parsed from a study's text its plan: the first obstacles of `stored`,
 * a scenario's map. Fails if they are not the plan that the text was made with. Does nothing for a
 *  category that names no plan. */
ss_status ss_category_restore_plan(ss_category *category, const ss_map *stored, ss_error *err);

/** Whether a spec's text, as a study stores it, is of a category on a floor plan. */
bool ss_spec_was_drawn_on_plan(const char *text);

#endif
