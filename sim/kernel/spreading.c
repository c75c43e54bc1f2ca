/* Activation that spreads through a polar field from the goal, round the threats. */
#include "sim/kernel/polar_field.h"

/* The next spoke toward spoke 0. */
SS_INLINE int inner_of(int spoke)
{
    return spoke > 2 ? spoke - 2 : 0;
}

/* Metres from a spoke's node at one radius to the next inner spoke's at another. */
SS_INLINE wide link_length(int spoke, wide radius, wide inner_radius)
{
    return length(
        sub(scale(spoke_at(spoke), radius), scale(spoke_at(inner_of(spoke)), inner_radius)));
}

/* Activation decays by a fixed factor for each metre that it spreads, so a node's activation is
 * kept as the length (m) of its best route to the goal. A node on the route that is threatened, or
 * behind a wall, adds up to the field's radius. */
static void list_penalties(const ss_view *view, const field *around, const wide *depth, int ring,
                           wide *penalty)
{
    wide worst[SPOKES], per_threat = 0.5F / (view->radius * view->radius);
    threaten_ring(around, ring, EVERY, worst);
    FOR_SPOKES (EVERY) {
        wide blocked = only(worst[spoke] > 0, lesser(0.5F + worst[spoke] * per_threat, all(1)));
        penalty[spoke] =
            around->extent * pick(depth[spoke] < RING[ring] * around->extent, all(1), blocked);
    }
}

/* Takes the routes from one ring to the next inside it: along a spoke, or from the next inner one.
 */
static void spread_to_ring(wide from_radius, wide radius, wide *route)
{
    for (int spoke = SPOKES - 1; spoke > 0; spoke--)
        route[spoke] = lesser(route[spoke] + (from_radius - radius),
                              route[inner_of(spoke)] + link_length(spoke, radius, from_radius));
    route[0] += from_radius - radius;
}

/* One sweep toward spoke 0 and one away from it reach every node of the ring from every other. */
static void spread_in_ring(wide radius, const wide *penalty, wide *route)
{
    for (int spoke = SPOKES - 1; spoke > 0; spoke--) {
        int inner = inner_of(spoke);
        route[inner] = lesser(route[inner],
                              route[spoke] + link_length(spoke, radius, radius) + penalty[inner]);
    }
    for (int spoke = 1; spoke < SPOKES; spoke++)
        route[spoke] =
            lesser(route[spoke],
                   route[inner_of(spoke)] + link_length(spoke, radius, radius) + penalty[spoke]);
}

/* Activation never spreads outward, because an outer ring stands for a later time. */
wide2 ss_most_active_spoke(const ss_view *view, float horizon, float padding, wide2 pull)
{
    field around; /* too large to clear each time */
    lay_out_field(view, horizon, padding, &around);
    wide extent = around.extent, depth[SPOKES], route[SPOKES], penalty[SPOKES];
    wide2 goal = {greater(view->goal_distance, extent), all(0)};
    FOR_SPOKES (EVERY) {
        depth[spoke] = extent;
        route[spoke] = length(sub(goal, scale(spoke_at(spoke), extent)));
    }
    mark_walls(view, around.shadows, EVERY, depth);
    for (int ring = RINGS - 1; ring >= 0; ring--) {
        if (ring < RINGS - 1)
            spread_to_ring(RING[ring + 1] * extent, RING[ring] * extent, route);
        list_penalties(view, &around, depth, ring, penalty);
        FOR_SPOKES (EVERY)
            route[spoke] += penalty[spoke];
        /* The first ring's nodes are so close together that they would all get the same. */
        if (ring > 0)
            spread_in_ring(RING[ring] * extent, penalty, route);
    }
    /* The routes differ little, so the full pull would turn an agent that has a free way. */
    choice best = {spoke_at(0), all(-FAR)};
    FOR_SPOKES (EVERY)
        keep_better(&best, spoke, 0.25F * extent * dot(spoke_at(spoke), pull) - route[spoke]);
    return best.way;
}
