#include "gen/sample/sweep.h"

#include "complexity/interactions/thresholds.h"

ss_sweep ss_sweep_of(const ss_scenario *scenario, size_t agent, double slice)
{
    const ss_route *route = &scenario->routes[agent];
    /* Each of the two agents covers half of an interaction's range, in space and in time. */
    double reach = ss_max(SS_INTERACTION_DISTANCE / 2, scenario->agents[agent].radius);
    double slack = SS_NEAR_TIME / 2;
    ss_sweep sweep;
    for (size_t i = 0; i < SS_SWEEP_SLICES; i++) {
        double from = ss_clamp((double)i * slice - slack, 0, route->duration);
        double to = i + 1 < SS_SWEEP_SLICES ? (double)(i + 1) * slice + slack : route->duration;
        ss_vec2 first = ss_route_position(scenario, agent, from);
        ss_vec2 last = ss_route_position(scenario, agent, to);
        /* The walk stays in the ellipse that has its two ends as foci. Generated agents have one
         * speed for all their goals. */
        double walk = (ss_min(to, route->duration) - from) * scenario->agents[agent].speed;
        double chord = ss_distance(first, last);
        double bulge = sqrt(ss_max(0, walk * walk - chord * chord)) / 2;
        sweep.slices[i] =
            ss_box_grow(ss_box_union(ss_box_at(first), ss_box_at(last)), reach + bulge);
    }
    return sweep;
}
