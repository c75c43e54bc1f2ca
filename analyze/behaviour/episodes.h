/* Episodes: who showed which behaviour, from when to when (docs/behaviours.md). */
#ifndef SS_ANALYZE_BEHAVIOUR_EPISODES_H
#define SS_ANALYZE_BEHAVIOUR_EPISODES_H

#include "core/motion/trajectory.h"
#include "core/scenario/scenario.h"

enum { SS_MAX_EPISODE_AGENTS = 8 }; /* agents in one episode */

typedef struct ss_episode {
    uint32_t rule; /* index of the rule: see ss_rules_name */
    uint32_t agent_count;
    int64_t agents[SS_MAX_EPISODE_AGENTS]; /* ids, in the order of the rule's roles */
    double start, end;                     /* s */
    size_t run;                            /* of a file that has several; else 0 */
} ss_episode;

/** Starts as {0}. Free `items`. */
typedef struct ss_episodes {
    ss_episode *items;
    size_t count, capacity;
} ss_episodes;

/** Compiled rules and sketches. Threads may share them. */
typedef struct ss_rules ss_rules;

/** The built-in rules. */
ss_status ss_rules_default(ss_rules **out, ss_error *err);
void ss_rules_free(ss_rules *rules); /* accepts NULL */

size_t ss_rules_count(const ss_rules *rules);
const char *ss_rules_name(const ss_rules *rules, size_t rule);  /* such as "oscillation" */
const char *ss_rules_about(const ss_rules *rules, size_t rule); /* a phrase; may be empty */

/** Replaces `episodes` with those found in a run of the scenario, sorted by start time. A track's
 *  id must be its agent's index in the scenario, as ss_simulate_trace sets it. */
ss_status ss_episodes_find(const ss_rules *rules, const ss_trajectory *trajectory,
                           const ss_scenario *scenario, ss_episodes *episodes, ss_error *err);

#endif
