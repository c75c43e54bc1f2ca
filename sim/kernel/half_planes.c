/* Incremental linear programming may take its constraints in any order. Each lane takes its most
 * breached one next, so all lanes work in every round, and a few rounds are enough. */
#include "sim/kernel/half_planes.h"

enum { MOST_ROUNDS = 16 };

static const float TOLERANCE = 1e-5F; /* m/s */
static const float PARALLEL = 1e-5F;  /* the sine under which two edges do not cross */

/** What is sought: the velocity nearest to a point, or the farthest along a direction. */
typedef struct objective {
    wide2 toward;
    wide top_speed;
    bool is_direction;
} objective;

/* Returns the lanes that breach some half-plane by more than `worst`. */
SS_INLINE mask find_most_breached(const ss_half_plane *planes, size_t count, wide2 velocity,
                                  wide worst, ss_half_plane *found)
{
    wide allowed = worst;
    ss_half_plane most = {{all(0), all(0)}, all(0)};
    for (size_t i = 0; i < count; i++) {
        wide breach = planes[i].offset - dot(planes[i].normal, velocity);
        mask worse = breach > worst;
        worst = greater(breach, worst);
        most.normal = pick2(worse, planes[i].normal, most.normal);
        most.offset = pick(worse, planes[i].offset, most.offset);
    }
    *found = most;
    return worst > allowed;
}

/* The best point on the edge of taken[count] that the earlier ones allow; returns where one exists.
 */
SS_INLINE mask best_on_edge(const ss_half_plane *taken, size_t count, const objective *goal,
                            wide2 *best)
{
    ss_half_plane edge = taken[count];
    wide2 along = left_of(edge.normal);
    wide high = root(goal->top_speed * goal->top_speed - edge.offset * edge.offset), low = -high;
    mask exists = edge.offset <= goal->top_speed;
    for (size_t i = 0; i < count; i++) {
        wide slope = dot(taken[i].normal, along);
        wide shortfall = taken[i].offset - edge.offset * dot(taken[i].normal, edge.normal);
        wide crossing = shortfall / slope;
        low = pick(slope > PARALLEL, greater(low, crossing), low);
        high = pick(slope < -PARALLEL, lesser(high, crossing), high);
        exists &= (magnitude(slope) > PARALLEL) | (shortfall <= TOLERANCE);
    }
    wide pull = dot(goal->toward, along);
    wide chosen = goal->is_direction ? pick(pull > 0, high, low) : clamp(pull, low, high);
    *best = add(scale(edge.normal, edge.offset), scale(along, chosen));
    return exists & (low <= high);
}

/* Returns the lanes in which the half-planes allow nothing. */
SS_INLINE mask optimise(const ss_half_plane *planes, size_t count, const objective *goal, mask open,
                        wide2 *result)
{
    ss_half_plane taken[MOST_ROUNDS];
    wide2 velocity = goal->is_direction ? scale(goal->toward, goal->top_speed) : goal->toward;
    mask failed = {0};
    for (size_t round = 0; round < MOST_ROUNDS; round++) {
        open &= find_most_breached(planes, count, velocity, all(TOLERANCE), &taken[round]);
        if (!any(open))
            break;
        wide2 best;
        mask exists = best_on_edge(taken, round, goal, &best);
        failed |= open & ~exists;
        open &= exists;
        velocity = pick2(open, best, velocity);
    }
    *result = velocity;
    return failed;
}

_Static_assert((int)MOST_ROUNDS <= (int)SS_MAX_NEIGHBOURS,
               "the bisectors take the soft half-planes' room");

/* The same idea one dimension up: the newly taken half-plane is the most breached at the optimum,
 * so go as far into it as leaves no earlier one worse off. */
static wide2 least_breach(const ss_half_planes *set, mask open, wide top_speed)
{
    ss_half_planes bounds;
    for (size_t i = 0; i < set->hard_count; i++)
        bounds.planes[i] = set->planes[i];
    ss_half_plane taken[MOST_ROUNDS];
    wide2 velocity = {all(0), all(0)};
    wide breach = all(0);
    for (size_t round = 0; round < MOST_ROUNDS; round++) {
        ss_half_plane *worst = &taken[round];
        open &= find_most_breached(&set->planes[set->hard_count], set->count - set->hard_count,
                                   velocity, breach + TOLERANCE, worst);
        if (!any(open))
            break;
        bounds.count = set->hard_count;
        for (size_t i = 0; i < round; i++) {
            wide2 difference = sub(taken[i].normal, worst->normal);
            wide size = length(difference);
            add_half_plane(&bounds, size > PARALLEL, scale(difference, 1 / size),
                           (taken[i].offset - worst->offset) / size);
        }
        objective inward = {worst->normal, top_speed, true};
        wide2 best;
        open &= ~optimise(bounds.planes, bounds.count, &inward, open, &best);
        velocity = pick2(open, best, velocity);
        breach = worst->offset - dot(worst->normal, velocity);
    }
    return velocity;
}

wide2 ss_half_planes_solve(const ss_half_planes *set, wide2 wish, wide top_speed)
{
    objective nearest = {wish, top_speed, false};
    wide2 velocity;
    mask failed = optimise(set->planes, set->count, &nearest, ~(mask){0}, &velocity);
    return any(failed) ? pick2(failed, least_breach(set, failed, top_speed), velocity) : velocity;
}
