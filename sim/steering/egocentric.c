/* Affordance fields: Kapadia, Singh, Hewlett and Faloutsos, "Egocentric affordance fields in
 * pedestrian steering", 2009. The field is polar, with its first spoke along the agent's path. A
 * node is threatened if another agent is predicted there at the time that this one would be. */
#include "sim/kernel/gait.h"
#include "sim/kernel/sweep.h"

enum { HORIZON, PADDING, CAUTION, TURN_RATE, PATIENCE, ACCELERATION, SPREADING, PARAMETERS };

static const ss_parameter parameter_list[PARAMETERS] = {
    [HORIZON] = {"horizon", "s", "the field's radius, at the desired speed", 2.4, 0.5, 10, false},
    [PADDING] = {"padding", "m", "the gap that it plans to pass others by", 0.1, 0, 5, false},
    [CAUTION] = {"caution", "s", "a speed must keep it free of contact for so long", 0.5, 0.05, 10,
                 false},
    [TURN_RATE] = {"turn-rate", "rad/s", "the fastest turn", 6, 0.1, 20, false},
    [PATIENCE] = SS_PATIENCE_PARAMETER(1),
    [ACCELERATION] = SS_ACCELERATION_PARAMETER(3),
    [SPREADING] = {"spreading", "", "1: activation spreads from the goal, round the threats", 0, 0,
                   1, true},
};

enum { RINGS = 6, PAIRS = 7, SPOKES = 2 * PAIRS + 1, SPEEDS = 4 };

/* The rings' radii, as shares of the field's radius. Their spacing grows outward. */
static const float RING[RINGS] = {0.07F, 0.17F, 0.31F, 0.49F, 0.72F, 1};
/* Spoke 0 is straight on; spokes 2k + 1 and 2k + 2 are 7, 15, 26, 40, 58, 80 and 110 degrees to
 * the right and to the left. */
static const float SPOKE_COS[PAIRS] = {0.99255F, 0.96593F, 0.89879F, 0.76604F,
                                       0.52992F, 0.17365F, -0.34202F};
static const float SPOKE_SIN[PAIRS] = {0.12187F, 0.25882F, 0.43837F, 0.64279F,
                                       0.84805F, 0.98481F, 0.93969F};
static const float SPEED_SHARE[SPEEDS] = {1, 0.75F, 0.5F, 0.25F};

static ss_senses senses(const ss_algorithm *algorithm)
{
    const float *parameters = algorithm->parameters;
    return (ss_senses){.neighbours = 12,
                       .range = 10,
                       .wall_time = 0.6F * parameters[HORIZON],
                       .plans = true,
                       .margin = 0.05F,
                       .patience = parameters[PATIENCE]};
}

SS_INLINE wide2 spoke_at(int spoke)
{
    if (spoke == 0)
        return (wide2){all(1), all(0)};
    int pair = (spoke - 1) / 2;
    return (wide2){all(SPOKE_COS[pair]), all(spoke % 2 ? -SPOKE_SIN[pair] : SPOKE_SIN[pair])};
}

/** Spokes that are judged together: few enough for their values to stay in registers. */
typedef struct fan {
    int first, count;
} fan;

static const fan INNER = {0, 11}, OUTER = {11, 4}, EVERY = {0, SPOKES};

#define FOR_SPOKES(spokes)                                                                         \
    UNROLLED for (int spoke = (spokes).first; spoke < (spokes).first + (spokes).count; spoke++)

/** A neighbour where it is predicted as the agent reaches a ring. It threatens the node on a spoke
 * by dot(spoke, slope) + base (m^2), if that is above 0. */
typedef struct threat {
    wide2 slope;
    wide base;
} threat;

/** A wall in the field's frame. It blocks the spokes between its tangents, beyond its nearest
 * plane. */
typedef struct shadow {
    wide2 left, right;
    wide2 toward; /* 1/m: its direction over its distance */
} shadow;

