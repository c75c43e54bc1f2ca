#include "core/map/pixel_outline.h"

#include "core/base/array.h"
#include "core/map/grid_shapes.h"
#include "core/math/geometry.h"

#include <stdlib.h>

enum {
    LONGEST_TREAD = 16, /* cells: a step between longer edges is a feature of the plan, and stays */
    LONGEST_SPAN = 256, /* candidates that one smoothed edge may skip; this bounds the time */
    MISSES_ALLOWED = 4  /* candidates in a row that may fail before a smoothed edge ends */
};

#define TOLERANCE 0.499 /* cells */

/* A corner of the outline, and the straight edge that leaves it with the open cells on its left. */
typedef struct corner {
    ss_vec2 at, direction;
    int32_t length;
    bool turns_left;
    bool is_pinch; /* two blocked cells touch here, and nowhere else */
} corner;

/* A point through which the smoothed outline may pass. */
typedef struct candidate {
    ss_vec2 at;
    ss_vec2 direction; /* of the edge that it lies on */
    ss_vec2 corner;    /* the corner that it is, or is next to */
    bool is_fixed;     /* the outline must pass through it */
} candidate;

typedef struct ring {
    GEOSGeometry *shape;
    uint32_t region;
    bool is_hole;
    size_t order;
} ring;

typedef struct tracer {
    ss_polygons *context;
    const ss_grid *grid;
    uint32_t *regions;
    bool *traced; /* for each cell: its lower edge is part of a ring already */
    size_t corners_seen;
    corner *corners;
    size_t corner_count, corner_capacity;
    candidate *candidates;
    size_t candidate_count, candidate_capacity;
    ss_vec2 *vertices;
    size_t vertex_capacity;
    ring *rings;
    size_t ring_count, ring_capacity;
} tracer;

static const ss_cell steps[4] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}}; /* anticlockwise from +x */

/* Whether the cell to the left of the edge that leaves a grid point in that direction is open. */
static bool is_open_on_left(const tracer *t, ss_cell point, int direction)
{
    static const ss_cell offsets[4] = {{0, 0}, {-1, 0}, {-1, -1}, {0, -1}};
    ss_cell offset = offsets[direction & 3];
    return *ss_grid_at(t->grid, (ss_cell){point.x + offset.x, point.y + offset.y});
}

/* Follows the outline that begins with the lower edge of a cell, and lists its corners. */
static ss_status follow_outline(tracer *t, ss_cell start)
{
    ss_cell point = start;
    int direction = 0;
    t->corner_count = 0;
    do {
        if (direction == 0)
            t->traced[(size_t)point.y * (size_t)t->grid->width + (size_t)point.x] = true;
        point = (ss_cell){point.x + steps[direction].x, point.y + steps[direction].y};
        bool left = is_open_on_left(t, point, direction),
             right = is_open_on_left(t, point, direction + 3);
        if (left && !right)
            continue;
        direction = (direction + (left ? 3 : 1)) & 3;
        if (++t->corners_seen > SS_MAX_PLAN_VERTICES)
            return ss_fail(
                t->context->err, SS_EINPUT,
                "the outlines have over %d corners; is the picture noisy, or a photograph?",
                SS_MAX_PLAN_VERTICES);
        if (!SS_RESERVE(t->corners, t->corner_capacity, t->corner_count + 1))
            return ss_fail_memory(t->context->err);
        t->corners[t->corner_count++] = (corner){{point.x, point.y},
                                                 {steps[direction].x, steps[direction].y},
                                                 .turns_left = !left,
                                                 .is_pinch = !left && right};
    } while (direction != 0 || point.x != start.x || point.y != start.y);
    for (size_t i = 0; i < t->corner_count; i++)
        t->corners[i].length =
            (int32_t)ss_distance(t->corners[i].at, t->corners[(i + 1) % t->corner_count].at);
    return SS_OK;
}

/* Whether the edge from one corner to the next is one cell long, with opposite turns at its ends.
 */
static bool is_step(const corner *from, const corner *to)
{
    return from->length == 1 && from->turns_left != to->turns_left;
}

static void add_candidate(tracer *t, ss_vec2 at, ss_vec2 direction, const corner *near,
                          bool is_fixed)
{
    t->candidates[t->candidate_count++] = (candidate){at, direction, near->at, is_fixed};
}

/* A corner that may be cut off gives the points half a cell before and after it. */
static bool list_candidates(tracer *t)
{
    size_t count = t->corner_count;
    if (!SS_RESERVE(t->candidates, t->candidate_capacity, 2 * count) ||
        !SS_RESERVE(t->vertices, t->vertex_capacity, 2 * count))
        return false;
    t->candidate_count = 0;
    for (size_t i = 0; i < count; i++) {
        const corner *before = &t->corners[(i + count - 1) % count], *own = &t->corners[i];
        bool is_stair = (is_step(before, own) || is_step(own, &t->corners[(i + 1) % count])) &&
                        before->length <= LONGEST_TREAD && own->length <= LONGEST_TREAD;
        if (!is_stair && !own->is_pinch) {
            add_candidate(t, own->at, own->direction, own, true);
            continue;
        }
        add_candidate(t, ss_point_along(own->at, before->direction, -0.5), before->direction, own,
                      !is_stair);
        add_candidate(t, ss_point_along(own->at, own->direction, 0.5), own->direction, own,
                      !is_stair);
    }
    return true;
}

