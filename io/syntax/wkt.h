/* The obstacles of a walkable area that is given as well-known text (WKT). */
#ifndef SS_IO_SYNTAX_WKT_H
#define SS_IO_SYNTAX_WKT_H

#include "core/map/map.h"

/** Returns a map of the holes of the one polygon in `wkt`, and two obstacles around its outline. A
 *  trajectory is usable without a map, so a failure only warns, naming `path`, and returns NULL. */
ss_map *ss_wkt_read(const char *wkt, const char *path, const ss_observer *observer);

#endif
