/* The points, boxes and obstacles of a SteerSuite file. Heights are not read. */
#include "io/scenario/steersuite/case.h"

#include "core/base/array.h"
#include "core/base/limits.h"
#include "core/math/trig.h"

#include <stdlib.h>

static ss_status read_coordinate(ss_xml *xml, const xmlNode *parent, const char *name,
                                 double *value)
{
    return ss_xml_number(xml, parent, name, -SS_MAX_COORDINATE, SS_MAX_COORDINATE, value);
}

static ss_status read_length(ss_xml *xml, const xmlNode *parent, const char *name, double *value)
{
    return ss_xml_number(xml, parent, name, 0, SS_MAX_COORDINATE, value);
}

ss_status ss_case_point(ss_xml *xml, const xmlNode *node, ss_vec2 *point, bool *random)
{
    SS_TRY(ss_xml_allow(xml, node, (const char *[]){"x", "y", "z", "random", NULL}));
    bool drawn = false;
    SS_TRY(ss_xml_flag(xml, node, "random", &drawn));
    if (drawn && !random)
        return ss_xml_fail(xml, node, "this <%s> cannot be random", ss_xml_name(node));
    if (drawn && (ss_xml_child(node, "x") || ss_xml_child(node, "z")))
        return ss_xml_fail(xml, node, "<%s> is random, but has coordinates too", ss_xml_name(node));
    if (drawn) {
        *random = true;
        return SS_OK;
    }
    SS_TRY(read_coordinate(xml, node, "x", &point->x));
    return read_coordinate(xml, node, "z", &point->y);
}

static ss_status read_bounds(ss_xml *xml, const xmlNode *node, ss_box *box)
{
    SS_TRY(ss_xml_allow(xml, node,
                        (const char *[]){"xmin", "xmax", "ymin", "ymax", "zmin", "zmax", NULL}));
    SS_TRY(read_coordinate(xml, node, "xmin", &box->xmin));
    SS_TRY(read_coordinate(xml, node, "xmax", &box->xmax));
    SS_TRY(read_coordinate(xml, node, "zmin", &box->ymin));
    return read_coordinate(xml, node, "zmax", &box->ymax);
}

ss_status ss_case_region(ss_xml *xml, const xmlNode *parent, const char *name, ss_box *box)
{
    const xmlNode *node = NULL;
    SS_TRY(ss_xml_require(xml, parent, name, &node));
    return read_bounds(xml, node, box);
}

static ss_box box_between(ss_vec2 a, ss_vec2 b)
{
    return ss_box_union(ss_box_at(a), ss_box_at(b));
}

ss_status ss_case_box(ss_xml *xml, const xmlNode *node, ss_box *box)
{
    SS_TRY(read_bounds(xml, node, box));
    if (box->xmin > box->xmax || box->ymin > box->ymax) {
        ss_xml_note(xml, node, "<%s> has a minimum above its maximum; swapped them",
                    ss_xml_name(node));
        *box = box_between((ss_vec2){box->xmin, box->ymin}, (ss_vec2){box->xmax, box->ymax});
    }
    return SS_OK;
}

ss_status ss_case_count(ss_xml *xml, const xmlNode *parent, const char *name, size_t most,
                        size_t *count)
{
    double value = 0;
    SS_TRY(ss_xml_number(xml, parent, name, 0, (double)most, &value));
    *count = (size_t)value;
    if ((double)*count != value)
        return ss_xml_fail(xml, ss_xml_child(parent, name), "<%s> must be a whole number", name);
    return SS_OK;
}

static ss_status read_fixed_point(ss_xml *xml, const xmlNode *parent, const char *name,
                                  ss_vec2 *point)
{
    const xmlNode *node = NULL;
    SS_TRY(ss_xml_require(xml, parent, name, &node));
    return ss_case_point(xml, node, point, NULL);
}

static ss_status read_box(ss_case *test, const xmlNode *node)
{
    ss_box box;
    SS_TRY(ss_case_box(&test->xml, node, &box));
    return ss_xml_check(&test->xml, node, ss_map_add_box(test->map, box, test->xml.err));
}

