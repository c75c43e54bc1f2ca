/* Optimal reciprocal collision avoidance: van den Berg, Guy, Lin and Manocha, "Reciprocal n-body
 * collision avoidance", 2011. Each neighbour and wall rules out a half-plane of velocities. */
#include "sim/kernel/half_planes.h"
#include "sim/kernel/neighbours.h"
#include "sim/kernel/sweep.h"

#include <string.h>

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
                       .patience = parameters[PATIENCE],
                       .takes_pairs = true};
}

/** An agent's half of the least change of velocity that avoids another. */
typedef struct correction {
    wide2 normal; /* unit vector; the other's is its opposite. Zero where the other is not seen */
    wide change;  /* m/s along it, the same for both; -FAR where the other is not seen */
} correction;

/** The relative velocities that collide within the horizon form a cone with a rounded tip, which
 * the two agents must leave. Discs that overlap must separate within the step. */
typedef struct cone_exit {
    mask at_tip;    /* they leave by the tip, not by a side */
    wide2 from_tip; /* m/s: the relative velocity, from the tip's centre */
    wide tip_radius;
    wide size; /* of from_tip at the tip; otherwise of the tangent to the neighbour's reach */
} cone_exit;

SS_INLINE cone_exit find_exit(wide2 velocity, const ss_neighbour *other, wide per_horizon)
{
    wide2 offset = other->offset, closing = sub(velocity, other->velocity);
    wide reach2 = other->reach * other->reach;
    mask overlapping = other->distance2 <= reach2;
    wide rate = pick(overlapping, all(1 / TIME_STEP), per_horizon);
    wide2 from_tip = sub(closing, scale(offset, rate));
    wide from_tip2 = dot(from_tip, from_tip), outward = dot(from_tip, offset);
    mask at_tip = (overlapping | ((outward < 0) & (outward * outward > reach2 * from_tip2))) &
                  (from_tip2 > 1e-20F);
    return (cone_exit){at_tip, from_tip, other->reach * rate,
                       root(pick(at_tip, from_tip2, other->distance2 - reach2))};
}

SS_INLINE correction correction_for(wide2 velocity, const ss_neighbour *other, const cone_exit *way)
{
    wide2 offset = other->offset, closing = sub(velocity, other->velocity);
    wide size = way->size, reach2 = other->reach * other->reach;
    wide2 off_side = out_of_frame(
        (wide2){-other->reach, pick(cross(offset, way->from_tip) > 0, size, -size)}, offset);
    wide2 normal = scale(pick2(way->at_tip, way->from_tip, off_side),
                         1 / pick(way->at_tip, size, greater(other->distance2, reach2)));
    wide change = pick(way->at_tip, way->tip_radius - size, -dot(normal, closing));
    return (correction){only2(other->seen, normal), pick(other->seen, 0.5F * change, all(-FAR))};
}

SS_INLINE ss_half_plane half_plane_of(wide2 normal, wide change, wide2 velocity)
{
    return (ss_half_plane){normal, dot(normal, velocity) + change};
}

static void avoid_neighbours(const ss_view *view, wide per_horizon, ss_half_plane *planes)
{
    for (size_t i = 0; i < view->neighbour_count; i++) {
        cone_exit out = find_exit(view->velocity, &view->neighbours[i], per_horizon);
        correction way = correction_for(view->velocity, &view->neighbours[i], &out);
        planes[i] = half_plane_of(way.normal, way.change, view->velocity);
    }
}

/** Each row's half-planes. Those for walls end, and those for agents begin, at OF_AGENTS. In a
 * small scenario a row has one for each other row, in order, with the squared distance (m^2) to
 * that row's agent, or 0 where it is not seen. */
typedef struct constraints {
    ss_half_plane planes[SS_ROWS_AT_ONCE][SS_MAX_HALF_PLANES];
    wide distances2[SS_ROWS_AT_ONCE][SS_ROWS_AT_ONCE];
} constraints;

enum { OF_AGENTS = SS_MAX_WALLS };

/* Sensing a pair and finding its correction serve both of its rows, so each is done once. */
SS_INLINE void avoid_later_rows(ss_batch *batch, size_t i, wide per_horizon, constraints *found)
{
    const size_t *rows = batch->busy_rows, count = batch->busy_count;
    const wide *fields = row_at(batch, 0), *own = fields + rows[i] * SS_FIELDS;
    wide2 position = load2(own, SS_POSITION), velocity = load2(own, SS_VELOCITY);
    wide range2 = squared_range(batch, own);
    uint32_t overlapping = 0;
    ss_neighbour others[SS_ROWS_AT_ONCE];
    cone_exit exits[SS_ROWS_AT_ONCE];
    /* The processor overlaps more pairs in two short loops than in one long one. */
    for (size_t k = i + 1; k < count; k++) {
        const wide *other = fields + rows[k] * SS_FIELDS;
        ss_neighbour seen = see(other, position, own[SS_RADIUS], range2);
        overlapping |= (uint32_t)may_overlap(other, &seen) << k;
        set_apart(own, other, &seen);
        found->distances2[i][k - 1] = found->distances2[k][i] = only(seen.seen, seen.distance2);
        others[k] = seen;
        exits[k] = find_exit(velocity, &seen, per_horizon);
    }
    for (size_t k = i + 1; k < count; k++) {
        correction way = correction_for(velocity, &others[k], &exits[k]);
        found->planes[i][OF_AGENTS + k - 1] = half_plane_of(way.normal, way.change, velocity);
        found->planes[k][OF_AGENTS + i] =
            half_plane_of(opposite(way.normal), way.change, others[k].velocity);
    }
    if (overlapping)
        ss_note_overlaps(batch, rows[i], overlapping);
}