typedef struct field {
    wide extent; /* m */
    threat threats[RINGS][SS_MAX_NEIGHBOURS];
    uint32_t
        threatening[RINGS]; /* a bit for each neighbour that may threaten a node in some lane */
    shadow shadows[SS_MAX_WALLS];
} field;

static void list_threats(const ss_view *view, const float *parameters, field *around)
{
    wide pace = 1 / greater(view->speed, all(1e-6F)); /* s/m */
    uint32_t threatening[RINGS] = {0};
    for (size_t i = 0; i < view->neighbour_count; i++) {
        const ss_neighbour *other = &view->neighbours[i];
        wide reach = other->reach + parameters[PADDING];
        wide2 offset = into_frame(other->offset, view->direction);
        wide2 drift = scale(into_frame(other->velocity, view->direction), pace);
        /* A neighbour that is already too near threatens only nodes that are nearer still. One that
         * is behind the agent is ignored. */
        mask counts = other->seen & (offset.x > -0.5F * reach);
        if (!any(counts))
            continue;
        wide reach2 = pick(counts, lesser(reach * reach, other->distance2), all(-FAR));
        UNROLLED
        for (int ring = 0; ring < RINGS; ring++) {
            wide radius = RING[ring] * around->extent;
            wide2 predicted = add(offset, scale(drift, radius));
            wide distance2 = dot(predicted, predicted), base = reach2 - distance2 - radius * radius;
            around->threats[ring][i] = (threat){scale(predicted, 2 * radius), base};
            /* The test has a margin, so that skipping never changes a lane's result. It sets a bit
             * rather than branching, because the processor could not predict the branch. */
            mask touches = -4.01F * radius * radius * distance2 < base * magnitude(base);
            threatening[ring] |= any(touches) ? 1U << i : 0;
        }
    }
    for (int ring = 0; ring < RINGS; ring++)
        around->threatening[ring] = threatening[ring];
}

static void list_shadows(const ss_view *view, shadow *shadows)
{
    for (size_t i = 0; i < view->wall_count; i++) {
        const ss_wall *wall = &view->walls[i];
        wide gap = greater(wall->gap, all(0)) + 0.05F * view->radius;
        ss_outline outline = outline_of(wall, wall->reach + wall->gap - gap);
        wide2 axis = into_frame(wall->axis, view->direction);
        wide handedness = signed_by(signed_by(all(1), wall->place.x), wall->place.y);
        shadows[i] =
            (shadow){scale(out_of_frame(mirrored(wall, outline.left), axis), handedness),
                     scale(out_of_frame(mirrored(wall, outline.right), axis), handedness),
                     only2(wall->seen, scale(into_frame(wall->toward, view->direction), 1 / gap))};
    }
}

/* The static field: cuts each spoke's depth (m) at the first wall. */
SS_INLINE void mark_walls(const ss_view *view, const shadow *shadows, fan spokes, wide *depth)
{
    wide nearness[SPOKES]; /* 1/m */
    FOR_SPOKES (spokes)
        nearness[spoke] = all(0);
    for (const shadow *wall = shadows; wall < shadows + view->wall_count; wall++)
        FOR_SPOKES (spokes) {
            wide2 way = spoke_at(spoke);
            mask blocked = (way.x * wall->left.y > way.y * wall->left.x) &
                           (wall->right.x * way.y > wall->right.y * way.x);
            nearness[spoke] = greater(only(blocked, dot(way, wall->toward)), nearness[spoke]);
        }
    /* The path bends before it meets a wall, so along it only the straight part is judged. */
    if (spokes.first == 0)
        nearness[0] = only(nearness[0] * (view->straight - view->radius) > 1, nearness[0]);
    FOR_SPOKES (spokes)
        depth[spoke] = pick(nearness[spoke] * depth[spoke] > 1, 1 / nearness[spoke], depth[spoke]);
}

