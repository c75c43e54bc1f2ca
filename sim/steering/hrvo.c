/* Hybrid reciprocal velocity obstacles: Snape, van den Berg, Guy and Manocha, "The hybrid
 * reciprocal velocity obstacle", 2011. Each neighbour and wall rules out a cone of velocities, and
 * the agent takes the free velocity that is nearest to its preferred one. */
#include "sim/kernel/cones.h"
#include "sim/kernel/forces.h"
#include "sim/kernel/sweep.h"

enum {
    OBSTACLE_HORIZON,
    PADDING,
    BODY,
    RANGE,
    NEIGHBOURS,
    TOP_SPEED,
    BRAKING,
    INTENT,
    PATIENCE,
    LIBRARY_APEX,
    PARAMETERS
};

static const ss_parameter parameter_list[PARAMETERS] = {
    [OBSTACLE_HORIZON] = {"obstacle-horizon", "s", "how far ahead obstacles are avoided", 0.5, 0.05,
                          60, false},
    [PADDING] = SS_PADDING_PARAMETER(0.1),
    [BODY] = SS_BODY_PARAMETER,
    [RANGE] = {"range", "m", "how far away agents are seen", 10, 0, 1000, false},
    [NEIGHBOURS] = {"neighbours", "", "how many of the nearest agents count", 10, 0,
                    SS_MAX_NEIGHBOURS, true},
    [TOP_SPEED] = {"top-speed", "", "as a multiple of the desired speed", 1.2, 1, 10, false},
    [BRAKING] = {"braking", "", "1: it tries to stop when no velocity is free", 1, 0, 1, true},
    [INTENT] = {"intent", "", "1: preferred velocities choose the side to pass on", 0, 0, 1, true},
    [PATIENCE] = SS_PATIENCE_PARAMETER(1),
    [LIBRARY_APEX] = {"library-apex", "", "1: cones have the HRVO library's sign error", 0, 0, 1,
                      true},
};

/* Lets a disc through a gap of exactly its width; too little to count as a collision. */
static const float SLIMMER = 3e-4F; /* m */

static ss_senses senses(const ss_algorithm *algorithm)
{
    const float *parameters = algorithm->parameters;
    return (ss_senses){.neighbours = (size_t)parameters[NEIGHBOURS],
                       .range = parameters[RANGE],
                       .wall_time = parameters[OBSTACLE_HORIZON] * parameters[TOP_SPEED],
                       .plans = true,
                       .patience = parameters[PATIENCE]};
}

/* Holds the velocities v with dot(normal, v) > offset for both edges. */
typedef struct cone {
    mask seen;
    wide2 normal[2];
    wide offset[2];
} cone;

/* Agents keep their preferred velocities in two fields by turns, so that a neighbour on another
 * thread reads the last step's while this step's is written. */
SS_INLINE size_t intent_field(uint64_t tick)
{
    return SS_MEMORY + 2 * (tick % 2);
}

static wide2 last_intent(const ss_view *view, size_t neighbour)
{
    const ss_batch *batch = view->batch;
    size_t field = intent_field(batch->tick + 1);
    if (!batch->crowd)
        return load2(row_at(batch, view->neighbour_rows[neighbour]), field);
    wide2 intent = {all(0), all(0)};
    FOR_LANES (view->neighbours[neighbour].seen) {
        const float *x = ss_cell(batch, view->neighbour_slots[lane][neighbour], field);
        intent.x[lane] = x[0];
        intent.y[lane] = x[SS_LANES];
    }
    return intent;
}

/* On the side where the two are already passing, the edge is that of the reciprocal velocity
 * obstacle, so the agent does half of the avoiding. On the other side it is that of the plain
 * velocity obstacle, so an agent that changes sides does all of it. The velocity `relative` to the
 * neighbour tells the side. */
