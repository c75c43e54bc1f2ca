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

/** Starts as {0}; may be filled again and again. */
typedef struct ss_interactions {
    ss_interaction *items;
    size_t count, capacity;
} ss_interactions;

/** Lists each interaction once, in an order that depends on the waypoints alone. */
ss_status ss_interactions_find(const ss_waypoints *waypoints, ss_interactions *interactions,
                               ss_error *err);

/** Takes the next batch of interactions. No later batch has one before `horizon` (s). */
typedef ss_status ss_interaction_sink(void *context, const ss_interactions *batch, double horizon,
                                      ss_error *err);

/** The same interactions in batches, so that a crowd's need not all be held. */
ss_status ss_interactions_scan(const ss_waypoints *waypoints, ss_interaction_sink *sink,
                               void *context, ss_error *err);

void ss_interactions_free(ss_interactions *interactions);

/* These two take agents of a planned scenario, allocate nothing, and are false for an agent with
 * no path. */

/** Whether two agents have an expected interaction on their exact paths. */
bool ss_agents_interact(const ss_scenario *scenario, size_t a, size_t b);

/** Whether two agents would collide if they walked their shortest paths without steering, judged
 *  as a run is: at each step from frame 1 up to the first one's arrival. */
bool ss_agents_would_collide(const ss_scenario *scenario, size_t a, size_t b);

#endif
