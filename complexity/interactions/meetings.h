/* Meetings: a scenario's expected interactions, grouped by pair of agents. */
#ifndef SS_COMPLEXITY_INTERACTIONS_MEETINGS_H
#define SS_COMPLEXITY_INTERACTIONS_MEETINGS_H

#include "complexity/interactions/interactions.h"

typedef struct ss_meeting {
    ss_interaction mean;
    size_t interactions;
} ss_meeting;

/** The meetings of a planned scenario, those with the most interactions first. Free *meetings. */
ss_status ss_meetings_find(const ss_scenario *scenario, ss_path_kind paths, ss_meeting **meetings,
                           size_t *count, ss_error *err);

#endif
