#include "complexity/steerplex/near_pairs.h"
#include "complexity/steerplex/open_area.h"
#include "complexity/steerplex/weights.h"
#include "core/base/array.h"
#include "core/map/obstacle.h"
#include "core/motion/outcome.h"
#include "tests/support/geometry_support.h"

#include <stdlib.h>

static void rate(ss_scenario *scenario, ss_path_kind paths, double features[SS_FEATURE_COUNT])
{
    SS_ASSERT_OK(ss_scenario_plan(scenario, &err));
    SS_ASSERT_OK(ss_features_compute(scenario, paths, features, &err));
}

static void expect_features(const double *got, const double *expected, double area_tolerance)
{
    for (size_t i = 0; i < SS_FEATURE_COUNT; i++)
        cr_expect_leq(fabs(got[i] - expected[i]), i == SS_F_OPEN ? area_tolerance : 0,
                      "%s is %.12g, not %.12g", ss_feature_names[i], got[i], expected[i]);
}

static ss_scenario *random_scenario(uint64_t seed, size_t agents, size_t obstacles, double size)
{
    ss_pcg random = ss_pcg_seeded(7, seed);
    ss_map *map = ss_test_mixed_map(&random, obstacles, size);
    ss_scenario *scenario = ss_scenario_create(map);
    ss_map_release(map);
    for (size_t i = 0; i < agents; i++) {
        ss_vec2 start = ss_test_point(&random, size);
        ss_test_add_walker(scenario, start, ss_test_point(&random, size));
        if (seed % 2) {
            scenario->agents[i].radius = ss_test_uniform(&random, 0.3, 0.6);
            scenario->agents[i].speed = scenario->goals[i].speed = ss_test_uniform(&random, 1, 2);
        }
    }
    SS_ASSERT_OK(ss_scenario_plan(scenario, &err));
    return scenario;
}

/* Side by side, 1 m apart, for 2 m: waypoints k and k' interact unless they are 0 and 2, which
 * gives interactions at x = 0, 0.5 (two), 1, 1.5 (two) and 2. Those 1.5 m or more apart are not
 * near: 5 pairs of 21. The post is 1 m from x = 2 and 1.118 m from x = 1.5. */
Test(features, equal_a_case_worked_on_paper)
{
    ss_scenario *scenario = ss_scenario_create(NULL);
    SS_ASSERT_OK(ss_map_add_box(scenario->map, (ss_box){2, 2, 3, 3}, &err));
    SS_ASSERT_OK(ss_map_add_box(scenario->map, (ss_box){3, 3, 4, 4}, &err));
    SS_ASSERT_OK(ss_map_add_circle(scenario->map, (ss_vec2){9, 9}, 1, &err));
    ss_test_add_walker(scenario, (ss_vec2){0, 0.5}, (ss_vec2){2, 0.5});
    ss_test_add_walker(scenario, (ss_vec2){0, 1.5}, (ss_vec2){2.00005, 1.5});
    double features[SS_FEATURE_COUNT];
    rate(scenario, SS_PATHS_EXACT, features);
    expect_features(features, (double[]){7, 7, 3, 3, 32, 32, 0, 2}, 0);
    ss_scenario_free(scenario);
}

static bool under(double value, double threshold)
{
    return value < threshold - 1e-4;
}

static ss_interactions brute_interactions(const ss_waypoints *waypoints)
{
    ss_interactions found = {0};
    const ss_waypoint *end = waypoints->items + waypoints->count;
    for (const ss_waypoint *a = waypoints->items; a < end; a++)
        for (const ss_waypoint *b = a; b < end; b++)
            if (a->agent != b->agent && under(fabs(a->time - b->time), 1) &&
                under(ss_distance(a->position, b->position), 2) &&
                SS_RESERVE(found.items, found.capacity, found.count + 1))
                found.items[found.count++] =
                    (ss_interaction){ss_scale(ss_add(a->position, b->position), 0.5),
                                     (a->time + b->time) / 2,
                                     {a->agent, b->agent}};
    return found;
}

static bool brute_touch(const ss_map *map, size_t a, size_t b)
{
    const ss_obstacle *shape = &map->obstacles[a];
    ss_circle circle = ss_obstacle_circle(shape);
    bool touch = shape->shape == SS_SHAPE_CIRCLE &&
                 ss_test_gap(map, b, (ss_segment){circle.centre, circle.centre}) <= circle.radius;
    for (size_t i = 0; i < ss_obstacle_edge_count(shape); i++)
        touch |= ss_test_gap(map, b, ss_obstacle_edge(map, shape, i)) == 0;
    return touch;
}

