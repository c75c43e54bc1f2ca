/* Following the casts that meet one step of a rule. After its last step, they become episodes. */
#ifndef SS_ANALYZE_BEHAVIOUR_MATCH_TRACKER_H
#define SS_ANALYZE_BEHAVIOUR_MATCH_TRACKER_H

#include "analyze/behaviour/state/clock.h"
#include "analyze/behaviour/state/role_bindings.h"

/** Hears each episode some seconds after its end. */
typedef struct ss_episode_sink {
    ss_status (*take)(void *context, const ss_episode *episode, ss_error *err);
    void *context;
} ss_episode_sink;

/** Times are in ticks. */
typedef struct ss_tracker {
    ss_role_bindings casts;
    const ss_clock *clock;
    int64_t hold;   /* how long a run must last */
    int64_t memory; /* how long after its last run a cast is remembered */
    /* For the last step only. */
    const ss_episode_sink *sink;
    uint32_t rule;
    int64_t pause; /* episodes no further apart are one */
} ss_tracker;

/** Notes that the cast meets the step at this tick, in a behaviour that `began` at that one. */
ss_status ss_tracker_note(ss_tracker *tracker, const ss_role_binding *cast, int64_t began,
                          ss_error *err);

/** First on each tick: lets go of casts that are long over, or of which an agent has left. */
ss_status ss_tracker_sweep(ss_tracker *tracker, ss_error *err);

#endif
