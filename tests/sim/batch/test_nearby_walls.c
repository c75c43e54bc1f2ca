#include "sim/batch/nearby_walls.h"
#include "tests/support/geometry_support.h"

#include <gsl/gsl_sort.h>

enum { POSTS = 300 };

/* Posts stand ever farther apart along two lines, so the agent's list overflows at first, is then
 * exactly full, and ends short. */
static ss_scenario *among_posts(void)
{
    ss_scenario *scenario = ss_scenario_create(NULL);
    for (int i = 0; i < POSTS; i++) {
        ss_vec2 centre = {0.0005 * i * i, i % 2 ? 1 : -1.1};
        SS_ASSERT_OK(ss_map_add_circle(scenario->map, centre, 0.001, &err));
    }
    ss_test_add_walker(scenario, (ss_vec2){0, 0}, (ss_vec2){40, 0});
    SS_ASSERT_OK(ss_scenario_plan(scenario, &err));
    return scenario;
}

Test(nearby_walls, the_list_has_the_nearest_walls_that_sorting_all_of_them_finds)
{
    ss_scenario *scenario = among_posts();
    ss_algorithm_list orca = {0};
    ss_batch *batch = NULL;
    SS_ASSERT_OK(ss_algorithms_parse("orca", &orca, &err));
    SS_ASSERT_OK(ss_batch_create(&scenario, 1, orca.items[0], 1, &batch, &err));
    SS_ASSERT_OK(ss_batch_load(batch, 0, scenario, &err));
    /* Its radius, two seconds at its top speed, and a metre to walk before the next listing. */
    const double wanted = 0.5 + 2 * 1.2 * scenario->agents[0].speed + 1;
    size_t exactly_full = 0, overflowing = 0;
    for (int step = 0; step < 800; step++) {
        ss_vec2 place = {0.05 * step, 0};
        ss_cell_set_position(batch, 0, SS_POSITION, place);
        ss_nearby_walls_gather(batch, 0);
        double distances[POSTS];
        for (size_t i = 0; i < POSTS; i++)
            distances[i] = ss_obstacle_distance(scenario->map, i, place);
        gsl_sort(distances, 1, POSTS);
        double range = *ss_cell(batch, 0, SS_LISTED_RANGE);
        cr_assert_float_eq(range, fmin(distances[SS_MAX_WALLS], wanted), 1e-4, "step %d", step);
        size_t count = batch->walkers[0].wall_count;
        cr_assert_gt(distances[count], range - 1e-4);
        float walls[SS_MAX_WALLS][SS_WALL_FIELDS];
        ss_nearby_walls_save(batch, 0, walls[0]);
        for (size_t i = 0; i < count; i++) {
            ss_vec2 centre = {walls[i][SS_WALL_CENTRE], walls[i][SS_WALL_CENTRE + 1]};
            double apart = ss_distance(centre, ss_cell_vector(batch, 0, SS_POSITION));
            cr_assert_float_eq(apart - 0.001, distances[i], 1e-4, "step %d, wall %zu", step, i);
        }
        overflowing += range < wanted - 1e-4;
        exactly_full += count == SS_MAX_WALLS && range > wanted - 1e-4;
    }
    cr_expect_gt(overflowing, 100);
    cr_expect_gt(exactly_full, 0);
    cr_expect_lt(batch->walkers[0].wall_count, SS_MAX_WALLS);
    ss_batch_free(batch);
    ss_algorithms_free(&orca);
    ss_scenario_free(scenario);
}
