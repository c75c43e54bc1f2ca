/* The box is cut into vertical slabs wherever an obstacle's border ends or crosses another. Within
 * a slab the borders keep their order, so their mean heights give the open area. */
#include "complexity/steerplex/open_area.h"

#include "core/base/array.h"
#include "core/map/obstacle.h"
#include "core/math/trig.h"

#include <stdlib.h>

/* A lower or upper border: a left-to-right edge or a half circle, in m from the box's corner. */
typedef struct border {
    ss_segment span; /* of half a circle, the diameter */
    double radius;   /* 0 for an edge */
    int entering;    /* 1 at an obstacle's lower border, -1 at its upper one */
    double height;   /* mean, in the current slab */
} border;

typedef struct slabs {
    const ss_map *map;
    ss_vec2 origin, size;
    border *borders;
    size_t count, capacity;
    double *cuts;
    size_t cut_count, cut_capacity;
    bool all_level;
} slabs;

static bool add_cut(slabs *job, double x)
{
    if (!(x > 0 && x <= job->size.x))
        return true;
    if (!SS_RESERVE(job->cuts, job->cut_capacity, job->cut_count + 1))
        return false;
    job->cuts[job->cut_count++] = x;
    return true;
}

static bool add_border(slabs *job, border next)
{
    if (next.span.to.x <= ss_max(next.span.from.x, 0) || next.span.from.x >= job->size.x)
        return true;
    if (!SS_RESERVE(job->borders, job->capacity, job->count + 1))
        return false;
    job->borders[job->count++] = next;
    job->all_level &= next.radius == 0 && next.span.from.y == next.span.to.y;
    return add_cut(job, next.span.from.x) && add_cut(job, next.span.to.x);
}

static bool add_obstacle(void *context, size_t obstacle)
{
    slabs *job = context;
    const ss_obstacle *shape = &job->map->obstacles[obstacle];
    if (shape->shape == SS_SHAPE_CIRCLE) {
        ss_circle circle = ss_obstacle_circle(shape);
        ss_vec2 centre = ss_sub(circle.centre, job->origin), half = {circle.radius, 0};
        ss_segment diameter = {ss_sub(centre, half), ss_add(centre, half)};
        return add_border(job, (border){diameter, circle.radius, 1, 0}) &&
               add_border(job, (border){diameter, circle.radius, -1, 0});
    }
    int winding = (int)ss_obstacle_winding(job->map, shape);
    for (size_t i = 0; i < ss_obstacle_edge_count(shape); i++) {
        ss_segment edge = ss_obstacle_edge(job->map, shape, i);
        ss_vec2 from = ss_sub(edge.from, job->origin), to = ss_sub(edge.to, job->origin);
        if (!add_border(job, from.x < to.x ? (border){{from, to}, 0, winding, 0}
                                           : (border){{to, from}, 0, -winding, 0}))
            return false;
    }
    return true;
}

static ss_curve curve_of(const border *side)
{
    ss_circle circle = {ss_box_centre(ss_segment_box(side->span)), side->radius};
    return (ss_curve){side->radius > 0, side->span, circle};
}

static bool cut_at_crossings(slabs *job, const border *a, const border *b)
{
    ss_curve first = curve_of(a), second = curve_of(b);
    if (!ss_boxes_meet(ss_box_grow(ss_curve_box(&first), SS_TOUCH), ss_curve_box(&second)))
        return true;
    ss_vec2 points[2];
    for (size_t i = ss_curve_crossings(&first, &second, points); i-- > 0;)
        if (!add_cut(job, points[i].x))
            return false;
    return true;
}

/* The borders are in order of their left ends. */
static bool cut_at_all_crossings(slabs *job)
{
    const border bottom = {.span = {{0, 0}, {job->size.x, 0}}};
    const border top = {.span = {{0, job->size.y}, job->size}};
    const border *end = job->borders + job->count;
    for (const border *a = job->borders; a < end; a++) {
        if (!cut_at_crossings(job, a, &bottom) || !cut_at_crossings(job, a, &top))
            return false;
        for (const border *b = a + 1; b < end && b->span.from.x < a->span.to.x; b++)
            if (!cut_at_crossings(job, a, b))
                return false;
    }
    return true;
}

/* The area under a half circle from its middle to `x`. */
static double area_under_arc(double radius, double x)
{
    double height = sqrt(ss_max((radius - x) * (radius + x), 0));
    return (x * height + radius * radius * ss_angle((ss_vec2){height, x})) / 2;
}

static double mean_height(const border *side, double left, double right)
{
    ss_vec2 from = side->span.from, to = side->span.to;
    if (side->radius == 0)
        return from.y + (to.y - from.y) * ((left + right) / 2 - from.x) / (to.x - from.x);
    double middle = (from.x + to.x) / 2;
    double area =
        area_under_arc(side->radius, right - middle) - area_under_arc(side->radius, left - middle);
    return from.y - side->entering * area / (right - left);
}

/* Drops the borders that have ended and puts the rest in order of height, which changes little
 * from slab to slab. Returns how many are left. */
static size_t update_active(border **active, size_t count, double left, double right)
{
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        border *side = active[i];
        if (side->span.to.x <= left)
            continue;
        side->height = mean_height(side, left, right);
        size_t at = kept++;
        for (; at > 0 && active[at - 1]->height > side->height; at--)
            active[at] = active[at - 1];
        active[at] = side;
    }
    return kept;
}

static double open_height(border *const *active, size_t count, double top)
{
    double open = 0, below = 0;
    int depth = 0;
    for (size_t i = 0; i < count; i++) {
        double height = ss_clamp(active[i]->height, 0, top);
        if (depth == 0)
            open += height - below;
        depth += active[i]->entering;
        below = height;
    }
    return open + (top - below);
}

static int compare_cuts(const void *left, const void *right)
{
    double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

static int compare_borders(const void *left, const void *right)
{
    const border *a = left, *b = right;
    int order = compare_cuts(&a->span.from.x, &b->span.from.x);
    return order ? order : compare_cuts(&a->span.from.y, &b->span.from.y);
}

static bool sum_slabs(slabs *job, double *area)
{
    qsort(job->borders, job->count, sizeof *job->borders, compare_borders);
    if (!add_cut(job, job->size.x) || (!job->all_level && !cut_at_all_crossings(job)))
        return false;
    qsort(job->cuts, job->cut_count, sizeof *job->cuts, compare_cuts);
    border **active = calloc(job->count, sizeof(border *));
    if (!active)
        return false;
    size_t count = 0, next = 0;
    double left = 0;
    *area = 0;
    for (size_t i = 0; i < job->cut_count; i++) {
        double right = job->cuts[i];
        if (right == left)
            continue;
        while (next < job->count && job->borders[next].span.from.x <= left)
            active[count++] = &job->borders[next++];
        count = update_active(active, count, left, right);
        *area += (right - left) * open_height(active, count, job->size.y);
        left = right;
    }
    free(active);
    return true;
}

bool ss_open_area(const ss_map *map, ss_box box, double *area)
{
    slabs job = {.map = map, .origin = ss_box_corner(box, 0), .all_level = true};
    job.size = ss_sub(ss_box_corner(box, 2), job.origin);
    *area = job.size.x * job.size.y;
    bool done = *area == 0 || (ss_map_visit(map, box, add_obstacle, &job) &&
                               (job.count == 0 || sum_slabs(&job, area)));
    free(job.borders);
    free(job.cuts);
    return done;
}
