/* Linked where RVO2 is not installed. */
#include "bench/peer.h"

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
