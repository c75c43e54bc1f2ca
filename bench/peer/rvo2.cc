#include "bench/peer.h"

#include <RVO.h>

struct ss_peer {
    RVO::RVOSimulator simulator;
};

ss_peer *ss_peer_create(const ss_peer_agent *agents, size_t agent_count, const ss_peer_box *boxes,
                        size_t box_count)
{
    const float range = 10, horizon = 2, top_speed = 1.2F;
    const size_t neighbours = 10;
    ss_peer *peer = new ss_peer;
    peer->simulator.setTimeStep(0.05F);
    for (const ss_peer_agent *agent = agents; agent < agents + agent_count; agent++)
        peer->simulator.addAgent(RVO::Vector2(agent->x, agent->y), range, neighbours, horizon,
                                 horizon, agent->radius, top_speed * agent->speed,
                                 RVO::Vector2(agent->vx, agent->vy));
    for (const ss_peer_box *box = boxes; box < boxes + box_count; box++)
        peer->simulator.addObstacle(
            {RVO::Vector2(box->xmin, box->ymin), RVO::Vector2(box->xmax, box->ymin),
             RVO::Vector2(box->xmax, box->ymax), RVO::Vector2(box->xmin, box->ymax)});
    peer->simulator.processObstacles();
    return peer;
}

void ss_peer_step(ss_peer *peer, ss_peer_agent *agents)
{
    size_t count = peer->simulator.getNumAgents();
    for (size_t i = 0; i < count; i++)
        peer->simulator.setAgentPrefVelocity(
            i, RVO::Vector2(agents[i].preferred_vx, agents[i].preferred_vy));
    peer->simulator.doStep();
    for (size_t i = 0; i < count; i++) {
        const RVO::Vector2 &position = peer->simulator.getAgentPosition(i);
        const RVO::Vector2 &velocity = peer->simulator.getAgentVelocity(i);
        agents[i].x = position.x();
        agents[i].y = position.y();
        agents[i].vx = velocity.x();
        agents[i].vy = velocity.y();
    }
}

void ss_peer_free(ss_peer *peer)
{
    delete peer;
}