static ss_status read_circle(ss_case *test, const xmlNode *node)
{
    ss_xml *xml = &test->xml;
    ss_vec2 centre = {0, 0};
    double radius = 0;
    SS_TRY(ss_xml_allow(xml, node, (const char *[]){"position", "radius", "height", NULL}));
    SS_TRY(read_fixed_point(xml, node, "position", &centre));
    SS_TRY(read_length(xml, node, "radius", &radius));
    return ss_xml_check(xml, node, ss_map_add_circle(test->map, centre, radius, xml->err));
}

static int compare_points(const void *first, const void *second)
{
    const ss_vec2 *a = first, *b = second;
    return a->x != b->x ? (a->x > b->x) - (a->x < b->x) : (a->y > b->y) - (a->y < b->y);
}

/* Andrew's monotone chain. Sorts the points; `hull` has room for twice as many. */
static size_t convex_hull(ss_vec2 *points, size_t count, ss_vec2 *hull)
{
    qsort(points, count, sizeof *points, compare_points);
    size_t size = 0;
    for (int upper = 0; upper <= 1; upper++) {
        size_t first = size;
        for (size_t i = 0; i < count; i++) {
            ss_vec2 point = points[upper ? count - 1 - i : i];
            while (size >= first + 2 && ss_cross(ss_sub(hull[size - 1], hull[size - 2]),
                                                 ss_sub(point, hull[size - 1])) <= 0)
                size--;
            hull[size++] = point;
        }
        size--; /* the last point is the first of the other half */
    }
    return size;
}

/* Some forks of SteerSuite list vertices in any order. If the edges cross, use the convex hull. */
static ss_status add_polygon(ss_case *test, const xmlNode *node, ss_vec2 *vertices, size_t count)
{
    ss_status status = ss_map_add_polygon(test->map, vertices, count, test->xml.err);
    if (status == SS_EINPUT && count > 3 && count <= SS_MAX_POLYGON_VERTICES) {
        ss_vec2 *hull = vertices + count;
        status = ss_map_add_polygon(test->map, hull, convex_hull(vertices, count, hull), NULL);
        ss_xml_note(&test->xml, node, "a polygon crosses itself; using its convex hull");
    }
    return ss_xml_check(&test->xml, node, status);
}

static ss_status read_polygon(ss_case *test, const xmlNode *node)
{
    ss_xml *xml = &test->xml;
    SS_TRY(ss_xml_allow(xml, node, (const char *[]){"vertex", NULL}));
    size_t count = 0, room = 3 * xmlChildElementCount((xmlNode *)node) + 1; /* for a hull too */
    ss_vec2 *vertices = calloc(room, sizeof *vertices);
    ss_status status = vertices ? SS_OK : ss_fail_memory(xml->err);
    for (const xmlNode *vertex = ss_xml_first(node); vertex; vertex = ss_xml_next(vertex))
        if (status == SS_OK)
            status = ss_case_point(xml, vertex, &vertices[count++], NULL);
    if (status == SS_OK)
        status = add_polygon(test, node, vertices, count);
    free(vertices);
    return status;
}

/* A box rotated about its centre. */
typedef struct oriented_box {
    ss_vec2 centre, size;
    ss_vec2 along; /* the direction of its length */
} oriented_box;

static ss_status read_box_geometry(ss_xml *xml, const xmlNode *node, oriented_box *box)
{
    SS_TRY(read_fixed_point(xml, node, "position", &box->centre));
    SS_TRY(read_fixed_point(xml, node, "size", &box->size));
    if (box->size.x < 0 || box->size.y < 0)
        return ss_xml_fail(xml, ss_xml_child(node, "size"), "<size> must not be negative");
    double degrees = 0;
    if (ss_xml_child(node, "thetaY"))
        SS_TRY(read_coordinate(xml, node, "thetaY", &degrees));
    else
        ss_xml_note(xml, node, "<thetaY> is missing; using 0");
    /* A positive angle turns +x toward -z. */
    box->along = ss_direction(-fmod(degrees, 360) * (M_PI / 180));
    if (fmod(degrees, 90) == 0)
        box->along = (ss_vec2){round(box->along.x), round(box->along.y)};
    return SS_OK;
}

