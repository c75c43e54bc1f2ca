/* Unless the preferred velocity is free, the answer lies on the line of some edge. Each line has
 * two candidates, which start at its point nearest to the preferred velocity and only move apart.
 * The search takes the best candidate of all. If a cone holds it, every candidate in that cone
 * moves along its line to where it leaves the cone, and the search goes on. */
#include "sim/kernel/cones.h"

#include <string.h>

enum { MAX_BLOCKS = SS_MAX_EDGES / SS_LANES };

/* A vector of lines. A place on a line is measured leftward of its normal, from its point nearest
 * to the zero velocity. */
typedef struct lines {
    wide2 normal;
    wide offset;
    wide foot, distance2; /* the place nearest to the preferred velocity; the squared distance */
    wide end;             /* places beyond +-end exceed the top speed */
    wide up, down;        /* the candidates */
    wide place, cost;     /* the better of them, and its squared distance; FAR if there is none */
} lines;

SS_INLINE size_t block_count(const ss_cones *cones)
{
    return (2 * cones->count + SS_LANES - 1) / SS_LANES;
}

SS_INLINE wide load(const float *values, size_t block)
{
    return ((const wide *)values)[block];
}

/* The first cone that holds the velocity, or their count. */
SS_INLINE size_t first_cone_at(const ss_cones *cones, size_t blocks, ss_velocity at,
                               float tolerance)
{
    for (size_t i = 0; i < blocks; i++) {
        wide depth = load(cones->x, i) * at.x + load(cones->y, i) * at.y - load(cones->offset, i);
        unsigned inside = lane_bits(depth > tolerance);
        inside &= inside >> 1 & 0x5555;
        if (inside)
            return (i * SS_LANES + (size_t)__builtin_ctz(inside)) / 2;
    }
    return cones->count;
}

SS_INLINE void choose_candidate(lines *line)
{
    wide above = pick(line->up <= line->end, magnitude(line->up - line->foot), all(FAR));
    wide below = pick(line->down >= -line->end, magnitude(line->foot - line->down), all(FAR));

    wide along = lesser(above, below);
    line->place = pick(above < below, line->up, line->down);
    line->cost = line->distance2 + along * along;
}

SS_INLINE lines start_lines(const ss_cones *cones, size_t block, ss_velocity preferred,
                            float top_speed)
{
    wide2 normal = {load(cones->x, block), load(cones->y, block)};
    wide2 local = into_frame((wide2){all(preferred.x), all(preferred.y)}, normal);
    wide offset = load(cones->offset, block), end2 = top_speed * top_speed - offset * offset;
    wide end = root(end2), start = clamp(local.y, -end, end), across = local.x - offset;
    return (lines){normal, offset, local.y, pick(end2 >= 0, across * across, all(FAR)), end, start,
                   start,  start,  start};
}

SS_INLINE void leave_cone(lines *line, const ss_cones *cones, size_t cone, float tolerance)
{
    wide last = all(FAR), first = all(-FAR), up_depth = all(FAR), down_depth = all(FAR);

#pragma GCC unroll 2
    for (size_t side = 0; side < 2; side++) {
        size_t edge = 2 * cone + side;
        /* The depth behind this edge is base + slope * place. */
        wide2 local = into_frame((wide2){all(cones->x[edge]), all(cones->y[edge])}, line->normal);
        wide base = local.x * line->offset - cones->offset[edge], slope = local.y;
        wide crossing = -base / slope;
        last = pick(slope < 0, lesser(last, crossing), last);
        first = pick(slope > 0, greater(first, crossing), first);
        up_depth = lesser(up_depth, base + slope * line->up);
        down_depth = lesser(down_depth, base + slope * line->down);
    }
    line->up = pick(up_depth > tolerance, last, line->up);
    line->down = pick(down_depth > tolerance, first, line->down);
}

/* Finds the best candidate of all. Returns false if none is left. */
SS_INLINE bool best_candidate(lines *all_lines, size_t blocks, ss_velocity *candidate)
{
    wide least = all(FAR);
    for (size_t i = 0; i < blocks; i++) {
        choose_candidate(&all_lines[i]);
        least = lesser(all_lines[i].cost, least);
    }
    least = least_lane(least);
    if (least[0] >= FAR)
        return false;
    const lines *line = all_lines;
    while (!any(line->cost == least))
        line++;
    int lane = __builtin_ctz(lane_bits(line->cost == least));
    float x = line->normal.x[lane], y = line->normal.y[lane];
    float offset = line->offset[lane], place = line->place[lane];
    *candidate = (ss_velocity){x * offset - y * place, y * offset + x * place};
    return true;
}

/* Begins by leaving two cones. Candidates that a later cone removes are never tried, so a search
 * that fails leaves the right velocity only if it began with the first cone that holds `velocity`.
 */
static bool search(const ss_cones *cones, float top_speed, const size_t begin[2],
                   ss_velocity *velocity)
{
    size_t blocks = block_count(cones), most_avoided = begin[0];
    float tolerance = SS_CONE_TOLERANCE * top_speed;
    lines all_lines[MAX_BLOCKS];
    for (size_t i = 0; i < blocks; i++) {
        lines line = start_lines(cones, i, *velocity, top_speed);
        leave_cone(&line, cones, begin[0], 0.5F * tolerance);
        leave_cone(&line, cones, begin[1], 0.5F * tolerance);
        all_lines[i] = line;
    }
    /* A candidate leaves each cone at most once; the limit only guards against rounding. */
    ss_velocity candidate;
    for (size_t rounds = 4 * cones->count * cones->count;
         rounds > 0 && best_candidate(all_lines, blocks, &candidate); rounds--) {
        size_t cone = first_cone_at(cones, blocks, candidate, tolerance);
        if (cone > most_avoided) {
            most_avoided = cone;
            *velocity = candidate;
        }
        if (cone == cones->count)
            return true;
        for (size_t i = 0; i < blocks; i++)
            leave_cone(&all_lines[i], cones, cone, 0.5F * tolerance);
    }
    return false;
}

static void fill_last_vector(ss_cones *cones)
{
    const wide zero = all(0), far = all(FAR); /* such edges hold nothing */
    memcpy(&cones->x[2 * cones->count], &zero, sizeof zero);
    memcpy(&cones->y[2 * cones->count], &zero, sizeof zero);
    memcpy(&cones->offset[2 * cones->count], &far, sizeof far);
}

bool ss_cones_solve(ss_cones *cones, float top_speed, ss_velocity *velocity)
{
    fill_last_vector(cones);
    size_t first =
        first_cone_at(cones, block_count(cones), *velocity, SS_CONE_TOLERANCE * top_speed);
    return first == cones->count || search(cones, top_speed, (size_t[]){first, first}, velocity);
}

bool ss_cones_solve_from(ss_cones *cones, float top_speed, const size_t likely[2],
                         ss_velocity *velocity)
{
    fill_last_vector(cones);
    return search(cones, top_speed, likely, velocity);
}