SS_INLINE cone agent_cone(const ss_view *view, const ss_neighbour *other, wide2 relative,
                          const float *parameters)
{
    wide reach2 = padded_reach2(other, parameters[PADDING]), reach = root(reach2);
    wide per_distance2 = 1 / other->distance2;
    wide2 along = scale(other->offset, reach * per_distance2);
    wide2 across = scale(left_of(other->offset), root(other->distance2 - reach2) * per_distance2);
    wide2 right = add(along, across), left = sub(along, across);
    wide2 mean = scale(add(view->velocity, other->velocity), all(0.5F));

    mask passes_left = cross(other->offset, relative) > 0;
    cone result = {other->seen,
                   {right, left},
                   {dot(right, pick2(passes_left, other->velocity, mean)),
                    dot(left, pick2(passes_left, mean, other->velocity))}};
    /* For an agent that passes on the right, the library moves the apex from the neighbour's
     * velocity by the correct distance in the opposite direction. */
    if (parameters[LIBRARY_APEX] > 0)
        result.offset[0] = 2 * dot(right, other->velocity) - result.offset[0];

    /* Each of two that overlap must undo half of the overlap within the step. */
    mask overlapping = other->seen & (other->distance2 < other->reach * other->reach);
    if (any(overlapping)) {
        wide distance = root(other->distance2);
        wide2 toward = scale(other->offset, 1 / distance);
        wide offset = dot(toward, mean) - (other->reach - distance) * (0.5F / TIME_STEP);
        for (int edge = 0; edge < 2; edge++) {
            result.normal[edge] = pick2(overlapping, toward, result.normal[edge]);
            result.offset[edge] = pick(overlapping, offset, result.offset[edge]);
        }
    }
    return result;
}

/* A whole cone for each wall would leave no velocity free in a room. So one edge bounds the speed
 * toward the wall, and the other grazes the wall on the side nearer to the preferred velocity. */
SS_INLINE cone wall_cone(const ss_wall *wall, wide2 preferred, float horizon)
{
    ss_outline outline = outline_of(wall, wall->reach - SLIMMER);
    wide2 left = opposite(left_of(outline.left)), right = left_of(outline.right);
    wide2 local = mirrored(wall, into_frame(preferred, wall->axis));
    wide2 grazing = pick2(dot(left, local) < dot(right, local), left, right);
    mask apart = wall->gap + SLIMMER > 1e-5F;
    grazing = pick2(apart, out_of_frame(mirrored(wall, grazing), wall->axis), wall->toward);
    return (cone){wall->seen,
                  {wall->toward, grazing},
                  {only(apart, (wall->gap + SLIMMER) / horizon), all(0)}};
}

/* The velocity's distance (m/s) from the line of an edge; above 0 on the cone's side. */
SS_INLINE wide depth_in(const cone *it, int edge, wide2 velocity)
{
    return dot(it->normal[edge], velocity) - it->offset[edge];
}

/* Settles the easy cases for a whole row at once. No free velocity is nearer than the nearest way
 * out of the cone that holds the preferred velocity deepest. Returns the lanes where that is not
 * free, with the numbers of that cone and of one that blocks the way out in `likely`. */
SS_INLINE mask leave_deepest_cone(const cone *cones, size_t count, wide top_speed, wide2 *velocity,
                                  wide *likely)
{
    wide deepest = all(0);
    likely[0] = all(0);
    wide2 normal = {all(0), all(0)};
    for (size_t i = 0; i < count; i++) {
        wide first = depth_in(&cones[i], 0, *velocity), second = depth_in(&cones[i], 1, *velocity);
        wide depth = lesser(first, second);
        mask deeper = cones[i].seen & (depth > deepest);
        deepest = pick(deeper, depth, deepest);
        likely[0] = pick(deeper, all((float)i), likely[0]);
        normal =
            pick2(deeper, pick2(first <= second, cones[i].normal[0], cones[i].normal[1]), normal);
    }
    mask moved = deepest > 0;
    if (!any(moved))
        return moved;
    *velocity = sub(*velocity, scale(normal, deepest));
    mask too_fast = dot(*velocity, *velocity) > top_speed * top_speed;
    wide tolerance = SS_CONE_TOLERANCE * top_speed;
    likely[1] = likely[0];
    deepest = tolerance;
    for (size_t i = 0; i < count; i++) {
        wide depth = lesser(depth_in(&cones[i], 0, *velocity), depth_in(&cones[i], 1, *velocity));
        mask deeper = cones[i].seen & (depth > deepest);
        deepest = pick(deeper, depth, deepest);
        likely[1] = pick(deeper, all((float)i), likely[1]);
    }
    return moved & (too_fast | (deepest > tolerance));
}

