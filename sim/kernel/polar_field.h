/* The field of `egocentric`. It is polar, with its first spoke along the agent's path. A node is
 * threatened if another agent is predicted there at the time that this one would be. */
#ifndef SS_SIM_KERNEL_POLAR_FIELD_H
#define SS_SIM_KERNEL_POLAR_FIELD_H

#include "sim/kernel/sweep.h"

enum { RINGS = 6, PAIRS = 7, SPOKES = 2 * PAIRS + 1 };

/* The rings' radii, as shares of the field's radius. Their spacing grows outward. */
static const float RING[RINGS] = {0.07F, 0.17F, 0.31F, 0.49F, 0.72F, 1};
/* Spoke 0 is straight on; spokes 2k + 1 and 2k + 2 are 7, 15, 26, 40, 58, 80 and 110 degrees to
 * the right and to the left. */
static const float SPOKE_COS[PAIRS] = {0.99255F, 0.96593F, 0.89879F, 0.76604F,
                                       0.52992F, 0.17365F, -0.34202F};
static const float SPOKE_SIN[PAIRS] = {0.12187F, 0.25882F, 0.43837F, 0.64279F,
                                       0.84805F, 0.98481F, 0.93969F};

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

SS_INLINE void list_threats(const ss_view *view, float padding, field *around)
{
    wide pace = 1 / greater(view->speed, all(1e-6F)); /* s/m */
    uint32_t threatening[RINGS] = {0};
    for (size_t i = 0; i < view->neighbour_count; i++) {
        const ss_neighbour *other = &view->neighbours[i];
        wide reach = other->reach + padding;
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

SS_INLINE void list_shadows(const ss_view *view, shadow *shadows)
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

/** Lists what threatens or blocks the field's nodes. Its radius is `horizon` (s) at the agent's
 * speed, and others are to be passed by `padding` (m). */
SS_INLINE void lay_out_field(const ss_view *view, float horizon, float padding, field *around)
{
    around->extent =
        clamp(view->goal_distance - view->radius, 0.2F * view->radius, horizon * view->speed);
    list_shadows(view, around->shadows);
    list_threats(view, padding, around);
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

/** Spreads activation from the goal, and returns the spoke whose first node gets most. `pull` is
 * the direction that is otherwise preferred; both are in the field's frame. */
#define ss_most_active_spoke SS_KERNEL(ss_most_active_spoke)
wide2 ss_most_active_spoke(const ss_view *view, float horizon, float padding, wide2 pull);

#endif
