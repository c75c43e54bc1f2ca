/* Paths whose lengths are worked out on paper. The radius is 0.5 throughout. */
#include "core/base/array.h"
#include "tests/support/geometry_support.h"

static void expect_box_length(const ss_map *map, ss_vec2 from, ss_box goal, double expected)
{
    ss_path path = {0};
    SS_ASSERT_OK(ss_path_find(map, 0.5, from, goal, &path, &err));
    cr_expect(path.length == expected || fabs(path.length - expected) < 1e-6,
              "from (%g, %g): %.9g, not %.9g", from.x, from.y, path.length, expected);
    cr_expect_eq(path.count == 0, isinf(expected) != 0);
    ss_path_free(&path);
}

static void expect_length(const ss_map *map, ss_vec2 from, ss_vec2 to, double expected)
{
    expect_box_length(map, from, ss_box_at(to), expected);
}

/* From a point, along the tangent to a circle `ahead` and `above` it, and on to the circle's top.
 */
static double over(double ahead, double above, double radius)
{
    double distance = hypot(ahead, above);
    return sqrt(distance * distance - radius * radius) +
           radius * (atan2(above, ahead) + asin(radius / distance));
}

Test(path, rounds_a_box_even_at_survey_coordinates)
{
    const ss_vec2 origins[] = {{0, 0}, {512345.678, 9876543.21}};
    for (const ss_vec2 *at = origins; at < origins + SS_COUNT(origins); at++) {
        ss_box box = ss_box_grow(ss_box_at(*at), 1);
        ss_map *map = ss_test_box_map(&box, 1);
        expect_length(map, (ss_vec2){at->x - 5, at->y}, (ss_vec2){at->x + 5, at->y},
                      2 * over(4, 1, 0.5) + 2);
        expect_length(map, (ss_vec2){at->x - 5, at->y + 1.5}, (ss_vec2){at->x + 5, at->y + 1.5},
                      10);
        ss_map_release(map);
    }
}

Test(path, rounds_a_circle)
{
    ss_map *map = ss_map_create();
    SS_ASSERT_OK(ss_map_add_circle(map, (ss_vec2){0, 0}, 2, &err));
    expect_length(map, (ss_vec2){-5, 0}, (ss_vec2){5, 0}, 2 * over(5, 0, 2.5));
    for (int side = -1; side <= 1; side += 2)
        expect_length(map, (ss_vec2){0, 2.5}, (ss_vec2){side * 2.5, -3}, 2.5 * M_PI_2 + 3);
    /* A thin wall through it closes one side, and its tip sticks out of the other. */
    SS_ASSERT_OK(ss_map_add_box(map, (ss_box){0, -3, 0, 30}, &err));
    expect_length(map, (ss_vec2){-9, 0}, (ss_vec2){9, 0}, 2 * over(9, 3, 0.5));
    ss_map_release(map);
}

Test(path, rounds_a_box_of_no_size)
{
    ss_map *map = ss_test_box_map(&(ss_box){0, 0, 0, 0}, 1);
    expect_length(map, (ss_vec2){-3, 0}, (ss_vec2){3, 0}, 2 * over(3, 0, 0.5));
    expect_length(map, (ss_vec2){0, -3}, (ss_vec2){0, 3}, 2 * over(3, 0, 0.5));
    ss_map_release(map);
}

Test(path, leaves_a_concave_polygon_of_either_winding)
{
    const ss_vec2 cup[] = {{-3, 0}, {3, 0}, {3, 5}, {2, 5}, {2, 1}, {-2, 1}, {-2, 5}, {-3, 5}};
    for (int mirror = -1; mirror <= 1; mirror += 2) {
        ss_vec2 vertices[SS_COUNT(cup)];
        for (size_t i = 0; i < SS_COUNT(cup); i++)
            vertices[i] = (ss_vec2){mirror * cup[i].x, cup[i].y};
        ss_map *map = ss_map_create();
        SS_ASSERT_OK(ss_map_add_polygon(map, vertices, SS_COUNT(cup), &err));
        expect_length(map, (ss_vec2){1.5, 2}, (ss_vec2){3.5, -1}, 3 + M_PI_4 + 1 + M_PI_4 + 6);
        ss_map_release(map);
    }
}

