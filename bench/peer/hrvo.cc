#include "bench/peer.h"

#include <HRVO.h>

struct ss_hrvo_peer {
    hrvo::Simulator simulator;
};

ss_hrvo_peer *ss_hrvo_peer_create(const ss_peer_agent *agents, const ss_peer_box *goals,
                                  size_t count)
{
    const float range = 10, top_speed = 1.2F;
    const size_t neighbours = 10;
    ss_hrvo_peer *peer = new ss_hrvo_peer;
    peer->simulator.setTimeStep(0.05F);
    for (size_t i = 0; i < count; i++) {
        const ss_peer_agent &agent = agents[i];
        size_t goal = peer->simulator.addGoal(hrvo::Vector2((goals[i].xmin + goals[i].xmax) / 2,
                                                            (goals[i].ymin + goals[i].ymax) / 2));
        peer->simulator.addAgent(hrvo::Vector2(agent.x, agent.y), goal, range, neighbours,
                                 agent.radius, agent.radius, agent.speed, top_speed * agent.speed);
        peer->simulator.setAgentVelocity(i, hrvo::Vector2(agent.vx, agent.vy));
    }
    return peer;
}

void ss_hrvo_peer_step(ss_hrvo_peer *peer, ss_peer_agent *agents)
{
    peer->simulator.doStep();
    size_t count = peer->simulator.getNumAgents();
    for (size_t i = 0; i < count; i++) {
        hrvo::Vector2 position = peer->simulator.getAgentPosition(i);
        hrvo::Vector2 velocity = peer->simulator.getAgentVelocity(i);
        agents[i].x = position.getX();
        agents[i].y = position.getY();
        agents[i].vx = velocity.getX();
        agents[i].vy = velocity.getY();
    }
}

void ss_hrvo_peer_free(ss_hrvo_peer *peer)
{
    delete peer;
}