/* Gives each cone its place in its agent's list: walls first, and then the neighbours, nearest
 * first. Cones that a lane does not see go to the end. Returns how many each lane sees. */
SS_INLINE mask rank_cones(const ss_view *view, mask *ranks)
{
    mask walls = {0}, agents = {0};
    for (size_t i = 0; i < view->wall_count; i++) {
        ranks[i] = (view->walls[i].seen & walls) | (~view->walls[i].seen & SS_MAX_CONES);
        walls -= view->walls[i].seen;
    }
    ranks += view->wall_count;
    wide distances[SS_MAX_NEIGHBOURS];
    for (size_t i = 0; i < view->neighbour_count; i++) {
        distances[i] = pick(view->neighbours[i].seen, view->neighbours[i].distance2, all(FAR));
        agents -= view->neighbours[i].seen;
        mask rank = walls;
        for (size_t k = 0; k < i; k++) {
            mask nearer = distances[i] < distances[k];
            ranks[k] -= nearer;
            rank -= ~nearer;
        }
        ranks[i] = rank;
    }
    return walls + agents;
}

SS_INLINE void copy_lane(const cone *cones, const mask *ranks, size_t count, size_t lane,
                         ss_cones *own)
{
    for (size_t i = 0; i < count; i++)
        for (int edge = 0; edge < 2; edge++) {
            int at = 2 * ranks[i][lane] + edge;
            own->x[at] = cones[i].normal[edge].x[lane];
            own->y[at] = cones[i].normal[edge].y[lane];
            own->offset[at] = cones[i].offset[edge][lane];
        }
}

static void steer(const ss_view *view, const float *parameters)
{
    wide2 preferred = scale(view->direction, view->speed), velocity = preferred;
    wide top_speed = parameters[TOP_SPEED] * view->row[SS_SPEED];
    float horizon = at_least_steps(parameters[OBSTACLE_HORIZON], 1);
    cone cones[SS_MAX_CONES];
    size_t count = 0;
    for (size_t i = 0; i < view->wall_count; i++)
        cones[count++] = wall_cone(&view->walls[i], preferred, horizon);
    for (size_t i = 0; i < view->neighbour_count; i++) {
        const ss_neighbour *other = &view->neighbours[i];
        wide2 relative = parameters[INTENT] > 0 ? sub(preferred, last_intent(view, i))
                                                : sub(view->velocity, other->velocity);
        cones[count++] = agent_cone(view, other, relative, parameters);
    }
    store2(view->row, intent_field(view->batch->tick), preferred);

    wide likely[2];
    mask unsettled = leave_deepest_cone(cones, count, top_speed, &velocity, likely);
    if (any(unsettled)) {
        mask ranks[SS_MAX_CONES], seen = rank_cones(view, ranks);
        ss_cones own; /* too large to clear each time */
        FOR_LANES (unsettled) {
            copy_lane(cones, ranks, count, lane, &own);
            own.count = (size_t)seen[lane];
            ss_velocity chosen = {preferred.x[lane], preferred.y[lane]};
            size_t begin[2] = {(size_t)ranks[(int)likely[0][lane]][lane],
                               (size_t)ranks[(int)likely[1][lane]][lane]};
            if (!ss_cones_solve_from(&own, top_speed[lane], begin, &chosen)) {
                chosen = parameters[BRAKING] > 0
                             ? (ss_velocity){0, 0}
                             : (ss_velocity){preferred.x[lane], preferred.y[lane]};
                ss_cones_solve(&own, top_speed[lane], &chosen);
            }
            velocity.x[lane] = chosen.x;
            velocity.y[lane] = chosen.y;
        }
    }
    velocity = add(velocity, contact_push(view, parameters[BODY], parameters[PADDING]));
    store2(view->row, SS_NEXT_VELOCITY, sliding_along_walls(view, limited(velocity, top_speed)));
}

const ss_steering SS_KERNEL(ss_hrvo) = {
    {"hrvo", "hybrid reciprocal velocity obstacles", parameter_list, PARAMETERS},
    senses,
    .steer = steer};
