#include "bench/peer_run.h"

#include <stdio.h>

enum { MOST_BOXES = 100 };

bool ss_peer_is_missing(ss_peer_library library)
{
    ss_peer *rvo2 = ss_peer_create(NULL, 0, NULL, 0);
    ss_hrvo_peer *hrvo = ss_hrvo_peer_create(NULL, NULL, 0);
    bool missing = library == SS_PEER_RVO2 ? !rvo2 : !hrvo;
    ss_peer_free(rvo2);
    ss_hrvo_peer_free(hrvo);
    if (missing)
        printf("skipped: pkg-config found no %s when configure ran\n",
               library == SS_PEER_RVO2 ? "RVO" : "HRVO");
    return missing;
}

void ss_peer_add_walker(ss_peer_walkers *all, const ss_scenario *scenario, size_t number,
                        ss_vec2 place, ss_vec2 velocity)
{
    const ss_agent *agent = &scenario->agents[number];
    all->agents[all->count] = (ss_peer_agent){
        (float)place.x,       (float)place.y,     (float)velocity.x, (float)velocity.y, 0, 0,
        (float)agent->radius, (float)agent->speed};
    all->efforts[all->count] = 0;
    all->numbers[all->count++] = number;
}

static ss_peer_box peer_box(ss_box box)
{
    return (ss_peer_box){(float)box.xmin, (float)box.ymin, (float)box.xmax, (float)box.ymax};
}

ss_peer *ss_peer_create_for(const ss_scenario *scenario, const ss_peer_walkers *all)
{
    ss_peer_box boxes[MOST_BOXES];
    for (size_t i = 0; i < scenario->map->obstacle_count; i++)
        boxes[i] = peer_box(scenario->map->obstacles[i].box);
    return ss_peer_create(all->agents, all->count, boxes, scenario->map->obstacle_count);
}

void ss_peer_remove_walker(ss_peer_walkers *all, size_t place)
{
    all->count--;
    all->agents[place] = all->agents[all->count];
    all->numbers[place] = all->numbers[all->count];
    all->efforts[place] = all->efforts[all->count];
}

void ss_peer_wish_along(ss_peer_agent *agent, ss_vec2 way)
{
    way = ss_scale(way, agent->speed / ss_length(way));
    agent->preferred_vx = (float)way.x;
    agent->preferred_vy = (float)way.y;
}

static void add_efforts(ss_peer_walkers *all, const ss_map *map)
{
    for (size_t i = 0; i < all->count; i++) {
        const ss_peer_agent *agent = &all->agents[i];
        double overlap = 0, speed2 = agent->vx * agent->vx + agent->vy * agent->vy;
        for (size_t k = 0; k < all->count; k++)
            if (k != i)
                overlap = ss_max(
                    overlap, agent->radius + all->agents[k].radius -
                                 ss_distance(ss_peer_place(agent), ss_peer_place(&all->agents[k])));
        for (size_t k = 0; k < map->obstacle_count; k++)
            overlap =
                ss_max(overlap, agent->radius - ss_obstacle_distance(map, k, ss_peer_place(agent)));
        all->efforts[i] += SS_TIME_STEP * (SS_EFFORT_STANDING + SS_EFFORT_WALKING * speed2 +
                                           SS_EFFORT_OVERLAP * overlap);
    }
}

/** Neither library can remove an agent, so it is freed at each arrival and made again. */
typedef struct simulator {
    ss_peer *rvo2;
    ss_hrvo_peer *hrvo;
} simulator;

static void step_rvo2(simulator *peer, const ss_scenario *scenario, ss_peer_walkers *all)
{
    if (!peer->rvo2)
        peer->rvo2 = ss_peer_create_for(scenario, all);
    for (size_t i = 0; i < all->count; i++)
        ss_peer_wish_along(&all->agents[i],
                           ss_sub(ss_box_centre(ss_first_goal(scenario, all->numbers[i])),
                                  ss_peer_place(&all->agents[i])));
    ss_peer_step(peer->rvo2, all->agents);
}

static void step_hrvo(simulator *peer, const ss_scenario *scenario, ss_peer_walkers *all)
{
    if (!peer->hrvo) {
        ss_peer_box goals[SS_CROWD_THRESHOLD];
        for (size_t i = 0; i < all->count; i++)
            goals[i] = peer_box(ss_first_goal(scenario, all->numbers[i]));
        peer->hrvo = ss_hrvo_peer_create(all->agents, goals, all->count);
    }
    ss_hrvo_peer_step(peer->hrvo, all->agents);
}

static void free_simulator(simulator *peer)
{
    ss_peer_free(peer->rvo2);
    ss_hrvo_peer_free(peer->hrvo);
    *peer = (simulator){0};
}

ss_outcome ss_peer_run(ss_peer_library library, const ss_scenario *scenario, bool scoring)
{
    ss_peer_walkers all = {.count = 0};
    for (size_t i = 0; i < scenario->agent_count; i++)
        ss_peer_add_walker(&all, scenario, i, scenario->agents[i].start, (ss_vec2){0, 0});
    ss_outcome outcome = {0};
    simulator peer = {0};
    for (int left = (int)(ss_time_limit(scenario) / SS_TIME_STEP); left > 0 && all.count > 0;
         left--) {
        (library == SS_PEER_RVO2 ? step_rvo2 : step_hrvo)(&peer, scenario, &all);
        outcome.agent_steps += all.count;
        if (scoring)
            add_efforts(&all, scenario->map);
        for (size_t i = all.count; i-- > 0;) {
            if (ss_distance(ss_box_centre(ss_first_goal(scenario, all.numbers[i])),
                            ss_peer_place(&all.agents[i])) > all.agents[i].radius)
                continue;
            outcome.quality += ss_agent_quality(scenario, all.numbers[i], all.efforts[i]) /
                               (double)scenario->agent_count;
            ss_peer_remove_walker(&all, i);
            free_simulator(&peer);
        }
    }
    free_simulator(&peer);
    return outcome;
}
