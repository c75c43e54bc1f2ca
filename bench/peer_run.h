/* Running a scenario in a peer library. */
#ifndef SS_BENCH_PEER_RUN_H
#define SS_BENCH_PEER_RUN_H

#include "bench/peer.h"
#include "sim/simulate.h"

typedef enum ss_peer_library { SS_PEER_RVO2, SS_PEER_HRVO } ss_peer_library;

/** If the build lacks the library, prints that the benchmark is skipped. */
bool ss_peer_is_missing(ss_peer_library library);

/** The agents that are still walking. */
typedef struct ss_peer_walkers {
    ss_peer_agent agents[SS_CROWD_THRESHOLD];
    size_t numbers[SS_CROWD_THRESHOLD]; /* in the scenario */
    double efforts[SS_CROWD_THRESHOLD]; /* J/kg */
    size_t count;
} ss_peer_walkers;

void ss_peer_add_walker(ss_peer_walkers *all, const ss_scenario *scenario, size_t number,
                        ss_vec2 place, ss_vec2 velocity);

/** The last walker takes its place. A peer must then be made anew. */
void ss_peer_remove_walker(ss_peer_walkers *all, size_t place);

/** RVO2 with these agents and the scenario's boxes. */
ss_peer *ss_peer_create_for(const ss_scenario *scenario, const ss_peer_walkers *all);

/** Sets the preferred velocity to the desired speed along `way`. */
void ss_peer_wish_along(ss_peer_agent *agent, ss_vec2 way);

/** Walks each agent straight to its first goal. Sets the outcome's agent steps and, if `scoring`,
 * its quality. A peer is timed without scoring. */
ss_outcome ss_peer_run(ss_peer_library library, const ss_scenario *scenario, bool scoring);

static inline ss_vec2 ss_peer_place(const ss_peer_agent *agent)
{
    return (ss_vec2){agent->x, agent->y};
}

static inline ss_box ss_first_goal(const ss_scenario *scenario, size_t number)
{
    return scenario->goals[scenario->agents[number].first_goal].box;
}

#endif
