/* Optimal reciprocal collision avoidance: van den Berg, Guy, Lin and Manocha, "Reciprocal n-body
 * collision avoidance", 2011. Each neighbour and wall rules out a half-plane of velocities. */
#include "sim/kernel/half_planes.h"
#include "sim/kernel/sweep.h"

enum { HORIZON, OBSTACLE_HORIZON, RANGE, NEIGHBOURS, TOP_SPEED, PATIENCE, PARAMETERS };

static const ss_parameter parameter_list[PARAMETERS] = {
    [HORIZON] = {"horizon", "s", "how far ahead agents are avoided", 2, 0.05, 60, false},
    [OBSTACLE_HORIZON] = {"obstacle-horizon", "s", "how far ahead obstacles are avoided", 2, 0.05,
                          60, false},
    [RANGE] = {"range", "m", "how far away agents are seen", 10, 0, 1000, false},
    [NEIGHBOURS] = {"neighbours", "", "how many of the nearest agents count", 10, 0,
                    SS_MAX_NEIGHBOURS, true},
    [TOP_SPEED] = {"top-speed", "", "as a multiple of the desired speed", 1.2, 1, 10, false},
    [PATIENCE] = SS_PATIENCE_PARAMETER(5),
};

/* Lets a disc through a gap of exactly its width; too little to count as a collision. */
static const float SHRINK = 3e-4F; /* m */

static ss_senses senses(const ss_algorithm *algorithm)
{
    const float *parameters = algorithm->parameters;
    return (ss_senses){.neighbours = (size_t)parameters[NEIGHBOURS],
                       .range = parameters[RANGE],
                       .wall_time = parameters[OBSTACLE_HORIZON] * parameters[TOP_SPEED],
                       .plans = true,
                       .patience = parameters[PATIENCE]};
}

/** An agent's half of the least change of velocity that avoids another. */
typedef struct correction {
    wide2 normal; /* unit vector; the other's is its opposite */
    wide change;  /* m/s along it; the same for both */
} correction;

/** The relative velocities that collide within the horizon form a cone with a rounded tip, which
 * the two agents must leave. Discs that overlap must separate within the step. */
typedef struct cone_exit {
    mask at_tip;    /* they leave by the tip, not by a side */
    wide2 from_tip; /* m/s: the relative velocity, from the tip's centre */
    wide tip_radius;
    wide size; /* of from_tip at the tip; otherwise of the tangent to the neighbour's reach */
} cone_exit;

SS_INLINE cone_exit find_exit(const ss_view *view, const ss_neighbour *other, float horizon)
{
    wide2 offset = other->offset, closing = sub(view->velocity, other->velocity);
    wide reach2 = other->reach * other->reach;
    mask overlapping = other->distance2 <= reach2;
    wide rate = pick(overlapping, all(1 / TIME_STEP), all(1 / horizon));
    wide2 from_tip = sub(closing, scale(offset, rate));
    wide from_tip2 = dot(from_tip, from_tip), outward = dot(from_tip, offset);
    mask at_tip = (overlapping | ((outward < 0) & (outward * outward > reach2 * from_tip2))) &
                  (from_tip2 > 1e-20F);
    return (cone_exit){at_tip, from_tip, other->reach * rate,
                       root(pick(at_tip, from_tip2, other->distance2 - reach2))};
}

SS_INLINE correction correction_for(const ss_view *view, const ss_neighbour *other,
                                    const cone_exit *way)
{
    wide2 offset = other->offset, closing = sub(view->velocity, other->velocity);
    wide size = way->size, reach2 = other->reach * other->reach;
    wide2 off_side = out_of_frame(
        (wide2){-other->reach, pick(cross(offset, way->from_tip) > 0, size, -size)}, offset);
    wide2 normal = scale(pick2(way->at_tip, way->from_tip, off_side),
                         1 / pick(way->at_tip, size, greater(other->distance2, reach2)));
    wide change = pick(way->at_tip, way->tip_radius - size, -dot(normal, closing));
    return (correction){normal, 0.5F * change};
}

SS_INLINE ss_half_plane half_plane_of(correction way, const ss_neighbour *other, wide2 velocity)
{
    return half_plane(other->seen, way.normal, dot(way.normal, velocity) + way.change);
}

SS_INLINE size_t pair_number(size_t earlier_row, size_t later_row)
{
    return later_row * (later_row - 1) / 2 + earlier_row;
}

/* In small scenarios the earlier row of a pair computes the correction, and the later reuses it. */
SS_INLINE void avoid_agents(const ss_view *view, float horizon, correction *pairs,
                            ss_half_planes *set)
{
    size_t row = view->first_slot / SS_LANES, count = view->neighbour_count, i = 0;
    const ss_neighbour *others = view->neighbours;
    ss_half_plane *planes = &set->planes[set->count];
    wide2 velocity = view->velocity;
    bool is_small = !view->batch->crowd;
    for (; is_small && i < count && view->neighbour_rows[i] < row; i++)
        planes[i] =
            half_plane_of(pairs[pair_number(view->neighbour_rows[i], row)], &others[i], velocity);
    /* The processor overlaps more neighbours in two short loops than in one long one. */
    cone_exit exits[SS_MAX_NEIGHBOURS];
    for (size_t k = i; k < count; k++)
        exits[k] = find_exit(view, &others[k], horizon);
    for (; i < count; i++) {
        correction way = correction_for(view, &others[i], &exits[i]);
        planes[i] = half_plane_of(way, &others[i], velocity);
        if (is_small)
            pairs[pair_number(row, view->neighbour_rows[i])] =
                (correction){opposite(way.normal), way.change};
    }
    set->count += count;
}

