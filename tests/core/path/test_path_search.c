/* Paths on random maps. A path counts as shortest if it is walkable and no longer than the one that
 * brute force finds among the vertices of fine polygons around every corner. */
#include "core/map/obstacle.h"
#include "core/path/graph.h"
#include "tests/support/geometry_support.h"

enum { SIDES = 24, MAX_NODES = 4000 };

typedef struct node {
    ss_vec2 at;
    double cost;
    double rest; /* m to add if the walk may end here, else INFINITY */
    bool done;
} node;

typedef struct nodes {
    const ss_map *map;
    double radius;
    ss_box goal;
    bool by_touch;
    size_t count;
    node items[MAX_NODES];
} nodes;

static bool fits(const ss_map *map, ss_vec2 from, ss_vec2 to, double radius)
{
    return ss_test_clearance(map, (ss_segment){from, to}) > radius - 1e-9;
}

static double to_goal(const nodes *all, ss_vec2 at)
{
    return sqrt(ss_box_distance_squared(all->goal, at));
}

static void add_node(nodes *all, ss_vec2 at)
{
    double rest = to_goal(all, at);
    bool ends = rest <= (all->by_touch ? all->radius + 1e-9 : 0);
    if (all->count < MAX_NODES && fits(all->map, at, at, all->radius))
        all->items[all->count++] = (node){at, INFINITY, ends ? rest : INFINITY, false};
}

/* Rotated by half a side, so that the sides are parallel to the axes. */
static void add_ring(nodes *all, ss_vec2 centre, double radius)
{
    for (int i = 0; i < SIDES; i++) {
        double angle = (i + 0.5) * 2 * M_PI / SIDES;
        add_node(all, ss_point_along(centre, (ss_vec2){cos(angle), sin(angle)}, radius));
    }
}

static void add_nodes(nodes *all)
{
    double outside = 1 / cos(M_PI / SIDES);
    for (size_t i = 0; i < 4; i++) {
        add_node(all, ss_box_corner(all->goal, i));
        if (all->by_touch)
            add_ring(all, ss_box_corner(all->goal, i), all->radius);
    }
    for (size_t i = 0; i < all->map->obstacle_count; i++) {
        const ss_obstacle *shape = &all->map->obstacles[i];
        ss_circle circle = ss_obstacle_circle(shape);
        if (shape->shape == SS_SHAPE_CIRCLE)
            add_ring(all, circle.centre, (circle.radius + all->radius) * outside);
        for (size_t k = 0; k < ss_obstacle_edge_count(shape); k++)
            add_ring(all, ss_obstacle_edge(all->map, shape, k).from, all->radius * outside);
    }
}

/* The shortest walk among the nodes, if it is below `bound`. */
static double brute_length(const ss_map *map, double radius, ss_vec2 from, ss_box goal,
                           double bound)
{
    static nodes all;
    ss_vec2 corner = ss_box_corner(goal, 0);
    all = (nodes){map,  radius,
                  goal, goal.xmax > goal.xmin || !fits(map, corner, corner, radius),
                  0,    {{.done = false}}};
    add_node(&all, from);
    all.items[0].cost = 0;
    add_nodes(&all);
    for (node *at = all.items; at;) {
        if (isfinite(at->rest))
            return at->cost + at->rest;
        at->done = true;
        node *next = NULL;
        double least = bound;
        for (node *other = all.items; other < all.items + all.count; other++) {
            double cost = at->cost + ss_distance(at->at, other->at),
                   rest = to_goal(&all, other->at);
            if (other->done)
                continue;
            if (cost < other->cost && cost + rest < bound && fits(map, at->at, other->at, radius))
                other->cost = cost;
            if (other->cost + rest < least) {
                least = other->cost + rest;
                next = other;
            }
        }
        at = next;
    }
    return INFINITY;
}

/* Each 5 cm step along the path must be that long, and clear until the disc touches the goal. */
static bool is_walkable(const ss_map *map, double radius, ss_vec2 from, ss_box goal,
                        const ss_path *path)
{
    int steps = (int)(path->length / 0.05) + 1;
    double step = path->length / steps, walked = 0;
    for (int i = 1; i <= steps; i++) {
        ss_vec2 at = ss_path_point(path, i * step);
        if (ss_distance(from, at) > step + 1e-6 ||
            (i * step < path->length - radius && !fits(map, at, at, radius - 1e-5)))
            return false;
        walked += ss_distance(from, at);
        from = at;
    }
    return ss_box_distance_squared(goal, from) < 1e-12 && walked > path->length * 0.999 - step;
}

