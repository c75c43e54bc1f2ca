/* Stand-ins for the libraries that are not installed. */
#include "bench/peer.h"

#ifndef HAVE_RVO2
ss_peer *ss_peer_create(const ss_peer_agent *agents, size_t agent_count, const ss_peer_box *boxes,
                        size_t box_count)
{
    (void)agents, (void)agent_count, (void)boxes, (void)box_count;
    return NULL;
}

void ss_peer_step(ss_peer *peer, ss_peer_agent *agents)
{
    (void)peer, (void)agents;
}

void ss_peer_free(ss_peer *peer)
{
    (void)peer;
}
#endif

#ifndef HAVE_HRVO
ss_hrvo_peer *ss_hrvo_peer_create(const ss_peer_agent *agents, const ss_peer_box *goals,
                                  size_t count)
{
    (void)agents, (void)goals, (void)count;
    return NULL;
}

void ss_hrvo_peer_step(ss_hrvo_peer *peer, ss_peer_agent *agents)
{
    (void)peer, (void)agents;
}

void ss_hrvo_peer_free(ss_hrvo_peer *peer)
{
    (void)peer;
}
#endif
