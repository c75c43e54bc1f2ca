/* The first step of the steering methods, against cases worked on paper and against brute force. */
#include "tests/support/sim_support.h"

#include <stdlib.h>

/* An agent of radius 0.5 m whose desired speed is 1 m/s. */
static const char *agent(ss_vec2 start, ss_vec2 velocity, ss_vec2 goal)
{
    return ss_test_format("{\"start\": [%.9f, %.9f], \"goal\": [%f, %f], \"speed\": 1, "
                          "\"heading\": %.9f, \"initial_speed\": %.9f}",
                          start.x, start.y, goal.x, goal.y, atan2(velocity.y, velocity.x),
                          ss_length(velocity));
}

/* A neighbour that soon arrives, which keeps the run short. */
static const char *neighbour(ss_vec2 start, ss_vec2 velocity)
{
    return agent(start, velocity, (ss_vec2){start.x + 0.6, start.y});
}

/* The first velocity of an agent that starts at the origin. `others` begins with a comma. */
static ss_vec2 first_velocity(const char *algorithm, ss_vec2 velocity, ss_vec2 goal,
                              const char *others, const char *obstacles)
{
    ss_test_walk walk = ss_test_walk_json(
        algorithm, ss_test_format("{\"agents\": [%s%s], \"obstacles\": [%s]}",
                                  agent((ss_vec2){0, 0}, velocity, goal), others, obstacles));
    ss_vec2 first = ss_scale(walk.trajectory.tracks[0].samples[1].position, 20);
    ss_test_walk_free(&walk);
    return first;
}

static ss_vec2 beside(const char *algorithm, ss_vec2 velocity, ss_vec2 goal, ss_vec2 other,
                      ss_vec2 its_velocity)
{
    return first_velocity(algorithm, velocity, goal,
                          ss_test_format(", %s", neighbour(other, its_velocity)), "");
}

/* The tolerance covers the lean to the right that breaks symmetry. */
#define EXPECT_VELOCITY(got, wanted_x, wanted_y)                                                   \
    cr_expect(ss_distance(got, (ss_vec2){wanted_x, wanted_y}) < 3e-4, "got (%f, %f)", (got).x,     \
              (got).y)

static const ss_vec2 STILL = {0, 0}, EAST = {1, 0}, WEST = {-1, 0}, FAR_EAST = {9, 0};

Test(power_law, forces_are_as_worked_on_paper)
{
    /* They touch after 1.6 s, along (0.8, 0.6) at 1.6 m/s. The energy falls by
     * 1.5 exp(-1.6 / 3) (2 / 1.6 + 1 / 3) / 1.6^2 = 0.54425 a second, so the force is 0.34016. */
    ss_vec2 got =
        beside("power-law:strength=1.5:padding=0", EAST, FAR_EAST, (ss_vec2){4, 0.6}, WEST);
    EXPECT_VELOCITY(got, 1 - 0.05 * 0.34016 * 0.8, -0.05 * 0.34016 * 0.6);
    got = beside("power-law:strength=1.5:padding=0:cutoff=1.5", EAST, FAR_EAST, (ss_vec2){4, 0.6},
                 WEST);
    EXPECT_VELOCITY(got, 1, 0);

    /* With a tenth of its radius forgiven, it hits the wall after 1.05 s: a force of 2.14579. Its
     * goal, to the north, pulls by (-2, 2). */
    got = first_velocity("power-law:strength=1.5:obstacle-horizon=2", EAST, (ss_vec2){0, 9}, "",
                         "{\"box\": [1.5, -9, 2, 9]}");
    EXPECT_VELOCITY(got, 1 - 0.05 * (2 + 2.14579), 0.05 * 2);
}

/* Finds the time of the collision by bisection, before the time of closest approach. */
static double energy(ss_vec2 offset, ss_vec2 closing)
{
    double early = 0, late = ss_dot(offset, closing) / ss_dot(closing, closing);
    for (int i = 0; i < 60; i++) {
        double middle = (early + late) / 2;
        *(ss_distance(offset, ss_scale(closing, middle)) > 1 ? &early : &late) = middle;
    }
    return 1.5 * exp(-early / 3) / (early * early);
}

Test(power_law, the_force_is_the_slope_of_the_energy)
{
    unsigned short state[3] = {1, 2, 3};
    for (int i = 0; i < 12; i++) {
        ss_vec2 velocity = {-erand48(state), 2 * erand48(state) - 1};
        ss_vec2 closing = ss_sub(EAST, velocity);
        ss_vec2 offset = ss_scale(closing, 2 + erand48(state));
        offset.y += 1.4 * erand48(state) - 0.7;
        ss_vec2 dx = {1e-5, 0}, dy = {0, 1e-5};
        double x = energy(ss_add(offset, dx), closing) - energy(ss_sub(offset, dx), closing);
        double y = energy(ss_add(offset, dy), closing) - energy(ss_sub(offset, dy), closing);
        ss_vec2 got = beside("power-law:strength=1.5:padding=0", EAST, FAR_EAST, offset, velocity);
        EXPECT_VELOCITY(got, 1 + 0.05 * x / 2e-5, 0.05 * y / 2e-5);
    }
}

