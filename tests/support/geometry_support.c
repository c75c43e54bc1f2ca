#include "tests/support/geometry_support.h"

double ss_test_uniform(ss_pcg *random, double low, double high)
{
    return low + (high - low) * ss_pcg_next(random) / 4294967296.0;
}

ss_vec2 ss_test_point(ss_pcg *random, double half_width)
{
    double x = ss_test_uniform(random, -half_width, half_width);
    return (ss_vec2){x, ss_test_uniform(random, -half_width, half_width)};
}

ss_map *ss_test_box_map(const ss_box *boxes, size_t count)
{
    ss_map *map = ss_map_create();
    for (size_t i = 0; i < count; i++)
        SS_ASSERT_OK(ss_map_add_box(map, boxes[i], &err));
    return map;
}

static void add_star(ss_map *map, ss_pcg *random, ss_vec2 centre)
{
    ss_vec2 vertices[7];
    double turn = (ss_pcg_next(random) % 2 ? 2 : -2) * M_PI / 7;
    for (int i = 0; i < 7; i++) {
        double angle = turn * (i + ss_test_uniform(random, 0, 0.8));
        vertices[i] = ss_point_along(centre, (ss_vec2){cos(angle), sin(angle)},
                                     ss_test_uniform(random, 0.2, 2));
    }
    SS_ASSERT_OK(ss_map_add_polygon(map, vertices, 7, &err));
}

ss_map *ss_test_mixed_map(ss_pcg *random, size_t count, double half_width)
{
    ss_map *map = ss_map_create();
    for (size_t i = 0; i < count; i++) {
        ss_vec2 at = ss_test_point(random, half_width), other = ss_test_point(random, 3);
        other.y *= i % 4 != 3; /* some boxes are walls of no thickness */
        ss_box box = ss_segment_box((ss_segment){at, ss_add(at, other)});
        if (i % 3 == 0)
            SS_ASSERT_OK(ss_map_add_box(map, box, &err));
        else if (i % 3 == 1)
            SS_ASSERT_OK(ss_map_add_circle(map, at, 0.05 + fabs(other.x) / 2, &err));
        else
            add_star(map, random, at);
    }
    return map;
}

ss_map *ss_test_cell_map(ss_pcg *random, int half_width, double share)
{
    ss_map *map = ss_map_create();
    for (int y = -half_width; y < half_width; y++)
        for (int x = -half_width; x < half_width; x++)
            if (ss_test_uniform(random, 0, 1) < share)
                SS_ASSERT_OK(ss_map_add_box(map, (ss_box){x, y, x + 1, y + 1}, &err));
    return map;
}

void ss_test_add_walker(ss_scenario *scenario, ss_vec2 start, ss_vec2 goal)
{
    SS_ASSERT_OK(ss_scenario_add_agent(scenario, ss_agent_defaults(start),
                                       &(ss_goal){ss_box_at(goal), NAN}, 1, &err));
}

static double point_gap(ss_vec2 point, ss_vec2 a, ss_vec2 b)
{
    ss_vec2 span = ss_sub(b, a);
    double share = ss_dot(ss_sub(point, a), span) / (ss_dot(span, span) + 1e-300);
    return ss_distance(point, ss_add(a, ss_scale(span, ss_clamp(share, 0, 1))));
}

static double edge_gap(ss_segment way, ss_vec2 a, ss_vec2 b)
{
    ss_vec2 span = ss_sub(way.to, way.from), edge = ss_sub(b, a), apart = ss_sub(a, way.from);
    double s = ss_cross(apart, edge) / ss_cross(span, edge);
    double t = ss_cross(apart, span) / ss_cross(span, edge);
    if (fabs(ss_cross(span, edge)) > 1e-12 && s >= 0 && s <= 1 && t >= 0 && t <= 1)
        return 0;
    return ss_min(ss_min(point_gap(way.from, a, b), point_gap(way.to, a, b)),
                  point_gap(a, way.from, way.to));
}

double ss_test_gap(const ss_map *map, size_t obstacle, ss_segment way)
{
    const ss_obstacle *shape = &map->obstacles[obstacle];
    ss_box box = shape->box;
    if (shape->shape == SS_SHAPE_CIRCLE)
        return ss_max(point_gap(ss_box_centre(box), way.from, way.to) - (box.xmax - box.xmin) / 2,
                      0);
    const ss_vec2 corners[] = {
        {box.xmin, box.ymin}, {box.xmin, box.ymax}, {box.xmax, box.ymax}, {box.xmax, box.ymin}};
    bool is_box = shape->shape == SS_SHAPE_BOX, inside = false;
    const ss_vec2 *vertices = is_box ? corners : map->vertices + shape->first_vertex;
    size_t count = is_box ? 4 : shape->vertex_count;
    double least = INFINITY;
    for (size_t i = 0; i < count; i++) {
        ss_vec2 a = vertices[i], b = vertices[(i + 1) % count], p = way.from;
        least = ss_min(least, edge_gap(way, a, b));
        inside ^= (a.x < p.x) != (b.x < p.x) && p.y < a.y + (b.y - a.y) * (p.x - a.x) / (b.x - a.x);
    }
    return inside ? 0 : least;
}

double ss_test_clearance(const ss_map *map, ss_segment way)
{
    ss_box reach = ss_segment_box(way);
    double least = 2; /* m: no test asks about more */
    for (size_t i = 0; least > 0 && i < map->obstacle_count; i++)
        if (ss_boxes_meet(ss_box_grow(reach, least), map->obstacles[i].box))
            least = ss_min(least, ss_test_gap(map, i, way));
    return least;
}