/* Returns the lanes in which no earlier half-plane already keeps the agent from this wall. */
SS_INLINE mask not_yet_avoided(const ss_wall *wall, wide reach, wide horizon,
                               const ss_half_planes *set)
{
    mask open = wall->seen;
    for (size_t i = 0; i < set->count && any(open); i++) {
        wide2 normal = into_frame(set->planes[i].normal, wall->axis);
        wide farthest = magnitude(normal.x) * wall->half.x + magnitude(normal.y) * wall->half.y +
                        reach - dot(normal, wall->place);
        open &= farthest > set->planes[i].offset * horizon + 1e-5F;
    }
    return open;
}

SS_INLINE void prefer(ss_half_plane *best, wide *clearance, mask valid, ss_half_plane plane,
                      wide2 velocity)
{
    wide its_clearance = dot(plane.normal, velocity) - plane.offset;
    mask better = valid & (its_clearance > *clearance);
    *clearance = pick(better, its_clearance, *clearance);
    best->normal = pick2(better, plane.normal, best->normal);
    best->offset = pick(better, plane.offset, best->offset);
}

/* Adds the tangent to the wall's velocity obstacle that leaves the present velocity most room:
 * along a tangent ray, along a side, or at the point nearest to where the agent is heading. */
SS_INLINE void avoid_wall(const ss_view *view, const ss_wall *wall, wide horizon,
                          ss_half_planes *set)
{
    wide reach = wall->reach - SHRINK, zero = all(0), one = all(1);
    mask open = not_yet_avoided(wall, reach, horizon, set);
    if (!any(open))
        return;
    ss_outline outline = outline_of(wall, reach);
    wide2 velocity = mirrored(wall, into_frame(view->velocity, wall->axis));
    wide2 depth = scale(sub(add(wall->half, (wide2){reach, reach}), outline.place), 1 / horizon);
    wide2 ahead = add(outline.place, scale(velocity, horizon));
    wide2 nearest = clamp2(ahead, opposite(wall->half), wall->half);
    wide2 outward = unit(sub(ahead, nearest));
    wide support = (dot(outward, sub(nearest, outline.place)) + reach) * (1 / horizon);

    ss_half_plane best = {left_of(outline.left), zero};
    wide clearance = dot(best.normal, velocity);
    prefer(&best, &clearance, open, (ss_half_plane){{outline.right.y, -outline.right.x}, zero},
           velocity);
    prefer(&best, &clearance, outline.side_x, (ss_half_plane){{one, zero}, depth.x}, velocity);
    prefer(&best, &clearance, outline.side_y, (ss_half_plane){{zero, one}, depth.y}, velocity);
    prefer(&best, &clearance, (support <= 0) & (dot(outward, outward) > 0.5F),
           (ss_half_plane){outward, support}, velocity);

    mask apart = wall->gap + SHRINK > 1e-5F;
    wide2 normal = out_of_frame(mirrored(wall, best.normal), wall->axis);
    add_half_plane(set, open, pick2(apart, normal, opposite(wall->toward)),
                   only(apart, best.offset));
}

/* An agent slows down as it nears a wall, so it would never enter a door of exactly its width. The
 * horizon is therefore shortened for one that stalls with no other agent near. */
SS_INLINE wide obstacle_horizon(const ss_view *view, const float *parameters)
{
    wide shortening =
        20 / view->second * greater(view->row[SS_STALLED] - parameters[PATIENCE] / 20, all(0));
    for (size_t i = 0; i < view->neighbour_count && any(shortening > 0); i++) {
        const ss_neighbour *other = &view->neighbours[i];
        shortening =
            only(~other->seen | (other->distance2 > 4 * other->reach * other->reach), shortening);
    }
    return greater(parameters[OBSTACLE_HORIZON] / (1 + shortening), all(TIME_STEP));
}

SS_INLINE void add_constraints(const ss_view *view, const float *parameters, correction *pairs,
                               ss_half_planes *set)
{
    if (view->wall_count > 0) {
        wide horizon = obstacle_horizon(view, parameters);
        for (size_t i = 0; i < view->wall_count; i++)
            avoid_wall(view, &view->walls[i], horizon, set);
    }
    set->hard_count = set->count;
    avoid_agents(view, parameters[HORIZON], pairs, set);
}

static void steer_rows(ss_batch *batch, const size_t *rows, size_t row_count)
{
    const float *parameters = batch->algorithm->parameters;
    ss_view view; /* these are too large to clear each time */
    correction pairs[SS_ROWS_AT_ONCE * (SS_ROWS_AT_ONCE - 1) / 2];
    ss_half_plane planes[SS_ROWS_AT_ONCE * SS_MAX_HALF_PLANES], *unused = planes;
    ss_velocity_choice choices[SS_ROWS_AT_ONCE];
    size_t count = 0;
    for (size_t i = 0; i < row_count; i++) {
        if (!ss_sense_row(&view, batch, rows[i]))
            continue;
        ss_half_planes set = {unused, 0, 0};
        add_constraints(&view, parameters, pairs, &set);
        unused += set.count;
        choices[count++] = (ss_velocity_choice){scale(view.direction, view.speed),
                                                parameters[TOP_SPEED] * view.row[SS_SPEED], set,
                                                &view.row[SS_NEXT_VELOCITY]};
    }
    ss_half_planes_solve(choices, count);
}

const ss_steering SS_KERNEL(ss_orca) = {
    {"orca", "optimal reciprocal collision avoidance", parameter_list, PARAMETERS},
    senses,
    .steer_rows = steer_rows,
    .revision = 2};