static double brute_groups(const ss_map *map)
{
    size_t labels[64], count = map->obstacle_count, groups = count;
    for (size_t i = 0; i < count; i++)
        labels[i] = i;
    for (size_t a = 0; a < count; a++)
        for (size_t b = 0; b < count; b++) {
            size_t old = labels[b];
            if (old == labels[a] || !brute_touch(map, a, b))
                continue;
            groups--;
            for (size_t i = 0; i < count; i++)
                labels[i] = labels[i] == old ? labels[a] : labels[i];
        }
    return (double)groups;
}

/* Samples a Fibonacci lattice. */
static double brute_open_area(const ss_map *map, ss_box box)
{
    enum { POINTS = 17711, STRIDE = 10946 };
    ss_vec2 size = {box.xmax - box.xmin, box.ymax - box.ymin};
    double open = 0;
    for (int i = 0; i < POINTS; i++) {
        ss_vec2 at = {box.xmin + size.x * (i + 0.5) / POINTS,
                      box.ymin + size.y * (i * STRIDE % POINTS + 0.5) / POINTS};
        bool covered = false;
        for (size_t k = 0; !covered && k < map->obstacle_count; k++)
            covered = ss_boxes_meet(map->obstacles[k].box, ss_box_at(at)) &&
                      ss_test_gap(map, k, (ss_segment){at, at}) == 0;
        open += !covered;
    }
    return size.x * size.y * open / POINTS;
}

static void brute_features(const ss_map *map, const ss_interactions *all, double *features)
{
    ss_box bounds = SS_EMPTY_BOX;
    const ss_interaction *end = all->items + all->count;
    for (const ss_interaction *a = all->items; a < end; a++) {
        bool reference = a->agents[0] == 0;
        bounds = ss_box_union(bounds, ss_box_at(a->position));
        features[SS_F_I]++;
        features[SS_F_I_REF] += reference;
        for (size_t k = 0; k < map->obstacle_count; k++)
            if (under(ss_test_gap(map, k, (ss_segment){a->position, a->position}), 1.12)) {
                features[SS_F_O]++;
                features[SS_F_O_REF] += reference;
            }
        for (const ss_interaction *b = all->items; b < end; b++)
            if (a != b && under(fabs(a->time - b->time), 1) &&
                under(ss_distance(a->position, b->position), 1.12)) {
                features[SS_F_CI]++;
                features[SS_F_CI_REF] += reference && b->agents[0] == 0;
            }
    }
    features[SS_F_OPEN] = all->count ? brute_open_area(map, bounds) : 0;
    features[SS_F_OG] = brute_groups(map);
}

Test(features, equal_brute_force)
{
    ss_waypoints waypoints = {0};
    for (uint64_t seed = 0; seed < 16; seed++) {
        ss_scenario *scenario = seed < 12 ? random_scenario(seed, 4 + seed, seed, 5)
                                          : random_scenario(seed, 70, 45, 13);
        ss_path_kind paths = seed % 3 ? SS_PATHS_EXACT : SS_PATHS_GRID;
        SS_ASSERT_OK(ss_waypoints_find(scenario, paths, &waypoints, &err));
        ss_interactions all = brute_interactions(&waypoints);
        double features[SS_FEATURE_COUNT], expected[SS_FEATURE_COUNT] = {0};
        brute_features(scenario->map, &all, expected);
        rate(scenario, paths, features);
        expect_features(features, expected, 0.005 * expected[SS_F_OPEN]);
        ss_interactions_free(&all);
        ss_scenario_free(scenario);
    }
    ss_waypoints_free(&waypoints);
}

Test(features, open_area_counts_overlaps_once)
{
    ss_map *map = ss_test_box_map((ss_box[]){{0, 0, 2, 2}, {1, 1, 3, 3}, {0, 0, 2, 2}}, 3);
    SS_ASSERT_OK(ss_map_add_circle(map, (ss_vec2){3, 3}, 1, &err));
    SS_ASSERT_OK(ss_map_add_circle(map, (ss_vec2){7, 10}, 1, &err));
    SS_ASSERT_OK(ss_map_add_circle(map, (ss_vec2){8, 10}, 1, &err));
    SS_ASSERT_OK(ss_map_add_polygon(map, (ss_vec2[]){{6, 0}, {8, 2}, {10, 0}, {8, -5}}, 4, &err));
    double lens = 2 * M_PI / 3 - sqrt(3) / 2, area = 0;
    cr_assert(ss_open_area(map, (ss_box){0, 0, 10, 10}, &area));
    cr_expect_float_eq(area, 100 - 7 - 0.75 * M_PI - (2 * M_PI - lens) / 2 - 4, 1e-9);
    ss_map_release(map);
}

