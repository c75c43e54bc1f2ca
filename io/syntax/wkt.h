/* Reading polygons from well-known text (WKT). */
#ifndef SS_IO_SYNTAX_WKT_H
#define SS_IO_SYNTAX_WKT_H

#include "core/map/map.h"

typedef struct ss_wkt_ring {
    size_t first, count; /* of its points; the last usually repeats the first */
    bool is_outline;     /* if not, it is a hole in the outline before it */
    const char *place;   /* in the text */
} ss_wkt_ring;

/** Starts as {0}. */
typedef struct ss_wkt {
    ss_wkt_ring *rings;
    size_t ring_count, ring_capacity;
    ss_vec2 *points;
    size_t point_count, point_capacity;
    const char *at; /* after a failure, the place at fault */
} ss_wkt;

/** Whether the text begins with a shape made of polygons or lines. */
bool ss_wkt_recognises(const char *text);

/** Reads the rings of all the shapes in the text. It skips comment lines, "SRID=...;", and a third
 *  and fourth coordinate. With `strict`, the shapes must be well-formed polygons or collections of
 *  them, nested up to 100 deep, with at most SS_MAX_PLAN_VERTICES. Without, only the brackets and
 *  the first two coordinates matter. Free `wkt` whether or not this fails. */
ss_status ss_wkt_read(const char *text, bool strict, ss_wkt *wkt, ss_error *err);

void ss_wkt_free(ss_wkt *wkt);

#endif
