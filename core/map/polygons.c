#include "core/map/polygons.h"

#include "core/base/array.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { DEEPEST_CUT = 200 };

static void keep_message(const char *message, void *context)
{
    ss_polygons *polygons = context;
    snprintf(polygons->message, sizeof polygons->message, "%.*s", (int)strcspn(message, "\n"),
             message);
}

ss_status ss_polygons_begin(ss_polygons *context, ss_error *err)
{
    *context = (ss_polygons){GEOS_init_r(), "out of memory", err};
    if (!context->geos)
        return ss_fail_memory(err);
    GEOSContext_setErrorMessageHandler_r(context->geos, keep_message, context);
    return SS_OK;
}

void ss_polygons_end(ss_polygons *context)
{
    GEOS_finish_r(context->geos);
}

static GEOSCoordSequence *sequence_of(ss_polygons *context, const ss_vec2 *vertices, size_t count,
                                      bool closes)
{
    size_t length =
        count + (closes && count > 0 && ss_distance(vertices[0], vertices[count - 1]) > 0);
    GEOSCoordSequence *sequence = GEOSCoordSeq_create_r(context->geos, (unsigned)length, 2);
    for (size_t i = 0; sequence && i < length; i++) {
        ss_vec2 vertex = vertices[i < count ? i : 0];
        GEOSCoordSeq_setXY_r(context->geos, sequence, (unsigned)i, vertex.x, vertex.y);
    }
    return sequence;
}

GEOSGeometry *ss_polygons_line(ss_polygons *context, const ss_vec2 *vertices, size_t count)
{
    GEOSCoordSequence *sequence = sequence_of(context, vertices, count, false);
    return sequence ? GEOSGeom_createLineString_r(context->geos, sequence) : NULL;
}

GEOSGeometry *ss_polygons_ring(ss_polygons *context, const ss_vec2 *vertices, size_t count)
{
    GEOSCoordSequence *sequence = sequence_of(context, vertices, count, true);
    return sequence ? GEOSGeom_createLinearRing_r(context->geos, sequence) : NULL;
}

GEOSGeometry *ss_polygons_filled(ss_polygons *context, const ss_vec2 *vertices, size_t count)
{
    GEOSGeometry *ring = ss_polygons_ring(context, vertices, count);
    return ring ? GEOSGeom_createPolygon_r(context->geos, ring, NULL, 0) : NULL;
}

GEOSGeometry *ss_polygons_box(ss_polygons *context, ss_box box)
{
    const ss_vec2 corners[] = {
        {box.xmin, box.ymin}, {box.xmax, box.ymin}, {box.xmax, box.ymax}, {box.xmin, box.ymax}};
    return ss_polygons_filled(context, corners, SS_COUNT(corners));
}

void ss_polygons_free(ss_polygons *context, GEOSGeometry *shape)
{
    if (shape)
        GEOSGeom_destroy_r(context->geos, shape);
}

ss_box ss_polygons_bounds(ss_polygons *context, const GEOSGeometry *shape)
{
    ss_box box = {0};
    GEOSGeom_getXMin_r(context->geos, shape, &box.xmin);
    GEOSGeom_getYMin_r(context->geos, shape, &box.ymin);
    GEOSGeom_getXMax_r(context->geos, shape, &box.xmax);
    GEOSGeom_getYMax_r(context->geos, shape, &box.ymax);
    return box;
}

ss_status ss_polygons_check(ss_polygons *context, const GEOSGeometry *shape)
{
    if (!shape)
        return ss_fail_polygons(context);
    if (GEOSisEmpty_r(context->geos, shape))
        return ss_fail(context->err, SS_EINPUT, "the outline has no area");
    SS_TRY(ss_box_check(ss_polygons_bounds(context, shape), "an outline", context->err));
    char *reason = NULL;
    GEOSGeometry *place = NULL;
    if (GEOSisValidDetail_r(context->geos, shape, 0, &reason, &place) == 1)
        return SS_OK;
    ss_box at = place ? ss_polygons_bounds(context, place) : (ss_box){0};
    ss_error_set(context->err, "the outline is not valid at (%g, %g): %s", at.xmin, at.ymin,
                 reason ? reason : context->message);
    GEOSFree_r(context->geos, reason);
    ss_polygons_free(context, place);
    return SS_EINPUT;
}

/* The state of cutting one shape into obstacles. */
typedef struct cutter {
    ss_polygons *context;
    size_t most_vertices;
    ss_map *map;
    ss_vec2 *corners; /* of the polygon being looked at, outline first */
    size_t corner_count, corner_capacity;
    ss_box *boxes; /* kept back, so that neighbours can be joined */
    size_t box_count, box_capacity;
} cutter;