/* Adds the part of the box between two distances along it from its centre. */
static ss_status add_part(ss_case *test, const xmlNode *node, const oriented_box *box, double from,
                          double to)
{
    ss_vec2 across = ss_scale((ss_vec2){-box->along.y, box->along.x}, box->size.y / 2);
    ss_vec2 back = ss_add(box->centre, ss_scale(box->along, from));
    ss_vec2 front = ss_add(box->centre, ss_scale(box->along, to));
    ss_vec2 corners[4] = {ss_sub(back, across), ss_sub(front, across), ss_add(front, across),
                          ss_add(back, across)};
    ss_error *err = test->xml.err;
    ss_status status = box->along.x == 0 || box->along.y == 0
                           ? ss_map_add_box(test->map, box_between(corners[0], corners[2]), err)
                           : ss_map_add_polygon(test->map, corners, 4, err);
    return ss_xml_check(&test->xml, node, status);
}

static ss_status read_oriented_box(ss_case *test, const xmlNode *node)
{
    oriented_box box = {0};
    SS_TRY(ss_xml_allow(&test->xml, node, (const char *[]){"position", "size", "thetaY", NULL}));
    SS_TRY(read_box_geometry(&test->xml, node, &box));
    return add_part(test, node, &box, -box.size.x / 2, box.size.x / 2);
}

static ss_status read_wall(ss_case *test, const xmlNode *node)
{
    ss_xml *xml = &test->xml;
    oriented_box wall = {0};
    const xmlNode *door = NULL;
    double middle = 0, half_width = 0;
    SS_TRY(
        ss_xml_allow(xml, node, (const char *[]){"position", "size", "thetaY", "doorway", NULL}));
    SS_TRY(read_box_geometry(xml, node, &wall));
    SS_TRY(ss_xml_require(xml, node, "doorway", &door));
    SS_TRY(ss_xml_allow(xml, door, (const char *[]){"value", "random", "doorRadius", NULL}));
    SS_TRY(read_length(xml, door, "doorRadius", &half_width));
    if (ss_xml_child(door, "value"))
        SS_TRY(read_coordinate(xml, door, "value", &middle));
    else
        ss_xml_note(xml, door, "<doorway> has no <value>; put the door in the middle of its wall");
    double end = wall.size.x / 2;
    if (middle - half_width > -end)
        SS_TRY(add_part(test, node, &wall, -end, ss_min(middle - half_width, end)));
    if (middle + half_width < end)
        SS_TRY(add_part(test, node, &wall, ss_max(middle + half_width, -end), end));
    return SS_OK;
}

static ss_status read_squares(ss_case *test, const xmlNode *node)
{
    ss_xml *xml = &test->xml;
    ss_case_squares squares = {.node = node};
    SS_TRY(ss_xml_allow(
        xml, node,
        (const char *[]){"numObstacles", "regionBounds", "obstacleSize", "obstacleHeight", NULL}));
    SS_TRY(ss_case_count(xml, node, "numObstacles", SS_MAX_OBSTACLES, &squares.count));
    SS_TRY(ss_case_region(xml, node, "regionBounds", &squares.region));
    SS_TRY(read_length(xml, node, "obstacleSize", &squares.size));
    if (!SS_RESERVE(test->squares, test->squares_capacity, test->squares_count + 1))
        return ss_fail_memory(xml->err);
    test->squares[test->squares_count++] = squares;
    test->total_squares += squares.count;
    return SS_OK;
}

ss_status ss_case_read_obstacle(ss_case *test, const xmlNode *node)
{
    static const struct {
        const char *name;
        ss_status (*read)(ss_case *test, const xmlNode *node);
    } kinds[] = {{"obstacle", read_box},
                 {"circleObstacle", read_circle},
                 {"polygonObstacle", read_polygon},
                 {"orientedBoxObstacle", read_oriented_box},
                 {"orientedWallObstacle", read_wall},
                 {"obstacleRegion", read_squares}};
    for (size_t i = 0; i < SS_COUNT(kinds); i++)
        if (ss_xml_is(node, kinds[i].name))
            SS_TRY(kinds[i].read(test, node));
    if (test->map->obstacle_count + test->total_squares > SS_MAX_OBSTACLES)
        return ss_xml_fail(&test->xml, node, "a scenario may have at most %d obstacles",
                           SS_MAX_OBSTACLES);
    return SS_OK;
}