/* 0 shifts to survey coordinates, 1 mirrors, 2 turns a quarter. */
static ss_vec2 moved(ss_vec2 at, int motion)
{
    const ss_vec2 results[] = {{at.x + 512345.6, at.y - 5432109.8}, {-at.x, at.y}, {-at.y, at.x}};
    return results[motion];
}

static void move_box(ss_box *box, int motion)
{
    *box = ss_segment_box(
        (ss_segment){moved(ss_box_corner(*box, 0), motion), moved(ss_box_corner(*box, 2), motion)});
}

static ss_scenario *moved_copy(const ss_scenario *original, int motion)
{
    ss_scenario *copy = ss_scenario_create(NULL);
    for (size_t i = 0; i < original->map->obstacle_count; i++) {
        ss_obstacle shape = original->map->obstacles[i];
        ss_vec2 vertices[16];
        for (size_t k = 0; k < shape.vertex_count; k++)
            vertices[k] = moved(original->map->vertices[shape.first_vertex + k], motion);
        move_box(&shape.box, motion);
        ss_circle circle = ss_obstacle_circle(&shape);
        SS_ASSERT_OK(shape.shape == SS_SHAPE_BOX ? ss_map_add_box(copy->map, shape.box, &err)
                     : shape.shape == SS_SHAPE_CIRCLE
                         ? ss_map_add_circle(copy->map, circle.centre, circle.radius, &err)
                         : ss_map_add_polygon(copy->map, vertices, shape.vertex_count, &err));
    }
    for (size_t i = 0; i < original->agent_count; i++) {
        ss_agent agent = original->agents[i];
        ss_goal goal = original->goals[i];
        agent.start = moved(agent.start, motion);
        move_box(&goal.box, motion);
        SS_ASSERT_OK(ss_scenario_add_agent(copy, agent, &goal, 1, &err));
    }
    return copy;
}

Test(features, do_not_change_when_shifted_mirrored_or_turned)
{
    for (uint64_t seed = 0; seed < 40; seed++) {
        ss_scenario *original =
            seed < 38 ? random_scenario(seed, 8, 8, 5) : random_scenario(seed, 60, 60, 14);
        double expected[SS_FEATURE_COUNT], features[SS_FEATURE_COUNT];
        rate(original, SS_PATHS_EXACT, expected);
        for (int motion = 0; motion < 3; motion++) {
            ss_scenario *copy = moved_copy(original, motion);
            rate(copy, SS_PATHS_EXACT, features);
            expect_features(features, expected, 1e-5);
            ss_scenario_free(copy);
        }
        ss_scenario_free(original);
    }
}

/* Enough interactions for several batches, against the same ones taken all at once. */
Test(features, batches_lose_no_pair)
{
    ss_scenario *crowd = random_scenario(1, 1200, 0, 30);
    ss_waypoints waypoints = {0};
    ss_interactions all = {0};
    ss_near_pairs near = {0};
    double features[SS_FEATURE_COUNT];
    rate(crowd, SS_PATHS_EXACT, features);
    SS_ASSERT_OK(ss_waypoints_find(crowd, SS_PATHS_EXACT, &waypoints, &err));
    SS_ASSERT_OK(ss_interactions_find(&waypoints, &all, &err));
    cr_assert(ss_near_pairs_add(&near, &all, false, INFINITY));
    cr_expect_gt(all.count, 250000);
    cr_expect_eq(features[SS_F_I], (double)all.count);
    cr_expect_eq(features[SS_F_CI], 2 * (double)near.pairs);
    free(near.events);
    ss_interactions_free(&all);
    ss_waypoints_free(&waypoints);
    ss_scenario_free(crowd);
}

