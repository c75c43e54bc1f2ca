#include "core/map/obstacle.h"
#include "tests/support/geometry_support.h"

static bool count_visit(void *context, size_t obstacle)
{
    ((int *)context)[obstacle]++;
    return true;
}

Test(map, queries_equal_brute_force)
{
    enum { COUNT = 150 };
    ss_pcg random = ss_pcg_seeded(1, 1);
    ss_map *map = ss_test_mixed_map(&random, COUNT, 25);
    for (int trial = 0; trial < 300; trial++) {
        ss_vec2 from = ss_test_point(&random, 25);
        ss_segment way = {from, ss_add(from, ss_test_point(&random, 4))}, spot = {from, from};
        int visits[COUNT] = {0};
        ss_map_visit(map, ss_segment_box(way), count_visit, visits);
        bool agree = true;
        for (size_t i = 0; i < COUNT; i++)
            agree &= visits[i] == ss_boxes_meet(map->obstacles[i].box, ss_segment_box(way)) &&
                     fabs(ss_obstacle_distance(map, i, from) - ss_test_gap(map, i, spot)) < 1e-9 &&
                     ss_obstacle_breached(map, i, from, way.to) == (ss_test_gap(map, i, way) == 0);
        cr_assert(agree, "trial %d", trial);
        cr_assert_eq(ss_map_disc_fits(map, from, 0.5), ss_test_clearance(map, spot) >= 0.5);
        cr_assert_eq(ss_map_way_clear(map, way, 0.5), ss_test_clearance(map, way) >= 0.5);
    }
    ss_map_release(map);
}

Test(map, a_disc_may_touch_and_a_thin_wall_still_counts)
{
    ss_map *map = ss_test_box_map(&(ss_box){0, -1, 0, 1}, 1);
    cr_expect(ss_map_disc_fits(map, (ss_vec2){0.5, 0}, 0.5));
    cr_expect_not(ss_map_disc_fits(map, (ss_vec2){0.499, 0}, 0.5));
    cr_expect(ss_obstacle_breached(map, 0, (ss_vec2){-3, 0}, (ss_vec2){3, 0.2}));
    ss_map_release(map);
}

Test(map, refuses_bad_shapes_and_stays_as_it_was)
{
    ss_map *map = ss_map_create();
    ss_error err;
    cr_expect_eq(ss_map_add_box(map, (ss_box){1, 0, 0, 1}, &err), SS_EINPUT);
    SS_EXPECT_CONTAINS(err.message, "xmin 1 above xmax 0");
    cr_expect_eq(ss_map_add_box(map, (ss_box){0, NAN, 1, 1}, &err), SS_EINPUT);
    cr_expect_eq(ss_map_add_circle(map, (ss_vec2){0, 0}, 0, &err), SS_EINPUT);
    cr_expect_eq(ss_map_add_polygon(map, (ss_vec2[]){{0, 0}, {1, 1}, {1, 0}, {0, 1}}, 4, &err),
                 SS_EINPUT);
    SS_EXPECT_CONTAINS(err.message, "crosses itself");
    cr_expect_eq(ss_map_add_polygon(map, (ss_vec2[]){{0, 0}, {1, 0}, {2, 0}}, 3, &err), SS_EINPUT);
    cr_expect_eq(map->obstacle_count + map->vertex_count, 0);
    const ss_vec2 repeats[] = {{0, 0}, {1, 0}, {1, 0}, {0, 1}, {0, 0}};
    cr_expect_eq(ss_map_add_polygon(map, repeats, 5, &err), SS_OK);
    cr_expect_eq(map->vertex_count, 3);
    ss_map_release(map);
}