/* Appends a ring's vertices, but for those in the middle of a straight edge. */
static bool append_corners(cutter *c, const GEOSGeometry *ring)
{
    GEOSContextHandle_t geos = c->context->geos;
    const GEOSCoordSequence *sequence = GEOSGeom_getCoordSeq_r(geos, ring);
    unsigned size = 0;
    GEOSCoordSeq_getSize_r(geos, sequence, &size);
    if (!SS_RESERVE(c->corners, c->corner_capacity, c->corner_count + size))
        return false;
    for (unsigned i = 1; i < size; i++) { /* The last vertex repeats the first. */
        const unsigned places[] = {i - 1, i, i + 1 < size ? i + 1 : 1};
        ss_vec2 v[3];
        for (int k = 0; k < 3; k++)
            GEOSCoordSeq_getXY_r(geos, sequence, places[k], &v[k].x, &v[k].y);
        if (ss_cross(ss_sub(v[1], v[0]), ss_sub(v[2], v[1])) != 0)
            c->corners[c->corner_count++] = v[1];
    }
    return true;
}

static bool is_rectilinear(const cutter *c)
{
    for (size_t i = 0; i < c->corner_count; i++) {
        ss_vec2 from = c->corners[i], to = c->corners[(i + 1) % c->corner_count];
        if (from.x != to.x && from.y != to.y)
            return false;
    }
    return true;
}

static int compare(double a, double b)
{
    return (a > b) - (a < b);
}

static int by_x(const void *a, const void *b)
{
    return compare(((const ss_vec2 *)a)->x, ((const ss_vec2 *)b)->x);
}

static int by_y(const void *a, const void *b)
{
    return compare(((const ss_vec2 *)a)->y, ((const ss_vec2 *)b)->y);
}

/* The median of the corners' coordinates that lie strictly between `low` and `high`, or NAN. */
static double median_inside(cutter *c, bool along_x, double low, double high)
{
    qsort(c->corners, c->corner_count, sizeof *c->corners, along_x ? by_x : by_y);
    const ss_vec2 *first = c->corners, *end = first + c->corner_count;
    while (first < end && (along_x ? first->x : first->y) <= low)
        first++;
    while (first < end && (along_x ? end[-1].x : end[-1].y) >= high)
        end--;
    const ss_vec2 *middle = first + (end - first) / 2;
    return first == end ? NAN : along_x ? middle->x : middle->y;
}

static ss_status cut_shape(cutter *c, const GEOSGeometry *shape, int depth);

/* Cuts across the longer side, through a corner, so that few new corners are made. */
static ss_status cut_in_two(cutter *c, const GEOSGeometry *polygon, ss_box box, int depth)
{
    double x = median_inside(c, true, box.xmin, box.xmax),
           y = median_inside(c, false, box.ymin, box.ymax);
    if (depth == DEEPEST_CUT || (isnan(x) && isnan(y)))
        return ss_fail(c->context->err, SS_EINPUT, "the outline near (%g, %g) is too intricate",
                       box.xmin, box.ymin);
    /* The halves reach past the polygon, so that only the cut itself can touch its edges. */
    ss_box halves[2] = {ss_box_grow(box, 1), ss_box_grow(box, 1)};
    if (isnan(y) || (!isnan(x) && box.xmax - box.xmin >= box.ymax - box.ymin))
        halves[0].xmax = halves[1].xmin = x;
    else
        halves[0].ymax = halves[1].ymin = y;
    ss_status status = SS_OK;
    for (int side = 0; side < 2 && status == SS_OK; side++) {
        GEOSGeometry *half = ss_polygons_box(c->context, halves[side]);
        GEOSGeometry *part = half ? GEOSIntersection_r(c->context->geos, polygon, half) : NULL;
        status = part && GEOSNormalize_r(c->context->geos, part) == 0
                     ? cut_shape(c, part, depth + 1)
                     : ss_fail_polygons(c->context);
        ss_polygons_free(c->context, half);
        ss_polygons_free(c->context, part);
    }
    return status;
}

