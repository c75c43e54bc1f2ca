/* Drawing a scenario's obstacles. */
#ifndef SS_GEN_SAMPLE_LAYOUT_H
#define SS_GEN_SAMPLE_LAYOUT_H

#include "gen/sample/draw.h"

/** Adds `copies` of an [obstacle] section, or the filled cells of a [cells] section, to the map.
 *  *placed is false if a copy found no place that keeps its gap. Adds the boxes looked at to *work.
 */
ss_status ss_layout_add(ss_drawer *drawer, const ss_spec_section *section, uint32_t copies,
                        ss_map *map, bool *placed, uint64_t *work);

/** Adds the obstacles round the category's walkable area. */
ss_status ss_layout_enclose(ss_drawer *drawer, const ss_setting *area, ss_map *map, uint64_t *work);

#endif
