/* The overlaps in a run, of agents with each other and with obstacles. */
#ifndef SS_ANALYZE_METRICS_CONTACTS_H
#define SS_ANALYZE_METRICS_CONTACTS_H

#include "core/motion/trajectory.h"

typedef struct ss_contacts {
    uint32_t collisions;
    double longest; /* s in one collision */
    double deepest; /* m, of a collision */
    double overlap; /* m s: the deepest overlap of each frame, summed over time */
} ss_contacts;

/** Fills contacts[i] for each track, which must have its radius, and counts the collisions of the
 *  whole run. Someone who has no sample in a frame, but two around it within a second of each
 *  other, is taken to be on the line between them. Linear in the samples and the overlaps. */
ss_status ss_contacts_find(const ss_track *tracks, size_t count, const ss_map *map,
                           ss_contacts *contacts, uint32_t *collisions, ss_error *err);

/** Whether a step takes the track's centre into or across an obstacle. */
bool ss_track_breaches(const ss_track *track, const ss_map *map);

#endif