/* By how much (m^2) the worst neighbour threatens each node of a ring; 0 where none does. */
SS_INLINE void threaten_ring(const field *around, int ring, fan spokes, wide *worst)
{
    FOR_SPOKES (spokes)
        worst[spoke] = all(0);
    FOR_BITS (i, around->threatening[ring]) {
        const threat *other = &around->threats[ring][i];
        FOR_SPOKES (spokes) {
            /* Written so that the two spokes of a pair share both products. */
            wide2 way = spoke_at(spoke);
            wide along = other->slope.x * way.x + other->base;
            wide across = other->slope.y * magnitude(way.y);
            wide here = spoke == 0 ? along : spoke % 2 ? along - across : along + across;
            worst[spoke] = greater(worst[spoke], here);
        }
    }
}

/* The dynamic field: cuts each spoke's depth (m) short of its first threatened node. */
SS_INLINE void mark_threats(const ss_view *view, const field *around, fan spokes, wide *depth)
{
    wide per_threat = 0.5F / (view->radius * view->radius);
    for (int ring = 0; ring < RINGS; ring++) {
        if (!around->threatening[ring])
            continue;
        wide worst[SPOKES];
        threaten_ring(around, ring, spokes, worst);
        /* A node that is barely threatened leaves more of the way to it open. */
        wide radius = RING[ring] * around->extent;
        wide spacing = (RING[ring] - (ring ? RING[ring - 1] : 0)) * around->extent;
        FOR_SPOKES (spokes) {
            wide open = radius - spacing * lesser(0.5F + worst[spoke] * per_threat, all(1));
            depth[spoke] = pick(worst[spoke] > 0, lesser(depth[spoke], open), depth[spoke]);
        }
    }
}

/* Away from those that the agent overlaps, the more so the deeper. */
static wide2 way_out(const ss_view *view)
{
    wide2 away = {all(0), all(0)};
    for (size_t i = 0; i < view->neighbour_count; i++) {
        const ss_neighbour *other = &view->neighbours[i];
        mask overlapping = other->seen & (other->distance2 < other->reach * other->reach);
        if (any(overlapping))
            away = sub(away, only2(overlapping, scale(other->offset, 1 / root(other->distance2) -
                                                                         1 / other->reach)));
    }
    return away;
}

/* The direction affordance: a spoke's progress along the path and out of overlap, less the cost of
 * turning to it. */
SS_INLINE wide affordance(int spoke, wide depth, wide extent, wide2 pull)
{
    wide2 way = spoke_at(spoke);
    return depth * (0.35F + 0.65F * way.x) + extent * dot(way, pull);
}

typedef struct choice {
    wide2 way;
    wide affordance;
} choice;

SS_INLINE void keep_better(choice *best, int spoke, wide its)
{
    best->way = pick2(its > best->affordance, spoke_at(spoke), best->way);
    best->affordance = greater(its, best->affordance);
}

SS_INLINE void try_spokes(const ss_view *view, const field *around, fan spokes, wide2 pull,
                          choice *best)
{
    wide depth[SPOKES];
    FOR_SPOKES (spokes)
        depth[spoke] = around->extent;
    if (view->wall_count > 0)
        mark_walls(view, around->shadows, spokes, depth);
    mark_threats(view, around, spokes, depth);
    FOR_SPOKES (spokes)
        keep_better(best, spoke, affordance(spoke, depth[spoke], around->extent, pull));
}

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

/* Spreads activation from the goal, and returns the spoke whose first node gets most. It never
 * spreads outward, because an outer ring stands for a later time. */