/* 200 people in a room of 30 x 15 m leave through doors in one long wall. */
static double evacuation_complexity(int doors, double width)
{
    const ss_box walls[] = {{-1, -1, 31, 0}, {-1, 0, 0, 15}, {30, 0, 31, 15}};
    ss_map *map = ss_test_box_map(walls, SS_COUNT(walls));
    for (int i = 0; i <= doors; i++) {
        double left = ss_max((i - 0.5) * 30 / doors + width / 2, -1);
        double right = ss_min((i + 0.5) * 30 / doors - width / 2, 31);
        SS_ASSERT_OK(ss_map_add_box(map, (ss_box){left, 15, right, 16}, &err));
    }
    ss_scenario *room = ss_scenario_create(map);
    ss_map_release(map);
    for (int row = 0; row < 10; row++)
        for (int column = 0; column < 20; column++) {
            ss_vec2 start = {0.75 + 1.5 * column, 1 + 1.4 * row};
            ss_test_add_walker(room, start, (ss_vec2){start.x, 20});
        }
    double features[SS_FEATURE_COUNT];
    rate(room, SS_PATHS_EXACT, features);
    ss_scenario_free(room);
    ss_weights weights = ss_weights_paper();
    return ss_complexity_score(&weights, features);
}

Test(features, an_evacuation_gets_more_complex_with_fewer_and_narrower_exits)
{
    double four_wide = evacuation_complexity(4, 4), two_wide = evacuation_complexity(2, 4);
    double two_narrow = evacuation_complexity(2, 1.5), one_narrow = evacuation_complexity(1, 1.5);
    cr_expect(four_wide < two_wide && two_wide < two_narrow && two_narrow < one_narrow,
              "%g, %g, %g, %g", four_wide, two_wide, two_narrow, one_narrow);
}

static bool brute_collide(const ss_scenario *scenario, size_t a, size_t b)
{
    double radius_a = scenario->agents[a].radius, radius_b = scenario->agents[b].radius;
    for (int frame = 0; scenario->routes[a].path.count && scenario->routes[b].path.count; frame++) {
        ss_vec2 at_a = ss_route_position(scenario, a, frame * 0.05);
        ss_vec2 at_b = ss_route_position(scenario, b, frame * 0.05);
        if (frame > 0 && radius_a + radius_b - ss_distance(at_a, at_b) > 0.001)
            return true;
        if (ss_goal_reached(&scenario->goals[a], at_a, radius_a) ||
            ss_goal_reached(&scenario->goals[b], at_b, radius_b))
            break;
    }
    return false;
}

Test(features, questions_about_two_agents_equal_brute_force)
{
    enum { AGENTS = 60 };
    ss_scenario *scenario = random_scenario(1, AGENTS, 6, 6);
    ss_waypoints waypoints = {0};
    SS_ASSERT_OK(ss_waypoints_find(scenario, SS_PATHS_EXACT, &waypoints, &err));
    ss_interactions all = brute_interactions(&waypoints);
    bool interact[AGENTS][AGENTS] = {{false}};
    for (size_t i = 0; i < all.count; i++)
        interact[all.items[i].agents[0]][all.items[i].agents[1]] = true;
    int collisions = 0;
    for (size_t a = 0; a < AGENTS; a++)
        for (size_t b = a + 1; b < AGENTS; b++) {
            cr_assert_eq(ss_agents_interact(scenario, a, b), interact[a][b]);
            cr_assert_eq(ss_agents_would_collide(scenario, a, b), brute_collide(scenario, a, b));
            collisions += ss_agents_would_collide(scenario, a, b);
        }
    cr_expect_gt(collisions, 50);
    ss_interactions_free(&all);
    ss_waypoints_free(&waypoints);
    ss_scenario_free(scenario);
}

Test(features, grid_waypoints_are_cell_centres_between_start_and_goal)
{
    ss_scenario *scenario = ss_scenario_create(NULL);
    ss_test_add_walker(scenario, (ss_vec2){0.5, 0.5}, (ss_vec2){3.75, 1.5});
    SS_ASSERT_OK(ss_scenario_plan(scenario, &err));
    ss_waypoints found = {0};
    SS_ASSERT_OK(ss_waypoints_find(scenario, SS_PATHS_GRID, &found, &err));
    cr_assert_eq(found.count, 4);
    cr_expect(found.items[1].position.x == 1.5 && found.items[1].position.y == 1.5);
    cr_expect_float_eq(found.items[3].time, (M_SQRT2 + 1 + 1.25) / 1.33, 1e-12);
    ss_waypoints_free(&found);
    ss_scenario_free(scenario);
}