Test(hrvo, cones_are_as_worked_on_paper_and_mirror_symmetric)
{
    /* A neighbour 2 m away has a cone of 30 degrees to each side. */
    for (int side = -1; side <= 1; side += 2) {
        /* It keeps its side, where the edge runs through the mean velocity (0, 0.05). */
        ss_vec2 got =
            beside("hrvo:padding=0", (ss_vec2){1, 0.1 * side}, FAR_EAST, (ss_vec2){2, 0}, WEST);
        EXPECT_VELOCITY(got, 0.72835, 0.47051 * side);
        /* It changes sides, where the edge runs through the neighbour's velocity, 0. */
        got = beside("hrvo:padding=0", (ss_vec2){0, 0.5 * side}, (ss_vec2){9.6, -2.8 * side},
                     (ss_vec2){2, 0}, STILL);
        EXPECT_VELOCITY(got, 0.84124, -0.48569 * side);
    }
}

Test(hrvo, the_library_apex_breaks_the_mirror_symmetry)
{
    const char *name = "hrvo:padding=0:library-apex=1";
    /* Passing on the left is as above. */
    ss_vec2 got = beside(name, (ss_vec2){1, 0.1}, FAR_EAST, (ss_vec2){2, 0}, WEST);
    EXPECT_VELOCITY(got, 0.72835, 0.47051);
    /* On the right, the apex is (-1, 0) - 1.05470 (cos 30, sin 30), where it should be plus. The
     * right edge is then 1.457 m/s from the preferred velocity, so the left one, at 1, is nearer.
     */
    got = beside(name, (ss_vec2){1, -0.1}, FAR_EAST, (ss_vec2){2, 0}, WEST);
    EXPECT_VELOCITY(got, 0.5, 0.86603);
    /* Beside a standing neighbour, the right edge runs through (0, 0.25) instead of (0, -0.25). The
     * preferred velocity (0.96, -0.28) is 0.02101 inside it, so the agent turns too little. */
    got = beside(name, (ss_vec2){0, -0.5}, (ss_vec2){9.6, -2.8}, (ss_vec2){2, 0}, STILL);
    EXPECT_VELOCITY(got, 0.96 - 0.02101 * 0.5, -0.28 - 0.02101 * 0.86603);
}

Test(hrvo, overlaps_and_walls_are_as_worked_on_paper)
{
    /* Half of an overlap of 4 cm is undone in 0.05 s. */
    ss_vec2 got = beside("hrvo:body=0", STILL, FAR_EAST, (ss_vec2){0, 0.96}, STILL);
    EXPECT_VELOCITY(got, 1, -0.4);
    /* Someone 4 cm inside its padding pushes by 62.5 * 0.04 m/s^2. */
    got = beside("hrvo", STILL, FAR_EAST, (ss_vec2){-1.06, 0}, STILL);
    EXPECT_VELOCITY(got, 1.125, 0);
    /* A gap of 0.4 m, and the 0.3 mm that is forgiven, may be closed in 0.5 s. */
    got = first_velocity("hrvo", STILL, (ss_vec2){0.8, 0}, "", "{\"box\": [0.9, -9, 2, 9]}");
    EXPECT_VELOCITY(got, 0.8006, 0);
}

Test(hrvo, it_brakes_when_no_velocity_is_free)
{
    /* To undo its half of an overlap of 0.2 m, it would need 2 m/s. */
    ss_vec2 got = beside("hrvo:body=0", STILL, FAR_EAST, (ss_vec2){0.8, 0}, STILL);
    EXPECT_VELOCITY(got, 0, 0);
    got = beside("hrvo:body=0:braking=0", STILL, FAR_EAST, (ss_vec2){0.8, 0}, STILL);
    EXPECT_VELOCITY(got, 1, 0);
}

Test(moussaid, both_heuristics_are_as_worked_on_paper)
{
    const char *name = "moussaid:padding=0:time-gap=0.5:directions=18";
    double gained = 1 - exp(-0.05 / 0.125);
    /* Someone standing 3 m ahead blocks 19.5 degrees to each side. Directions are 4.997 apart. */
    ss_vec2 got = beside(name, STILL, FAR_EAST, (ss_vec2){3, 0}, STILL);
    EXPECT_VELOCITY(got, gained * 0.93977, gained * -0.34181);
    /* A faster leader blocks no direction, but the gap of 0.4 m must last 0.5 s. */
    got = beside(name, STILL, FAR_EAST, (ss_vec2){1.4, 0}, (ss_vec2){2, 0});
    EXPECT_VELOCITY(got, gained * 0.8, 0);
}

