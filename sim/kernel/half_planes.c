/* Incremental linear programming may take its constraints in any order. Each lane takes its most
 * violated one next, so all lanes work in every round, and a few rounds are enough. */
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

/* Returns the lanes that violate some half-plane by more than `worst`. */
SS_INLINE mask find_most_violated(const ss_half_plane *planes, size_t count, wide2 velocity,
                                  wide worst, ss_half_plane *found)
{
    wide allowed = worst;
    ss_half_plane most = {{all(0), all(0)}, all(0)};
    for (size_t i = 0; i < count; i++) {
        wide violation = planes[i].offset - dot(planes[i].normal, velocity);
        mask worse = violation > worst;
        worst = greater(violation, worst);
        most.normal = pick2(worse, planes[i].normal, most.normal);
        most.offset = pick(worse, planes[i].offset, most.offset);
    }
    *found = most;
    return worst > allowed;
}

/* Finds the best allowed point on the edge of taken[count]. Returns the lanes that have one. */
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

/* Returns the lanes of `open` that have no such point, and removes them from `open`. */
SS_INLINE mask move_to_edge(const ss_half_plane *taken, size_t count, const objective *goal,
                            mask *open, wide2 *velocity)
{
    wide2 best;
    mask exists = best_on_edge(taken, count, goal, &best), failed = *open & ~exists;
    *open &= exists;
    *velocity = pick2(*open, best, *velocity);
    return failed;
}

/* Returns the lanes in which the half-planes allow nothing. */
SS_INLINE mask go_farthest(const ss_half_planes *set, const objective *goal, mask open,
                           wide2 *velocity)
{
    ss_half_plane taken[MOST_ROUNDS];
    *velocity = scale(goal->toward, goal->top_speed);
    mask failed = {0};
    for (size_t round = 0; round < MOST_ROUNDS; round++) {
        open &=
            find_most_violated(set->planes, set->count, *velocity, all(TOLERANCE), &taken[round]);
        if (!any(open))
            break;
        failed |= move_to_edge(taken, round, goal, &open, velocity);
    }
    return failed;
}

_Static_assert((int)MOST_ROUNDS <= (int)SS_MAX_NEIGHBOURS,
               "the bisectors take the soft half-planes' room");

/* Minimises the largest violation. The half-plane just taken is the most violated one at the
 * optimum, so move as far into it as is possible without violating an earlier one more. */
static wide2 least_violation(const ss_half_planes *set, mask open, wide top_speed)
{
    ss_half_plane room[SS_MAX_HALF_PLANES];
    ss_half_planes bounds = {.planes = room};
    for (size_t i = 0; i < set->hard_count; i++)
        room[i] = set->planes[i];
    ss_half_plane taken[MOST_ROUNDS];
    wide2 velocity = {all(0), all(0)};
    wide violation = all(0);
    for (size_t round = 0; round < MOST_ROUNDS; round++) {
        ss_half_plane *worst = &taken[round];
        open &= find_most_violated(&set->planes[set->hard_count], set->count - set->hard_count,
                                   velocity, violation + TOLERANCE, worst);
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
        open &= ~go_farthest(&bounds, &inward, open, &best);
        velocity = pick2(open, best, velocity);
        violation = worst->offset - dot(worst->normal, velocity);
    }
    return velocity;
}

/** One agent for whom the half-planes allow nothing. */
typedef struct infeasible {
    const ss_velocity_choice *choice;
    size_t lane;
} infeasible;

SS_INLINE void copy_lane(ss_half_plane *to, size_t to_lane, const ss_half_plane *from,
                         size_t from_lane, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        to[i].normal.x[to_lane] = from[i].normal.x[from_lane];
        to[i].normal.y[to_lane] = from[i].normal.y[from_lane];
        to[i].offset[to_lane] = from[i].offset[from_lane];
    }
}

/* Infeasible programs are rare and expensive, so those of all rows are packed into one row. */
static void solve_infeasible(const infeasible *agents, size_t count)
{
    size_t hard = 0, soft = 0;
    for (size_t i = 0; i < count; i++) {
        const ss_half_planes *own = &agents[i].choice->allowed;
        hard = own->hard_count > hard ? own->hard_count : hard;
        soft = own->count - own->hard_count > soft ? own->count - own->hard_count : soft;
    }
    ss_half_plane planes[SS_MAX_HALF_PLANES];
    for (size_t i = 0; i < hard + soft; i++)
        planes[i] = (ss_half_plane){{all(0), all(0)}, all(-FAR)};
    wide top_speed = all(0);
    mask open = {0};
    for (size_t i = 0; i < count; i++) {
        const ss_half_planes *own = &agents[i].choice->allowed;
        copy_lane(planes, i, own->planes, agents[i].lane, own->hard_count);
        copy_lane(&planes[hard], i, &own->planes[own->hard_count], agents[i].lane,
                  own->count - own->hard_count);
        top_speed[i] = agents[i].choice->top_speed[agents[i].lane];
        open[i] = -1;
    }
    wide2 velocity = least_violation(&(ss_half_planes){planes, hard + soft, hard}, open, top_speed);
    for (size_t i = 0; i < count; i++) {
        agents[i].choice->chosen[0][agents[i].lane] = velocity.x[i];
        agents[i].choice->chosen[1][agents[i].lane] = velocity.y[i];
    }
}

typedef struct search {
    wide2 velocity;
    mask open, failed;
    ss_half_plane taken[MOST_ROUNDS];
} search;

/* One round of a row is a long chain of dependent arithmetic. The rows are interleaved, without
 * branches on their values, so that the processor can overlap their work. */
SS_INLINE void go_nearest(const ss_velocity_choice *choices, size_t count, search *searches)
{
    for (size_t i = 0; i < count; i++) {
        searches[i].velocity = choices[i].preferred;
        searches[i].failed = (mask){0};
        searches[i].open = ~(mask){0};
    }
    uint32_t unfinished = (1U << count) - 1;
    for (size_t round = 0; round < MOST_ROUNDS && unfinished; round++) {
        uint32_t violating = 0;
        FOR_BITS (i, unfinished) {
            const ss_half_planes *set = &choices[i].allowed;
            search *its = &searches[i];
            its->open &= find_most_violated(set->planes, set->count, its->velocity, all(TOLERANCE),
                                            &its->taken[round]);
            violating |= (uint32_t)any(its->open) << i;
        }
        unfinished = violating;
        FOR_BITS (i, unfinished) {
            search *its = &searches[i];
            objective nearest = {choices[i].preferred, choices[i].top_speed, false};
            its->failed |= move_to_edge(its->taken, round, &nearest, &its->open, &its->velocity);
        }
    }
}

void ss_half_planes_solve(const ss_velocity_choice *choices, size_t count)
{
    search searches[SS_ROWS_AT_ONCE];
    go_nearest(choices, count, searches);
    infeasible agents[SS_ROWS_AT_ONCE * SS_LANES];
    size_t waiting = 0;
    for (size_t i = 0; i < count; i++) {
        store2(choices[i].chosen, 0, searches[i].velocity);
        FOR_LANES (searches[i].failed)
            agents[waiting++] = (infeasible){&choices[i], lane};
    }
    for (size_t first = 0; first < waiting; first += SS_LANES)
        solve_infeasible(&agents[first], waiting - first < SS_LANES ? waiting - first : SS_LANES);
}
