#include "core/math/geometry.h"
#include "core/math/pcg.h"
#include "robot/model/lidar.h"
#include "tests/support/support.h"

/* Advances along a ray by the distance to the nearest shape, until it touches one. */
static double march(const ss_map *map, const ss_body *bodies, size_t count, double angle,
                    double range)
{
    for (double length = 0; length < range;) {
        ss_vec2 at = ss_point_along(bodies[0].position, (ss_vec2){cos(angle), sin(angle)}, length);
        double gap = range;
        for (size_t i = 0; i < map->obstacle_count; i++)
            gap = fmin(gap, ss_obstacle_distance(map, i, at));
        for (size_t i = 1; i < count; i++)
            if (bodies[i].walking)
                gap = fmin(gap, ss_distance(at, bodies[i].position) - bodies[i].radius);
        if (gap < 1e-7)
            return length;
        length += gap;
    }
    return range;
}

/* Scans from random places, and returns how many rays hit something. */
static size_t check_scans(const ss_map *map, size_t trials)
{
    ss_pcg pcg = ss_pcg_seeded(1, 1);
    gsl_rng rng = ss_pcg_rng(&pcg);
    size_t hits = 0;
    for (size_t trial = 0; trial < trials; trial++) {
        ss_body bodies[4];
        for (size_t i = 0; i < 4; i++)
            bodies[i] = (ss_body){{12 * gsl_rng_uniform(&rng) - 6, 12 * gsl_rng_uniform(&rng) - 6},
                                  .radius = 0.5,
                                  .walking = i < 3};
        if (!ss_map_disc_fits(map, bodies[0].position, 0.01))
            continue;
        ss_lidar lidar;
        float lengths[90];
        double heading = 7 * gsl_rng_uniform(&rng);
        SS_ASSERT_OK(ss_lidar_create(1 + 7 * trial % 90, 6, &lidar, &err));
        ss_lidar_scan(&lidar, map, bodies, 4, (ss_vec2){cos(heading), sin(heading)}, lengths);
        for (size_t ray = 0; ray < lidar.rays; ray++) {
            double angle = heading + 2 * M_PI * (double)ray / (double)lidar.rays;
            cr_assert_float_eq(lengths[ray], march(map, bodies, 4, angle, 6), 1e-4,
                               "trial %zu, ray %zu", trial, ray);
            hits += lengths[ray] < 6;
        }
        ss_lidar_free(&lidar);
    }
    return hits;
}

Test(lidar, each_ray_is_as_long_as_marching_along_it_finds)
{
    ss_map *map = ss_map_create();
    SS_ASSERT_OK(ss_map_add_box(map, (ss_box){-9, 3, 9, 3.2}, &err));
    SS_ASSERT_OK(ss_map_add_circle(map, (ss_vec2){4, -1}, 1.5, &err));
    SS_ASSERT_OK(
        ss_map_add_polygon(map, (ss_vec2[]){{-5, -4}, {-2, -5}, {-3, -3}, {-2, 0}}, 4, &err));
    cr_expect_gt(check_scans(map, 200), 2000);
    ss_map_release(map);
}

Test(lidar, among_many_triangles_of_either_winding_the_nearest_hides_the_rest)
{
    ss_map *map = ss_map_create();
    for (int i = 0; i < 100; i++) {
        int column = i % 10, row = i / 10;
        double x = 1.3 * column - 6, y = 1.3 * row - 6, side = 0.05 + 0.1 * (i % 7);
        ss_vec2 corners[] = {{x, y}, {x + side, y + 0.02}, {x + 0.03, y + (i % 3 ? side : -side)}};
        SS_ASSERT_OK(ss_map_add_polygon(map, corners, 3, &err));
    }
    cr_expect_gt(check_scans(map, 40), 800);
    ss_map_release(map);
}
