/* Reading a floor plan: the obstacles of a building, with no agents (docs/floor-plans.md). */
#ifndef SS_IO_SCENARIO_MAPS_FLOOR_PLAN_H
#define SS_IO_SCENARIO_MAPS_FLOOR_PLAN_H

#include "core/map/map.h"

#define SS_MIN_SCALE 1e-4 /* m a pixel */
#define SS_MAX_SCALE 1e3

typedef struct ss_floor_plan {
    ss_map *map;        /* for ss_map_release */
    const char *format; /* such as "WKT" */
    ss_box bounds;      /* of the walkable area, or else of the obstacles */
    /* These describe the walkable area. They are 0 for formats that list obstacles. */
    size_t pieces, holes;
    double area; /* m^2 */
} ss_floor_plan;

/** What kind of floor plan a file is, such as "WKT", by its first bytes. NULL for any other file,
 *  for a scenario file, and for a pipe, which cannot be read twice. */
const char *ss_floor_plan_format(const char *path);

/** `status` is the result of reading agents from `path`. If that failed and the file is a floor
 *  plan, this replaces the reader's message with one that says so. */
void ss_explain_if_floor_plan(ss_status status, const char *path, ss_error *err);

/** Reads a floor plan, or the obstacles of a scenario file's first scenario. `scale` is the metres
 * a pixel of a PNG or PGM, and must be 0 for other formats. */
ss_status ss_floor_plan_read(const char *path, double scale, const ss_observer *observer,
                             ss_floor_plan *plan, ss_error *err);

#endif
