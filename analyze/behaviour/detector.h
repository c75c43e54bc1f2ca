/* Finding episodes in one pass over a trajectory's frames. */
#ifndef SS_ANALYZE_BEHAVIOUR_DETECTOR_H
#define SS_ANALYZE_BEHAVIOUR_DETECTOR_H

#include "analyze/behaviour/language/rules.h"
#include "analyze/behaviour/match/tracker.h"
#include "io/trajectory/file.h"

/** A summary of the frames that were read. */
typedef struct ss_detection {
    double start, end;    /* s: of the first frame and the last */
    double agent_seconds; /* the time that each agent was present, added up */
    size_t people;
    /** For each rule, the SS_NEEDS_ bits of what the trajectory lacks for it, if it was skipped. */
    unsigned lacking[SS_MAX_RULES];
} ss_detection;

/** Reads all frames of each run and passes each episode to the sink. Memory does not grow
 *  with the number of frames. The observer is warned of skipped rules, and may cancel. */
ss_status ss_detect_frames(const ss_rules *rules, ss_frames *frames, ss_episode_sink sink,
                           const ss_observer *observer, ss_detection *detection, ss_error *err);

/** For qsort: by run and start, then by rule and agents. */
int ss_episode_compare(const void *a, const void *b);
void ss_episodes_sort(ss_episodes *episodes);

/** The callback of a sink that appends episodes to the ss_episodes given as its context. */
ss_status ss_episodes_append(void *list, const ss_episode *episode, ss_error *err);

#endif
