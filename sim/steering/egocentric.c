/* Affordance fields: Kapadia, Singh, Hewlett and Faloutsos, "Egocentric affordance fields in
 * pedestrian steering", 2009. The field is polar, with its first spoke along the agent's path. A
 * node is threatened if another agent is predicted there at the time that this one would be. */
#include "sim/kernel/gait.h"
#include "sim/kernel/sweep.h"

enum { HORIZON, PADDING, CAUTION, TURN_RATE, PATIENCE, ACCELERATION, PARAMETERS };

static const ss_parameter parameter_list[PARAMETERS] = {
    [HORIZON] = {"horizon", "s", "the field's radius, at the desired speed", 2.4, 0.5, 10, false},
    [PADDING] = {"padding", "m", "the gap that it plans to pass others by", 0.1, 0, 5, false},
    [CAUTION] = {"caution", "s", "a speed must keep it free of contact for so long", 0.5, 0.05, 10,
                 false},
    [TURN_RATE] = {"turn-rate", "rad/s", "the fastest turn", 6, 0.1, 20, false},
    [PATIENCE] = SS_PATIENCE_PARAMETER(1),
    [ACCELERATION] = SS_ACCELERATION_PARAMETER(3),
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

/* Raises values[spoke] to dot(spoke, a) + base on every spoke. */
SS_INLINE void raise_along_spokes(wide *values, wide2 a, wide base)
{
    values[0] = greater(values[0], a.x + base);
#pragma GCC unroll 8
    for (int pair = 0; pair < PAIRS; pair++) {
        wide along = a.x * SPOKE_COS[pair] + base, across = a.y * SPOKE_SIN[pair];
        values[2 * pair + 1] = greater(values[2 * pair + 1], along - across);
        values[2 * pair + 2] = greater(values[2 * pair + 2], along + across);
    }
}

/* The dynamic field: cuts each spoke's depth (m) short of its first threatened node. */
static void mark_threats(const ss_view *view, wide extent, const float *parameters, wide *depth)
{
    wide2 offsets[SS_MAX_NEIGHBOURS], drifts[SS_MAX_NEIGHBOURS];
    wide reaches2[SS_MAX_NEIGHBOURS];
    wide pace = 1 / greater(view->speed, all(1e-6F)); /* s/m */
    for (size_t i = 0; i < view->neighbour_count; i++) {
        const ss_neighbour *other = &view->neighbours[i];
        wide reach = other->reach + parameters[PADDING];
        offsets[i] = into_frame(other->offset, view->direction);
        drifts[i] = scale(into_frame(other->velocity, view->direction), pace);
        /* A neighbour that is already too near threatens only nodes that are nearer still. One that
         * is behind the agent is ignored. */
        mask counts = other->seen & (offsets[i].x > -0.5F * reach);
        reaches2[i] = pick(counts, lesser(reach * reach, other->distance2), all(-FAR));
    }
    for (int ring = 0; ring < RINGS; ring++) {
        wide radius = RING[ring] * extent, threat[SPOKES]; /* m^2: above 0 where threatened */
        bool touched = false;
#pragma GCC unroll 16
        for (int spoke = 0; spoke < SPOKES; spoke++)
            threat[spoke] = all(0);
        for (size_t i = 0; i < view->neighbour_count; i++) {
            wide2 predicted = add(offsets[i], scale(drifts[i], radius));
            wide distance2 = dot(predicted, predicted),
                 base = reaches2[i] - distance2 - radius * radius;
            /* The test has a margin, so that skipping never changes a lane's result. */
            if (!any((base > 0) | (4.01F * radius * radius * distance2 > base * base)))
                continue;
            raise_along_spokes(threat, scale(predicted, 2 * radius), base);
            touched = true;
        }
        if (!touched)
            continue;
        /* A node that is barely threatened leaves more of the way to it open. */
        wide spacing = (RING[ring] - (ring ? RING[ring - 1] : 0)) * extent;
        wide per_threat = 0.5F / (view->radius * view->radius);
#pragma GCC unroll 16
        for (int spoke = 0; spoke < SPOKES; spoke++) {
            wide open = radius - spacing * lesser(0.5F + threat[spoke] * per_threat, all(1));
            depth[spoke] = pick(threat[spoke] > 0, lesser(depth[spoke], open), depth[spoke]);
        }
    }
}

/* The static field: a wall blocks the spokes between its two tangents, beyond its nearest plane. */
static void mark_walls(const ss_view *view, wide *depth)
{
    wide nearness[SPOKES]; /* 1/m */
    for (int spoke = 0; spoke < SPOKES; spoke++)
        nearness[spoke] = all(0);
    for (size_t i = 0; i < view->wall_count; i++) {
        const ss_wall *wall = &view->walls[i];
        wide gap = greater(wall->gap, all(0)) + 0.05F * view->radius;
        ss_outline outline = outline_of(wall, wall->reach + wall->gap - gap);
        wide2 axis = into_frame(wall->axis, view->direction);
        wide handedness = signed_by(signed_by(all(1), wall->place.x), wall->place.y);
        wide2 left = scale(out_of_frame(mirrored(wall, outline.left), axis), handedness);
        wide2 right = scale(out_of_frame(mirrored(wall, outline.right), axis), handedness);
        wide2 toward = only2(wall->seen, scale(into_frame(wall->toward, view->direction), 1 / gap));
#pragma GCC unroll 16
        for (int spoke = 0; spoke < SPOKES; spoke++) {
            wide2 way = spoke_at(spoke);
            mask blocked = (cross(way, left) > 0) & (cross(right, way) > 0);
            nearness[spoke] = greater(only(blocked, dot(way, toward)), nearness[spoke]);
        }
    }
    /* The path bends before it meets a wall, so along it only the straight part is judged. */
    nearness[0] = only(nearness[0] * (view->straight - view->radius) > 1, nearness[0]);
    for (int spoke = 0; spoke < SPOKES; spoke++)
        depth[spoke] = pick(nearness[spoke] * depth[spoke] > 1, 1 / nearness[spoke], depth[spoke]);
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
static wide2 best_direction(const ss_view *view, const wide *depth, wide extent)
{
    wide2 pull = add(scale(load2(view->row, SS_FACING), all(0.08F)), way_out(view));
    pull = into_frame(pull, view->direction);
    pull.y -= 0.02F; /* near ties go to the right */
    wide2 best = spoke_at(0);
    wide most = all(-FAR);
#pragma GCC unroll 16
    for (int spoke = 0; spoke < SPOKES; spoke++) {
        wide2 way = spoke_at(spoke);
        wide progress = depth[spoke] * (0.35F + 0.65F * way.x);
        wide affordance = progress + extent * dot(way, pull);
        mask better = affordance > most;
        most = greater(affordance, most);
        best = pick2(better, way, best);
    }
    return out_of_frame(best, view->direction);
}

/* The speed affordance: the fastest of a few speeds that stays free of contact for a while. */
static wide best_speed(const ss_view *view, wide2 facing, float caution)
{
    mask unsafe[SPEEDS] = {{0}};
    wide left_to_walk = greater(view->goal_distance - view->radius, all(0));
    wide ahead = lesser(caution * view->speed, left_to_walk);
    for (size_t i = 0; i < view->neighbour_count; i++) {
        const ss_neighbour *other = &view->neighbours[i];
        wide range = other->reach + 2 * ahead;
        mask near =
            other->seen & (other->distance2 < range * range) & (dot(other->offset, facing) > 0);
        if (!any(near))
            continue;
#pragma GCC unroll 4
        for (int k = 0; k < SPEEDS; k++) {
            wide2 closing = sub(scale(facing, SPEED_SHARE[k] * view->speed), other->velocity);
            unsafe[k] |= near & (time_to_contact(other->offset, closing,
                                                 other->reach + 0.02F * view->metre) < caution);
        }
    }
    wide share = all(0);
    for (int k = SPEEDS; k-- > 0;)
        share = pick(unsafe[k], share, all(SPEED_SHARE[k]));
    wide run = free_distance(view, facing, 0.1F * view->radius, ahead);
    return pick(run < ahead, lesser(share * view->speed, run * (2 / caution)), share * view->speed);
}

static void steer(const ss_view *view, const float *parameters)
{
    wide extent = clamp(view->goal_distance - view->radius, 0.2F * view->radius,
                        parameters[HORIZON] * view->speed);
    wide depth[SPOKES];
    for (int spoke = 0; spoke < SPOKES; spoke++)
        depth[spoke] = extent;
    if (view->wall_count > 0)
        mark_walls(view, depth);
    mark_threats(view, extent, parameters, depth);

    wide2 aim = best_direction(view, depth, extent), was_facing = load2(view->row, SS_FACING);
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