static ss_vec2 free_point(const ss_map *map, ss_pcg *random, double radius, double half_width)
{
    for (;;) {
        ss_vec2 at = ss_test_point(random, half_width);
        if (fits(map, at, at, radius))
            return at;
    }
}

Test(path_search, equals_brute_force)
{
    ss_path path = {0};
    int bent = 0, missing = 0, trials = 300;
    for (int trial = 0; trial < trials; trial++) {
        ss_pcg random = ss_pcg_seeded(2, (uint64_t)trial);
        bool cells = trial % 4 == 0;
        ss_map *map = cells ? ss_test_cell_map(&random, 4, 0.3) : ss_test_mixed_map(&random, 9, 4);
        double radius = cells ? 0.5 : ss_test_uniform(&random, 0.1, 0.7);
        ss_vec2 from = free_point(map, &random, radius, 6);
        ss_box goal = ss_box_grow(ss_box_at(ss_test_point(&random, 5)), trial % 5 ? 0 : 0.4);
        SS_ASSERT_OK(ss_path_find(map, radius, from, goal, &path, &err));
        cr_expect(path.count == 0 || is_walkable(map, radius, from, goal, &path), "trial %d",
                  trial);
        double brute = brute_length(map, radius, from, goal, path.length * 1.02);
        cr_expect_leq(path.length, brute + 1e-6, "trial %d: %g, not %g", trial, path.length, brute);
        bent += path.count > 2 && isfinite(brute);
        missing += path.count == 0;
        ss_map_release(map);
    }
    cr_expect(bent > trials / 3 && missing > trials / 20, "%d bent, %d missing", bent, missing);
    ss_path_free(&path);
}

static ss_map *large_map(int kind)
{
    ss_pcg random = ss_pcg_seeded(3, (uint64_t)kind);
    return kind % 2 ? ss_test_cell_map(&random, 18, 0.22) : ss_test_mixed_map(&random, 180, 20);
}

Test(path_search, sight_on_a_large_map_loses_no_path)
{
    ss_path seen = {0}, tried = {0};
    for (int kind = 0; kind < 2; kind++) {
        ss_map *map = large_map(kind), *twin = large_map(kind);
        ss_pcg random = ss_pcg_seeded(4, (uint64_t)kind);
        cr_assert(ss_path_graph_get(map, 0.5)->large);
        ss_path_graph_get(twin, 0.5)->large = false;
        for (int trial = 0; trial < 100; trial++) {
            ss_vec2 from = free_point(map, &random, 0.5, 20);
            ss_box goal = ss_box_at(ss_test_point(&random, 20));
            SS_ASSERT_OK(ss_path_find(map, 0.5, from, goal, &seen, &err));
            SS_ASSERT_OK(ss_path_find(twin, 0.5, from, goal, &tried, &err));
            cr_expect(seen.length == tried.length || fabs(seen.length - tried.length) < 1e-6,
                      "map %d, trial %d: %g, not %g", kind, trial, seen.length, tried.length);
            cr_expect(seen.count == 0 || is_walkable(map, 0.5, from, goal, &seen));
        }
        ss_map_release(map);
        ss_map_release(twin);
    }
    ss_path_free(&seen);
    ss_path_free(&tried);
}

/* More radii than a map keeps graphs for; starts and goals anywhere, in walls too. */
Test(path_search, neither_threads_nor_earlier_searches_change_a_bit)
{
    ss_map *map = large_map(1);
    ss_scenario *crowd = ss_scenario_create(map);
    ss_map_release(map);
    ss_pcg random = ss_pcg_seeded(5, 5);
    for (int i = 0; i < 60; i++) {
        ss_test_add_walker(crowd, ss_test_point(&random, 9), (ss_vec2){i % 7, 9});
        crowd->agents[i].radius = i % 3 ? 0.5 : 0.2 + i * 0.004;
    }
    SS_ASSERT_OK(ss_scenario_plan(crowd, &err));
    map = large_map(1);
    ss_path path = {0};
    for (size_t i = crowd->agent_count; i-- > 0;) {
        SS_ASSERT_OK(ss_path_find(map, crowd->agents[i].radius, crowd->agents[i].start,
                                  crowd->goals[i].box, &path, &err));
        cr_assert_eq(path.count, crowd->routes[i].path.count);
        if (path.count > 0)
            cr_expect_arr_eq(path.turns, crowd->routes[i].path.turns, path.count * sizeof(ss_turn));
    }
    ss_path_free(&path);
    ss_map_release(map);
    ss_scenario_free(crowd);
}