/* Whether one straight edge can replace the outline between two candidates. */
static bool can_span(const tracer *t, size_t from, size_t to)
{
    ss_segment edge = {t->candidates[from % t->candidate_count].at,
                       t->candidates[to % t->candidate_count].at};
    ss_vec2 along = ss_sub(edge.to, edge.from);
    for (size_t i = from + 1; i < to; i++) {
        const candidate *skipped = &t->candidates[i % t->candidate_count];
        bool is_end =
            ss_distance(skipped->at, edge.from) == 0 || ss_distance(skipped->at, edge.to) == 0;
        /* The centres of the two cells beside the candidate are half a cell away, at right angles.
         */
        double aside = fabs(ss_cross(along, ss_sub(skipped->at, edge.from)));
        if ((!is_end && aside >= TOLERANCE * ss_dot(along, skipped->direction)) ||
            ss_segment_distance_squared(edge, skipped->corner) > TOLERANCE * TOLERANCE)
            return false;
    }
    return true;
}

/* Fills `vertices`, each time going on to the farthest candidate that a straight edge can reach. */
static size_t smooth_outline(tracer *t)
{
    size_t total = t->candidate_count, first = 0, count = 0;
    while (first + 1 < total && !t->candidates[first].is_fixed)
        first++;
    for (size_t from = first, end = first + total; from < end;) {
        ss_vec2 at = t->candidates[from % total].at;
        if (count == 0 ||
            (ss_distance(at, t->vertices[count - 1]) > 0 && ss_distance(at, t->vertices[0]) > 0))
            t->vertices[count++] = at;
        size_t best = from + 1;
        for (size_t to = from + 2;
             to <= end && to <= from + LONGEST_SPAN && to <= best + MISSES_ALLOWED &&
             !t->candidates[(to - 1) % total].is_fixed;
             to++)
            if (can_span(t, from, to))
                best = to;
        from = best;
    }
    return count;
}

static ss_status trace_ring(tracer *t, ss_cell start)
{
    SS_TRY(follow_outline(t, start));
    if (!list_candidates(t) || !SS_RESERVE(t->rings, t->ring_capacity, t->ring_count + 1))
        return ss_fail_memory(t->context->err);
    size_t left_turns = 0;
    for (size_t i = 0; i < t->corner_count; i++)
        left_turns += t->corners[i].turns_left;
    GEOSGeometry *shape = ss_polygons_ring(t->context, t->vertices, smooth_outline(t));
    if (!shape)
        return ss_fail_polygons(t->context);
    uint32_t region = t->regions[(size_t)start.y * (size_t)t->grid->width + (size_t)start.x];
    t->rings[t->ring_count] =
        (ring){shape, region, 2 * left_turns < t->corner_count, t->ring_count};
    t->ring_count++;
    return SS_OK;
}

static ss_status trace_rings(tracer *t)
{
    const bool *traced = t->traced;
    for (ss_cell cell = {0, 0}; cell.y < t->grid->height; cell.y++)
        for (cell.x = 0; cell.x < t->grid->width; cell.x++, traced++)
            if (!*traced && is_open_on_left(t, cell, 0) && !is_open_on_left(t, cell, 3))
                SS_TRY(trace_ring(t, cell));
    return t->ring_count > 0 ? SS_OK : ss_fail(t->context->err, SS_EINPUT, "no pixel is free");
}

/* A region's outer ring is traced before its holes, since it has the lowest cell. */
static int by_region(const void *first, const void *second)
{
    const ring *a = first, *b = second;
    return a->region != b->region ? (a->region < b->region ? -1 : 1)
                                  : (a->order < b->order ? -1 : 1);
}

/* Makes a polygon of each region's rings, which it takes over. */
static ss_status join_rings(tracer *t, GEOSGeometry **walkable)
{
    GEOSContextHandle_t geos = t->context->geos;
    GEOSGeometry **shapes = calloc(t->ring_count, sizeof(GEOSGeometry *));
    if (!shapes)
        return ss_fail_memory(t->context->err);
    qsort(t->rings, t->ring_count, sizeof *t->rings, by_region);
    unsigned pieces = 0;
    for (size_t outer = 0, end; outer < t->ring_count; outer = end) {
        unsigned holes = 0;
        for (end = outer + 1; end < t->ring_count && t->rings[end].is_hole; end++)
            shapes[pieces + holes++] = t->rings[end].shape;
        GEOSGeometry *piece =
            GEOSGeom_createPolygon_r(geos, t->rings[outer].shape, shapes + pieces, holes);
        shapes[pieces++] = piece;
    }
    t->ring_count = 0;
    *walkable = GEOSGeom_createCollection_r(geos, GEOS_MULTIPOLYGON, shapes, pieces);
    free(shapes);
    return *walkable ? SS_OK : ss_fail_polygons(t->context);
}

ss_status ss_trace_open_cells(ss_polygons *context, const ss_grid *grid, GEOSGeometry **walkable)
{
    tracer t = {context, grid, .traced = calloc((size_t)grid->width, (size_t)grid->height)};
    *walkable = NULL;
    ss_status status = t.traced ? ss_grid_find_regions(grid, &t.regions, context->err)
                                : ss_fail_memory(context->err);
    if (status == SS_OK)
        status = trace_rings(&t);
    if (status == SS_OK)
        status = join_rings(&t, walkable);
    for (size_t i = 0; i < t.ring_count; i++)
        ss_polygons_free(context, t.rings[i].shape);
    free(t.regions);
    free(t.traced);
    free(t.corners);
    free(t.candidates);
    free(t.vertices);
    free(t.rings);
    return status;
}
