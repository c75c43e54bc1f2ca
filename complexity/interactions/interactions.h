/* Expected interactions: pairs of waypoints of two agents, under 2 m and 1 s apart. */
#ifndef SS_COMPLEXITY_INTERACTIONS_INTERACTIONS_H
#define SS_COMPLEXITY_INTERACTIONS_INTERACTIONS_H

#include "complexity/interactions/waypoints.h"

#define SS_MAX_INTERACTIONS 20000000 /* held at once */

typedef struct ss_interaction {
    ss_vec2 position;   /* the waypoints' midpoint */
    double time;        /* s, their mean */
    uint32_t agents[2]; /* the lower first */
} ss_interaction;

/** Starts as {0} and may be reused. */
typedef struct ss_interactions {
    ss_interaction *items;
    size_t count, capacity;
} ss_interactions;

/** Lists each interaction once, in an order that depends on the waypoints alone. */
ss_status ss_interactions_find(const ss_waypoints *waypoints, ss_interactions *interactions,
                               ss_error *err);

/** Receives a batch of interactions. No later batch has one before the time `earliest` (s). */
typedef ss_status ss_interaction_sink(void *context, const ss_interactions *batch, double earliest,
                                      ss_error *err);

/** Passes the same interactions to `sink` in batches, to limit the memory that a crowd needs. */
ss_status ss_interactions_scan(const ss_waypoints *waypoints, ss_interaction_sink *sink,
                               void *context, ss_error *err);

void ss_interactions_free(ss_interactions *interactions);

/* These two take agents of a planned scenario, allocate nothing, and are false for an agent with
 * no path. */

/** Whether two agents have an expected interaction on their exact paths. */
bool ss_agents_interact(const ss_scenario *scenario, size_t a, size_t b);

/** Whether two agents would collide if they walked their shortest paths without steering. As in a
 *  run, they are tested at each step from frame 1 until the first of them arrives. */
bool ss_agents_would_collide(const ss_scenario *scenario, size_t a, size_t b);

#endif
