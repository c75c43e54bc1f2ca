/* Finding the overlaps of agents with each other and with obstacles in a run. */
#ifndef SS_ANALYZE_METRICS_CONTACTS_H
#define SS_ANALYZE_METRICS_CONTACTS_H

#include "core/motion/trajectory.h"
#include "core/scenario/scenario.h"

typedef struct ss_contacts {
    uint32_t collisions;
    double longest; /* s in one collision */
    double deepest; /* m, of a collision */
    double overlap; /* m s: the deepest overlap of each instant, summed over time */
} ss_contacts;

/** Fills contacts[i] for each track, which must have its radius, and counts the collisions of the
 *  whole run. An agent walks straight from one sample to the next, unless there is a gap between
 *  them. Frames up to SS_TIME_STEP apart are tested as the simulator tests them, and longer steps
 *  all along. Takes time linear in the samples and the overlaps. */
ss_status ss_contacts_find(const ss_track *tracks, size_t count, const ss_map *map,
                           ss_contacts *contacts, uint32_t *collisions, ss_error *err);

typedef struct ss_collision {
    ss_vec2 place;        /* where it began */
    size_t agent, other;  /* `other` is SIZE_MAX for an obstacle */
    double start, end;    /* s: the first and last frames of the contact */
    double left_edges[2]; /* m, of the two discs: they order collisions that begin together */
} ss_collision;

/** Starts as {0}; free `items`. */
typedef struct ss_places {
    ss_collision *items;
    size_t count, capacity;
} ss_places;

/** Lists the collisions of a simulated run, in order of their start. */
ss_status ss_collision_places(const ss_scenario *scenario, const ss_trajectory *trajectory,
                              ss_places *places, ss_error *err);

/** Whether a step takes the track's centre into or across an obstacle. */
bool ss_track_breaches(const ss_track *track, const ss_map *map);

#endif
