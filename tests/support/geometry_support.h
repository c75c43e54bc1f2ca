/* Random maps, and plain geometry written apart from the library's, to check it against. */
#ifndef SS_TESTS_SUPPORT_GEOMETRY_SUPPORT_H
#define SS_TESTS_SUPPORT_GEOMETRY_SUPPORT_H

#include "core/math/geometry.h"
#include "core/math/pcg.h"
#include "core/scenario/scenario.h"
#include "tests/support/support.h"

double ss_test_uniform(ss_pcg *random, double low, double high);
ss_vec2 ss_test_point(ss_pcg *random, double half_width);

ss_map *ss_test_box_map(const ss_box *boxes, size_t count);

/** Boxes, circles and star-shaped polygons of both windings, about the origin; they may overlap. */
ss_map *ss_test_mixed_map(ss_pcg *random, size_t count, double half_width);

/** Cells of 1 m, each filled with probability `share`: gaps are exactly a default agent wide. */
ss_map *ss_test_cell_map(ss_pcg *random, int half_width, double share);

void ss_test_add_walker(ss_scenario *scenario, ss_vec2 start, ss_vec2 goal);

/** Metres from a segment to one filled obstacle, and to the nearest (2 at most). */
double ss_test_gap(const ss_map *map, size_t obstacle, ss_segment way);
double ss_test_clearance(const ss_map *map, ss_segment way);

#endif