/* Makes the half-planes of a hidden row, and of all but the nearest rows, allow everything. */
static void forget_unseen(const ss_batch *batch, size_t i, constraints *found)
{
    size_t others = batch->busy_count - 1;
    if (i > 0 && is_hidden(batch, batch->busy_rows[0]))
        found->distances2[i][0] = all(0);
    if (others > batch->senses.neighbours)
        ss_keep_nearest(found->distances2[i], others, batch->senses.neighbours);
    for (size_t k = 0; k < others; k++) {
        wide *offset = &found->planes[i][OF_AGENTS + k].offset;
        *offset = pick(found->distances2[i][k] > 0, *offset, all(-FAR));
    }
}

static void avoid_in_pairs(ss_batch *batch, wide per_horizon, constraints *found)
{
    size_t count = batch->busy_count;
    for (size_t i = 0; i + 1 < count; i++)
        avoid_later_rows(batch, i, per_horizon, found);
    if (is_hidden(batch, batch->busy_rows[0]) || count > batch->senses.neighbours + 1)
        for (size_t i = 0; i < count; i++)
            forget_unseen(batch, i, found);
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

/* Returns the lanes in which another agent is seen within twice the sum of their radii. */
static mask near_agent(const ss_view *view, const wide *distances2)
{
    const ss_batch *batch = view->batch;
    mask near = {0};
    for (size_t i = 0; i < view->neighbour_count; i++) {
        const ss_neighbour *other = &view->neighbours[i];
        near |= other->seen & (other->distance2 <= 4 * other->reach * other->reach);
    }
    for (size_t i = 0; !batch->crowd && i < batch->busy_count; i++) {
        const wide *other = row_at(batch, batch->busy_rows[i]);
        if (other == view->row)
            continue;
        wide reach = view->radius + other[SS_RADIUS], distance2 = *distances2++;
        near |= (distance2 > 0) & (distance2 <= 4 * reach * reach);
    }
    return near;
}

/* An agent slows down as it nears a wall, so it would never enter a door of exactly its width. The
 * horizon is therefore shortened for one that stalls with no other agent near. */
SS_INLINE wide obstacle_horizon(const ss_view *view, const float *parameters,
                                const wide *distances2)
{
    wide shortening =
        20 / view->second * greater(view->row[SS_STALLED] - parameters[PATIENCE] / 20, all(0));
    if (any(shortening > 0))
        shortening = only(~near_agent(view, distances2), shortening);
    return greater(parameters[OBSTACLE_HORIZON] / (1 + shortening), all(TIME_STEP));
}

/* Returns how many half-planes it has put before `end`. */
static size_t avoid_walls(const ss_view *view, wide horizon, ss_half_plane *end)
{
    ss_half_plane planes[SS_MAX_WALLS];
    ss_half_planes set = {.planes = planes};
    for (size_t i = 0; i < view->wall_count; i++)
        avoid_wall(view, &view->walls[i], horizon, &set);
    memcpy(end - set.count, planes, set.count * sizeof *planes);
    return set.count;
}

static void steer_rows(ss_batch *batch, const size_t *rows, size_t row_count)
{
    const float *parameters = batch->algorithm->parameters;
    ss_view view; /* these are too large to clear each time */
    constraints found;
    ss_velocity_choice choices[SS_ROWS_AT_ONCE];
    wide per_horizon = all(1 / parameters[HORIZON]);
    if (!batch->crowd)
        avoid_in_pairs(batch, per_horizon, &found);
    size_t count = 0;
    for (size_t i = 0; i < row_count; i++) {
        if (!ss_sense_row(&view, batch, rows[i]))
            continue;
        ss_half_plane *of_agents = &found.planes[i][OF_AGENTS];
        if (batch->crowd)
            avoid_neighbours(&view, per_horizon, of_agents);
        size_t soft = batch->crowd ? view.neighbour_count : row_count - 1;
        size_t hard = 0;
        if (view.wall_count > 0)
            hard = avoid_walls(&view, obstacle_horizon(&view, parameters, found.distances2[i]),
                               of_agents);
        choices[count++] = (ss_velocity_choice){scale(view.direction, view.speed),
                                                parameters[TOP_SPEED] * view.row[SS_SPEED],
                                                {of_agents - hard, hard + soft, hard},
                                                &view.row[SS_NEXT_VELOCITY]};
    }
    ss_half_planes_solve(choices, count);
}

const ss_steering SS_KERNEL(ss_orca) = {
    {"orca", "optimal reciprocal collision avoidance", parameter_list, PARAMETERS},
    senses,
    .steer_rows = steer_rows,
    .revision = 2};