static ss_status cut_polygon(cutter *c, const GEOSGeometry *polygon, int depth)
{
    GEOSContextHandle_t geos = c->context->geos;
    int holes = GEOSGetNumInteriorRings_r(geos, polygon);
    c->corner_count = 0;
    bool fits = append_corners(c, GEOSGetExteriorRing_r(geos, polygon));
    for (int i = 0; fits && i < holes; i++)
        fits = append_corners(c, GEOSGetInteriorRingN_r(geos, polygon, i));
    if (!fits || !SS_RESERVE(c->boxes, c->box_capacity, c->box_count + 1))
        return ss_fail_memory(c->context->err);
    if (c->corner_count < 3)
        return SS_OK;
    ss_box box = ss_polygons_bounds(c->context, polygon);
    bool rectilinear = holes == 0 && is_rectilinear(c);
    if (rectilinear && c->corner_count == 4) {
        c->boxes[c->box_count++] = box;
        return SS_OK;
    }
    /* A box is the quickest obstacle, so a plan's rectilinear pieces are cut down to boxes. */
    bool wants_boxes = rectilinear && c->most_vertices == SS_PLAN_PIECE_VERTICES;
    if (holes > 0 || wants_boxes || c->corner_count > c->most_vertices)
        return cut_in_two(c, polygon, box, depth);
    ss_status status = ss_map_add_polygon(c->map, c->corners, c->corner_count, c->context->err);
    /* A cut through a corner can leave a sliver whose width is only rounding. */
    double area = 0;
    GEOSArea_r(geos, polygon, &area);
    bool is_sliver = area < 1e-9 * (box.xmax - box.xmin + box.ymax - box.ymin);
    return status == SS_EINPUT && is_sliver ? SS_OK : status;
}

/* Lines and points, which a cut along an edge leaves, are skipped. */
static ss_status cut_shape(cutter *c, const GEOSGeometry *shape, int depth)
{
    GEOSContextHandle_t geos = c->context->geos;
    int type = GEOSGeomTypeId_r(geos, shape);
    if (type == GEOS_POLYGON && !GEOSisEmpty_r(geos, shape))
        return cut_polygon(c, shape, depth);
    if (type == GEOS_MULTIPOLYGON || type == GEOS_GEOMETRYCOLLECTION)
        for (int i = 0; i < GEOSGetNumGeometries_r(geos, shape); i++)
            SS_TRY(cut_shape(c, GEOSGetGeometryN_r(geos, shape, i), depth));
    return SS_OK;
}

static int by_row_then_x(const void *first, const void *second)
{
    const ss_box *a = first, *b = second;
    return a->ymin != b->ymin   ? compare(a->ymin, b->ymin)
           : a->ymax != b->ymax ? compare(a->ymax, b->ymax)
                                : compare(a->xmin, b->xmin);
}

/* Joins boxes that stand side by side at one height, and then swaps x and y in all. Calling it
 * twice joins along both axes. */
static void join_and_transpose(cutter *c)
{
    qsort(c->boxes, c->box_count, sizeof *c->boxes, by_row_then_x);
    size_t kept = 0;
    for (size_t i = 0; i < c->box_count; i++) {
        ss_box box = c->boxes[i];
        for (const ss_box *next = &c->boxes[i + 1];
             i + 1 < c->box_count && next->xmin == box.xmax && next->ymin == box.ymin &&
             next->ymax == box.ymax;
             next++, i++)
            box.xmax = next->xmax;
        c->boxes[kept++] = (ss_box){box.ymin, box.xmin, box.ymax, box.xmax};
    }
    c->box_count = kept;
}

ss_status ss_polygons_add_obstacles(ss_polygons *context, const GEOSGeometry *shape,
                                    size_t most_vertices, ss_map *map)
{
    cutter c = {.context = context, .most_vertices = most_vertices, .map = map};
    ss_status status = shape ? cut_shape(&c, shape, 0) : ss_fail_polygons(context);
    for (int pass = 0; pass < 4 && c.box_count > 0; pass++)
        join_and_transpose(&c);
    for (size_t i = 0; i < c.box_count && status == SS_OK; i++)
        status = ss_map_add_box(map, c.boxes[i], context->err);
    free(c.corners);
    free(c.boxes);
    return status;
}

ss_status ss_polygons_enclose(ss_polygons *context, const GEOSGeometry *walkable,
                              double thickest_rim, ss_map *map)
{
    ss_box box = ss_polygons_bounds(context, walkable);
    double rim = ss_min(ss_max(box.xmax - box.xmin, box.ymax - box.ymin) / 20, thickest_rim);
    GEOSGeometry *frame = ss_polygons_box(context, ss_box_grow(box, rim));
    GEOSGeometry *blocked = frame ? GEOSDifference_r(context->geos, frame, walkable) : NULL;
    ss_status status = ss_polygons_add_obstacles(context, blocked, SS_PLAN_PIECE_VERTICES, map);
    ss_polygons_free(context, frame);
    ss_polygons_free(context, blocked);
    return status;
}
