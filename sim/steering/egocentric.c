/* Affordance fields: Kapadia, Singh, Hewlett and Faloutsos, "Egocentric affordance fields in
 * pedestrian steering", 2009. */
#include "sim/kernel/gait.h"
#include "sim/kernel/polar_field.h"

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

enum { SPEEDS = 4 };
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

static wide2 best_direction(const ss_view *view, const float *parameters)
{
    wide2 pull = add(scale(load2(view->row, SS_FACING), all(0.08F)), way_out(view));
    pull = into_frame(pull, view->direction);
    pull.y -= 0.02F; /* near ties go to the right */
    if (parameters[SPREADING] > 0)
        return out_of_frame(
            ss_most_active_spoke(view, parameters[HORIZON], parameters[PADDING], pull),
            view->direction);
    field around; /* too large to clear each time */
    lay_out_field(view, parameters[HORIZON], parameters[PADDING], &around);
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