enum { OTHERS = 5 };

/* Walks along a direction in steps of 1 cm, and returns how near it gets to the point 5 m ahead. */
static double nearest_approach(double angle, const ss_vec2 *starts, const ss_vec2 *velocities)
{
    double nearest = INFINITY;
    for (int step = 0; step <= 500; step++) {
        ss_vec2 place = {0.01 * step * cos(angle), 0.01 * step * sin(angle)};
        for (int i = 0; i < OTHERS; i++)
            if (ss_distance(place, ss_add(starts[i], ss_scale(velocities[i], 0.01 * step))) < 1)
                return nearest;
        nearest = fmin(nearest, ss_distance(place, (ss_vec2){5, 0}));
    }
    return nearest;
}

Test(moussaid, no_direction_gets_nearer_than_the_chosen_one)
{
    unsigned short state[3] = {7, 8, 9};
    int turned_aside = 0;
    for (int round = 0; round < 20; round++) {
        ss_vec2 starts[OTHERS], velocities[OTHERS];
        const char *others = "";
        for (int i = 0; i < OTHERS; i++) {
            double angle = 4 * erand48(state) - 2, distance = 1.5 + 4 * erand48(state);
            starts[i] = (ss_vec2){distance * cos(angle), distance * sin(angle)};
            velocities[i] = (ss_vec2){2 * erand48(state) - 1.2, 2 * erand48(state) - 1};
            others = ss_test_format("%s, %s", others, neighbour(starts[i], velocities[i]));
        }
        ss_vec2 got = first_velocity("moussaid:padding=0:horizon=5:directions=18", STILL, FAR_EAST,
                                     others, "");
        double chosen = nearest_approach(atan2(got.y, got.x), starts, velocities);
        for (int step = -18; step <= 18; step++)
            cr_expect_geq(nearest_approach(step * 2 * atan(M_PI / 72), starts, velocities),
                          chosen - 0.015, "round %d, direction %d", round, step);
        turned_aside += fabs(got.y) > 0.01;
    }
    cr_expect_geq(turned_aside, 10);
}

Test(speed_model, direction_and_speed_are_as_worked_on_paper)
{
    const char *name = "speed-model:time-gap=1:repulsion=8:falloff=0.1";
    /* A gap of 0.4 m ahead allows 0.4 m/s. */
    ss_vec2 got = beside(name, STILL, FAR_EAST, (ss_vec2){1.4, 0}, STILL);
    EXPECT_VELOCITY(got, 0.4, 0);
    /* A gap of 0.2 m to the left repels by 8 / e^2 = 1.08268, and does not slow it. */
    got = beside(name, STILL, FAR_EAST, (ss_vec2){0, 1.2}, STILL);
    EXPECT_VELOCITY(got, 0.67850, -0.73460);
}

static ss_vec2 polar(double radius, double degrees)
{
    return (ss_vec2){radius * cos(degrees * M_PI / 180), radius * sin(degrees * M_PI / 180)};
}

/* The angle (degrees) of the spoke that `egocentric` chooses in a field of 10 m, whose rings are
 * 0.7, 1.7, 3.1, 4.9, 7.2 and 10 m away. One step halves the tangent of half the angle to it. */
static double chosen_spoke(int spreading, const char *others, const char *obstacles)
{
    ss_vec2 got = first_velocity(
        ss_test_format("egocentric:horizon=10:padding=0:turn-rate=20:spreading=%d", spreading),
        EAST, (ss_vec2){20, 0}, others, obstacles);
    return 2 * atan(2 * tan(atan2(got.y, got.x) / 2)) * 180 / M_PI;
}

Test(egocentric, spreading_leads_round_one_threat_and_back_before_the_next)
{
    cr_expect_float_eq(chosen_spoke(1, "", ""), 0, 0.1);
    /* Someone 3.1 m ahead threatens the third ring up to 15 degrees. Two others threaten the fifth
     * at 26 degrees, so the first spoke that is free to its end is at 40. A route can pass the
     * first at 26 degrees, and be back at 7 in the fifth ring. Ties go to the right. */
    const char *others =
        ss_test_format(", %s, %s, %s", neighbour(polar(3.1, 0), STILL),
                       neighbour(polar(7.2, 26), STILL), neighbour(polar(7.2, -26), STILL));
    cr_expect_float_eq(chosen_spoke(0, others, ""), -40, 0.1);
    cr_expect_float_eq(chosen_spoke(1, others, ""), -26, 0.1);
    /* A wall on the right hides that side's nodes from the third ring on. */
    cr_expect_float_eq(chosen_spoke(1, others, "{\"box\": [-9, -2, 30, -1.2]}"), 26, 0.1);
}
