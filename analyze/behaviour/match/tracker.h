/* Tracking the bindings that meet one step of a rule. Those of the last step become episodes. */
#ifndef SS_ANALYZE_BEHAVIOUR_MATCH_TRACKER_H
#define SS_ANALYZE_BEHAVIOUR_MATCH_TRACKER_H

#include "analyze/behaviour/state/clock.h"
#include "analyze/behaviour/state/role_bindings.h"

/** A callback that receives each episode, some seconds after the episode's end. */
typedef struct ss_episode_sink {
    ss_status (*take)(void *context, const ss_episode *episode, ss_error *err);
    void *context;
} ss_episode_sink;

/** Times are in ticks. */
typedef struct ss_tracker {
    ss_role_bindings bindings;
    const ss_clock *clock;
    int64_t hold;   /* how long the step must be met without a break */
    int64_t memory; /* how long a binding is kept after it last met the step */
    /* For the last step only. */
    const ss_episode_sink *sink;
    uint32_t rule;
    int64_t pause; /* episodes at most this far apart are merged */
} ss_tracker;

/** Records that the binding meets the step now, in a behaviour that started at tick `began`. */
ss_status ss_tracker_note(ss_tracker *tracker, const ss_role_binding *binding, int64_t began,
                          ss_error *err);

/** Call first on each tick. Removes the bindings that have expired or whose agent has left, and
 *  emits their episodes. */
ss_status ss_tracker_expire(ss_tracker *tracker, ss_error *err);

#endif
