/* The collision-free speed model: Tordeux, Chraibi and Seyfried, "Collision-free speed model for
 * pedestrian dynamics", 2016. Neighbours and walls bend the agent's direction, and the gap to the
 * nearest agent ahead sets its speed. It has no inertia. */
#include "sim/kernel/forces.h"
#include "sim/kernel/sweep.h"

enum { TIME_GAP, REPULSION, FALLOFF, WALL_REPULSION, WALL_FALLOFF, RANGE, PATIENCE, PARAMETERS };

static const ss_parameter parameter_list[PARAMETERS] = {
    [TIME_GAP] = {"time-gap", "s", "the speed is the gap ahead over this time", 0.3, 0.1, 10,
                  false},
    [REPULSION] = {"repulsion", "", "of an agent that it touches; its goal attracts by 1", 3, 0,
                   1000, false},
    [FALLOFF] = {"falloff", "m", "the gap over which that falls by a factor of e", 0.15, 0.01, 2,
                 false},
    [WALL_REPULSION] = {"obstacle-repulsion", "", "of an obstacle that it touches", 5, 0, 1000,
                        false},
    [WALL_FALLOFF] = {"obstacle-falloff", "m", "the gap over which that falls by a factor of e",
                      0.02, 0.001, 2, false},
    [RANGE] = {"range", "m", "how far away agents are seen", 5, 0, 1000, false},
    [PATIENCE] = SS_PATIENCE_PARAMETER(1),
};

static const float FALLOFFS_FELT = 12; /* beyond so many, repulsion is under a 100,000th */

static ss_senses senses(const ss_algorithm *algorithm)
{
    const float *parameters = algorithm->parameters;
    return (ss_senses){.neighbours = 16,
                       .range = parameters[RANGE],
                       .wall_time = 2 * TIME_STEP,
                       .wall_range = FALLOFFS_FELT * parameters[WALL_FALLOFF],
                       .plans = true,
                       .patience = parameters[PATIENCE]};
}

/* The share of the full repulsion that is left at a gap of so many falloffs. */
SS_INLINE wide fading(mask seen, wide falloffs)
{
    mask felt = seen & (falloffs < FALLOFFS_FELT);
    return any(felt) ? only(felt, exponential(within(-falloffs, -FALLOFFS_FELT, 4))) : all(0);
}

/* A wall only cancels a pull that leads into it. Any more would make the agent zigzag along it,
 * since a step is longer than the falloff, and would close a door of the agent's own width. */
SS_INLINE wide2 repelled_by_walls(const ss_view *view, wide2 pull, const float *parameters)
{
    for (size_t i = 0; i < view->wall_count; i++) {
        const ss_wall *wall = &view->walls[i];
        wide approach = dot(pull, wall->toward);
        mask near = wall->seen & (approach > 0);
        if (!any(near))
            continue;
        near &= distance_to_wall(wall, unit(pull), 0.02F * view->radius) < FAR;
        wide push = parameters[WALL_REPULSION] * fading(near, wall->gap / parameters[WALL_FALLOFF]);
        pull = pick2(near, sub(pull, scale(wall->toward, lesser(push, approach))), pull);
    }
    return pull;
}

/* The model is free of collisions only if its steps are very short. With this share of its
 * velocity, an agent closes at most half of each gap in a step, which makes that hold for any step.
 */
SS_INLINE wide share_within_gaps(const ss_view *view, const wide *gaps, wide2 velocity)
{
    wide share = all(1);
    for (size_t i = 0; i < view->neighbour_count; i++) {
        const ss_neighbour *other = &view->neighbours[i];
        /* Both are multiplied by the distance. */
        wide room = 0.5F * greater(gaps[i], all(0)) * (gaps[i] + other->reach);
        wide approach = dot(velocity, other->offset) * TIME_STEP;
        mask too_far = other->seen & (approach > room);
        if (any(too_far))
            share = pick(too_far, lesser(share, room / approach), share);
    }
    return share;
}

static void steer(const ss_view *view, const float *parameters)
{
    wide gaps[SS_MAX_NEIGHBOURS];   /* m */
    wide slopes[SS_MAX_NEIGHBOURS]; /* each repulsion over the squared distance */
    wide2 pull = view->direction;
    for (size_t i = 0; i < view->neighbour_count; i++) {
        const ss_neighbour *other = &view->neighbours[i];
        wide distance = root(other->distance2);
        gaps[i] = distance - other->reach;
        wide push =
            parameters[REPULSION] * fading(other->seen, gaps[i] * (1 / parameters[FALLOFF]));
        slopes[i] = only(other->seen, push / other->distance2);
        pull = sub(pull, only2(other->seen, scale(other->offset, push / distance)));
    }
    pull = repelled_by_walls(view, pull, parameters);
    wide2 direction = unit(pull);

    wide spacing = all(FAR), stiffness = all(0);
    for (size_t i = 0; i < view->neighbour_count; i++) {
        const ss_neighbour *other = &view->neighbours[i];
        wide2 place = into_frame(other->offset, direction);
        mask ahead = other->seen & (place.x >= 0) & (magnitude(place.y) <= other->reach);
        spacing = pick(ahead, lesser(spacing, gaps[i]), spacing);
        stiffness += only(other->seen, slopes[i] * place.x * place.x);
    }

    wide speed = clamp(spacing / parameters[TIME_GAP], all(0), view->speed);
    /* A step must not carry the agent past the place where repulsion cancels its pull, or it would
     * jump to and fro there. The other agent may move too, so it goes at most half the way. */
    speed = lesser(speed, 0.5F * length(pull) * parameters[FALLOFF] /
                              greater(stiffness * TIME_STEP, all(1e-9F)));
    wide2 velocity = easing_along_walls(view, scale(direction, speed));
    store2(view->row, SS_NEXT_VELOCITY, scale(velocity, share_within_gaps(view, gaps, velocity)));
}

const ss_steering SS_KERNEL(ss_speed_model) = {
    {"speed-model", "collision-free speed model: the gap ahead sets the speed", parameter_list,
     PARAMETERS},
    senses,
    .steer = steer};
