/* The obstacles of the walkable area that a trajectory file holds. */
#ifndef SS_IO_TRAJECTORY_BINARY_WALKABLE_AREA_H
#define SS_IO_TRAJECTORY_BINARY_WALKABLE_AREA_H

#include "core/map/map.h"

/** Returns a map of the holes of the one polygon in the well-known text, and two obstacles around
 *  its outline. A trajectory is usable without a map, so a failure only warns, naming `path`, and
 *  returns NULL. */
ss_map *ss_walkable_area_read(const char *text, const char *path, const ss_observer *observer);

#endif
