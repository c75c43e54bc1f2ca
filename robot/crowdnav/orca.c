#include "robot/crowdnav/orca.h"

#include "robot/model/kinematics.h"
#include "robot/model/nearest.h"

enum { NEIGHBOURS = 10 };

static const double RANGE = 10;      /* m */
static const double HORIZON = 5;     /* s */
static const double PADDING = 0.01;  /* m added to every radius */
static const double PARALLEL = 1e-5; /* the sine of an angle that counts as 0 */

/* Allows the velocities v with dot(normal, v) >= offset. */
typedef struct half_plane {
    ss_vec2 normal;
    double offset;
} half_plane;

static double violation(half_plane plane, ss_vec2 velocity)
{
    return plane.offset - ss_dot(plane.normal, velocity);
}

/* `reach` is the sum of the radii. Each of the two is expected to make half of the change. */
static half_plane avoiding(const ss_body *self, const ss_body *other, double reach)
{
    ss_vec2 offset = ss_sub(other->position, self->position);
    ss_vec2 closing = ss_sub(self->velocity, other->velocity);
    double distance2 = ss_dot(offset, offset), reach2 = reach * reach;
    double time = distance2 > reach2 ? HORIZON : SS_CROWDNAV_STEP;
    ss_vec2 from_tip = ss_point_along(closing, offset, -1 / time), normal;
    double outward = ss_dot(from_tip, offset), size = ss_length(from_tip), change = 0;
    if (distance2 <= reach2 || (outward < 0 && outward * outward > reach2 * size * size)) {
        normal = size > 0 ? ss_scale(from_tip, 1 / size) : (ss_vec2){1, 0};
        change = reach / time - size;
    } else {
        double tangent = sqrt(distance2 - reach2);
        ss_vec2 turn = {-reach, ss_cross(offset, from_tip) > 0 ? tangent : -tangent};
        normal = ss_scale(ss_rotate(offset, turn), 1 / distance2);
        change = -ss_dot(normal, closing);
    }
    return (half_plane){normal, ss_dot(normal, self->velocity) + change / 2};
}

/* A linear program within a circle: come nearest to `target`, or go farthest in its direction. */
typedef struct program {
    const half_plane *planes;
    double top_speed;
    ss_vec2 target;
    bool is_direction;
} program;

/* The best point on the edge of plane `last` that the earlier planes allow, if there is one. */
static bool best_on_edge(const program *p, size_t last, ss_vec2 *best)
{
    half_plane edge = p->planes[last];
    ss_vec2 middle = ss_scale(edge.normal, edge.offset), along = {edge.normal.y, -edge.normal.x};
    double half_chord2 = p->top_speed * p->top_speed - edge.offset * edge.offset;
    if (half_chord2 < 0)
        return false;
    double most = sqrt(half_chord2), least = -most;
    for (size_t i = 0; i < last; i++) {
        double slope = ss_dot(p->planes[i].normal, along), lack = violation(p->planes[i], middle);
        if (slope > PARALLEL)
            least = ss_max(least, lack / slope);
        else if (slope < -PARALLEL)
            most = ss_min(most, lack / slope);
        else if (lack > 0)
            return false;
        if (least > most)
            return false;
    }
    double wanted = ss_dot(p->target, along);
    if (p->is_direction)
        wanted = wanted > 0 ? most : least;
    *best = ss_point_along(middle, along, ss_clamp(wanted, least, most));
    return true;
}

/* Returns how many of the planes, taken in order, can be kept together. */
static size_t solve(const program *p, size_t count, ss_vec2 *best)
{
    *best =
        p->is_direction ? ss_scale(p->target, p->top_speed) : ss_at_most(p->target, p->top_speed);
    size_t kept = 0;
    while (kept < count && (violation(p->planes[kept], *best) <= 0 || best_on_edge(p, kept, best)))
        kept++;
    return kept;
}

/* Lists the half-planes in which each earlier plane is violated less than plane `last`. */
static size_t list_bisectors(const half_plane *planes, size_t last, half_plane *bisectors)
{
    size_t count = 0;
    for (size_t i = 0; i < last; i++) {
        ss_vec2 normal = planes[i].normal, own = planes[last].normal;
        if (fabs(ss_cross(normal, own)) <= PARALLEL && ss_dot(normal, own) > 0)
            continue;
        double scale = 1 / ss_distance(normal, own);
        bisectors[count++] = (half_plane){ss_scale(ss_sub(normal, own), scale),
                                          (planes[i].offset - planes[last].offset) * scale};
    }
    return count;
}

/* If no velocity is allowed, this finds the one whose largest violation is least. */
static ss_vec2 choose(const half_plane *planes, size_t count, ss_vec2 preferred, double top_speed)
{
    ss_vec2 best, better;
    double worst = 0;
    for (size_t i = solve(&(program){planes, top_speed, preferred, false}, count, &best); i < count;
         i++) {
        if (violation(planes[i], best) <= worst)
            continue;
        half_plane bisectors[NEIGHBOURS];
        size_t listed = list_bisectors(planes, i, bisectors);
        if (solve(&(program){bisectors, top_speed, planes[i].normal, true}, listed, &better) ==
            listed)
            best = better;
        worst = violation(planes[i], best);
    }
    return best;
}

ss_vec2 ss_crowdnav_orca(const ss_body *self, ss_crowdnav_aim aim, const ss_body *bodies,
                         size_t count, double safety_space)
{
    const ss_body *nearest[NEIGHBOURS];
    size_t seen = ss_nearest_people(self, bodies, count, RANGE, NEIGHBOURS, nearest);
    half_plane planes[NEIGHBOURS];
    for (size_t i = 0; i < seen; i++)
        planes[i] = avoiding(self, nearest[i],
                             self->radius + nearest[i]->radius + 2 * (PADDING + safety_space));
    return choose(planes, seen, ss_at_most(ss_sub(aim.goal, self->position), 1), aim.speed);
}