Test(path, passes_a_gap_of_one_diameter_and_no_less)
{
    for (int narrower = 0; narrower <= 1; narrower++) {
        double edge = 0.5 - narrower * 1e-4;
        const ss_box walls[] = {{0, edge, 1, 9}, {0, -9, 1, -edge}};
        ss_map *map = ss_test_box_map(walls, 2);
        expect_length(map, (ss_vec2){-0.5, 3}, (ss_vec2){1.5, -3},
                      narrower ? 6 + M_PI_2 + 1 + 12 : 2.5 + M_PI_2 + 1 + 2.5);
        ss_map_release(map);
    }
}

Test(path, squeezes_between_two_corners_a_diameter_apart)
{
    const ss_box walls[] = {{-9, -9, 0, 0}, {0.6, 0.8, 9, 9}};
    ss_map *map = ss_test_box_map(walls, 2);
    expect_length(map, (ss_vec2){-3, 0.5}, (ss_vec2){0.5, -3}, 6 + M_PI_4);
    expect_length(map, (ss_vec2){-3, 0.5}, (ss_vec2){3.6, 0.3}, 6 + atan2(0.6, 0.8));
    ss_map_release(map);
}

Test(path, finds_none_into_or_out_of_a_closed_room)
{
    const ss_box walls[] = {{-3, -3, 3, -2}, {-3, 2, 3, 3}, {-3, -2, -2, 2}, {2, -2, 3, 2}};
    ss_map *map = ss_test_box_map(walls, 4);
    expect_length(map, (ss_vec2){0, 0}, (ss_vec2){9, 0}, INFINITY);
    expect_length(map, (ss_vec2){9, 0}, (ss_vec2){0, 0}, INFINITY);
    expect_length(map, (ss_vec2){9, 0}, (ss_vec2){2.9, 0}, INFINITY);
    expect_box_length(map, (ss_vec2){9, 0}, (ss_box){-1, -1, 1, 1}, INFINITY);
    ss_map_release(map);
}

Test(path, starts_and_ends_close_to_a_wall)
{
    ss_map *map = ss_test_box_map(&(ss_box){-10, -4, 10, 0}, 1);
    expect_length(map, (ss_vec2){0, 0.2}, (ss_vec2){0, 0.2}, 0);
    expect_length(map, (ss_vec2){0, 0.2}, (ss_vec2){3, 4.2}, 5);
    expect_length(map, (ss_vec2){0, 0.2}, (ss_vec2){6, 0.2}, 6);
    expect_length(map, (ss_vec2){0, 5}, (ss_vec2){0, 0.2}, 4.8);
    /* Along the wall until the disc touches the goal, 0.4 m short of it, and a radius more. */
    expect_length(map, (ss_vec2){-5, 0.5}, (ss_vec2){0, 0.2}, 4.6 + 0.5);
    /* Out of the wall first, by the shortest way. */
    expect_length(map, (ss_vec2){0, -1}, (ss_vec2){4, 3.5}, 1.5 + 5);
    expect_length(map, (ss_vec2){8, 0.2}, (ss_vec2){10.5, -3}, 0.3 + 2 + M_PI_4 + 3);
    ss_map_release(map);
}

Test(path, meets_a_goal_box_at_a_side_a_corner_or_a_wall)
{
    ss_map *map = ss_test_box_map(&(ss_box){-1, -9, 1, 1}, 1);
    expect_box_length(map, (ss_vec2){-5, 0}, (ss_box){6, -20, 7, 20}, over(4, 1, 0.5) + 7);
    expect_box_length(map, (ss_vec2){-5, 0}, (ss_box){5, -3, 7, 0}, 2 * over(4, 1, 0.5) + 2);
    expect_box_length(map, (ss_vec2){-5, 0}, (ss_box){-6, -1, -4, 1}, 0);
    /* Down the far side, until the disc touches the box that sticks out 0.2 m from the wall. */
    expect_box_length(map, (ss_vec2){0, 1.5}, (ss_box){0, -6, 1.2, -5}, 1 + M_PI_4 + 5.6 + 0.5);
    ss_map_release(map);
}