__attribute__((noinline)) static wide2 most_active_spoke(const ss_view *view, const field *around,
                                                         wide2 pull)
{
    wide extent = around->extent, depth[SPOKES], route[SPOKES], penalty[SPOKES];
    wide2 goal = {greater(view->goal_distance, extent), all(0)};
    FOR_SPOKES (EVERY) {
        depth[spoke] = extent;
        route[spoke] = length(sub(goal, scale(spoke_at(spoke), extent)));
    }
    mark_walls(view, around->shadows, EVERY, depth);
    for (int ring = RINGS - 1; ring >= 0; ring--) {
        if (ring < RINGS - 1)
            spread_to_ring(RING[ring + 1] * extent, RING[ring] * extent, route);
        list_penalties(view, around, depth, ring, penalty);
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

static wide2 best_direction(const ss_view *view, const float *parameters)
{
    field around; /* too large to clear each time */
    around.extent = clamp(view->goal_distance - view->radius, 0.2F * view->radius,
                          parameters[HORIZON] * view->speed);
    list_shadows(view, around.shadows);
    list_threats(view, parameters, &around);
    wide2 pull = add(scale(load2(view->row, SS_FACING), all(0.08F)), way_out(view));
    pull = into_frame(pull, view->direction);
    pull.y -= 0.02F; /* near ties go to the right */
    if (parameters[SPREADING] > 0)
        return out_of_frame(most_active_spoke(view, &around, pull), view->direction);
    choice best = {spoke_at(0), all(-FAR)};
    try_spokes(view, &around, INNER, pull, &best);
    /* The outer spokes are judged only if one of them would win with its whole depth. */
    wide at_most = all(-FAR);
    FOR_SPOKES (OUTER)
        at_most = greater(at_most, affordance(spoke, around.extent, around.extent, pull));
    if (any(view->walking & (at_most > best.affordance)))
        try_spokes(view, &around, OUTER, pull, &best);
    return out_of_frame(best.way, view->direction);
}

/* The speed affordance: the fastest of a few speeds that stays free of contact for a while. Slower
 * speeds are tried only while some lane has found none. */
static wide best_speed(const ss_view *view, wide2 facing, float caution)
{
    wide left_to_walk = greater(view->goal_distance - view->radius, all(0));
    wide ahead = lesser(caution * view->speed, left_to_walk);
    mask near[SS_MAX_NEIGHBOURS];
    uint32_t near_some = 0;
    for (size_t i = 0; i < view->neighbour_count; i++) {
        const ss_neighbour *other = &view->neighbours[i];
        wide range = other->reach + 2 * ahead;
        near[i] =
            other->seen & (other->distance2 < range * range) & (dot(other->offset, facing) > 0);
        near_some |= (uint32_t)any(near[i]) << i;
    }
    wide share = all(0);
    mask undecided = view->walking;
    for (int k = 0; k < SPEEDS && any(undecided); k++) {
        wide2 velocity = scale(facing, SPEED_SHARE[k] * view->speed);
        mask unsafe = {0};
        FOR_BITS (i, near_some) {
            const ss_neighbour *other = &view->neighbours[i];
            wide reach = other->reach + 0.02F * view->metre;
            ss_approach way = approach_of(other->offset, sub(velocity, other->velocity),
                                          other->distance2 - reach * reach);
            unsafe |= near[i] & (contact_time(way) < caution);
        }
        share = pick(undecided & ~unsafe, all(SPEED_SHARE[k]), share);
        undecided &= unsafe;
    }
    wide run = free_distance(view, facing, 0.1F * view->radius, ahead);
    return pick(run < ahead, lesser(share * view->speed, run * (2 / caution)), share * view->speed);
}

static void steer(const ss_view *view, const float *parameters)
{
    wide2 aim = best_direction(view, parameters), was_facing = load2(view->row, SS_FACING);
    /* Closing half the angle at each step smooths the jumps from spoke to spoke. */
    wide2 facing =
        face(view, 0.5F * turn_toward(was_facing, aim, all(2 * parameters[TURN_RATE] * TIME_STEP)));
    wide alignment = within(0.2F + dot(facing, aim), 0, 1);
    wide speed =
        speed_toward(view, was_facing, alignment * best_speed(view, facing, parameters[CAUTION]),
                     parameters[ACCELERATION]);
    store2(view->row, SS_NEXT_VELOCITY, sliding_along_walls(view, scale(facing, speed)));
}

const ss_steering SS_KERNEL(ss_egocentric) = {
    {"egocentric", "affordance fields: the direction and speed that afford most progress",
     parameter_list, PARAMETERS},
    senses,
    .steer = steer,
    .revision = 2};
