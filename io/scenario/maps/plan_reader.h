/* What the readers of floor plans share. Each puts the file and line before its messages. */
#ifndef SS_IO_SCENARIO_MAPS_PLAN_READER_H
#define SS_IO_SCENARIO_MAPS_PLAN_READER_H

#include "core/map/grid.h"
#include "core/map/polygons.h"
#include "io/file/text.h"

typedef struct ss_plan_reader {
    const char *path;
    const ss_observer *observer;
    ss_polygons polygons;
    /* A reader either adds obstacles to `map`, or sets `walkable`. The metres of a point p of
     * `walkable` are origin + scale * p, with p turned by `yaw` first. */
    ss_map *map;
    GEOSGeometry *walkable;
    ss_vec2 origin;
    double scale, yaw;
} ss_plan_reader;

bool ss_wkt_plan_recognises(const ss_text *text);
ss_status ss_wkt_plan_read(ss_plan_reader *reader, ss_text *text);

bool ss_ros_map_recognises(const ss_text *text);
ss_status ss_ros_map_read(ss_plan_reader *reader, ss_text *text);

bool ss_vadere_plan_recognises(const ss_text *text);
ss_status ss_vadere_plan_read(ss_plan_reader *reader, ss_text *text);

/** "PNG" or "PGM" by the file's first bytes, or NULL. */
const char *ss_image_format(const char *path);

/** Says whether a pixel is free. `shade` is the mean of its colours, from 0 for black to 1.
 * `opacity` is from 0 to 1, or NAN if the picture has no such channel. */
typedef bool ss_pixel_test(void *context, double shade, double opacity);

/** Sets reader->walkable to the free pixels of a PNG or PGM, with the lower left corner at (0, 0).
 */
ss_status ss_image_plan_read(ss_plan_reader *reader, const char *path, ss_pixel_test *is_free,
                             void *context);

#endif
