#include "analyze/metrics/contacts.h"
#include "core/base/array.h"
#include "core/motion/collision.h"
#include "tests/support/support.h"

#include <stdlib.h>

enum { PEOPLE = 16, LEGS = 8, OBSTACLES = 3, FINE_RATE = 2000 };

#define LEG_SECONDS 0.5

/* People who walk straight legs among a thin wall, a pillar and a U-shaped polygon. */
typedef struct crowd {
    ss_vec2 corners[PEOPLE][LEGS + 1];
    double starts[PEOPLE], radii[PEOPLE];
    ss_map *map;
} crowd;

static crowd draw_crowd(unsigned short seed, bool own_clocks)
{
    unsigned short state[3] = {1, seed, 7};
    crowd c = {.map = ss_map_create()};
    static const ss_vec2 u[] = {{4, 1},     {6, 1},     {6, 3},   {5.7, 3},
                                {5.7, 1.5}, {4.3, 1.5}, {4.3, 3}, {4, 3}};
    SS_ASSERT_OK(ss_map_add_box(c.map, (ss_box){2, 0, 2.02, 4}, &err));
    SS_ASSERT_OK(ss_map_add_circle(c.map, (ss_vec2){4, 5}, 0.4, &err));
    SS_ASSERT_OK(ss_map_add_polygon(c.map, u, SS_COUNT(u), &err));
    for (size_t i = 0; i < PEOPLE; i++) {
        c.starts[i] = own_clocks ? erand48(state) : 0;
        c.radii[i] = 0.1 + 0.2 * erand48(state);
        c.corners[i][0].x = 7 * erand48(state);
        c.corners[i][0].y = 7 * erand48(state);
        for (size_t k = 1; k <= LEGS; k++) {
            double length = (i == 0 ? 4 : 1) * erand48(state), angle = 2 * M_PI * erand48(state);
            c.corners[i][k] =
                ss_add(c.corners[i][k - 1], (ss_vec2){length * cos(angle), length * sin(angle)});
        }
    }
    return c;
}

/* NAN while the person is not there. */
static ss_vec2 position_at(const crowd *c, size_t person, double time)
{
    double legs = (time - c->starts[person]) / LEG_SECONDS;
    if (legs < -1e-9 || legs > LEGS + 1e-9)
        return SS_UNKNOWN_VEC2;
    size_t leg = (size_t)ss_clamp(legs, 0, LEGS - 1);
    const ss_vec2 *from = &c->corners[person][leg];
    return ss_add(*from, ss_scale(ss_sub(from[1], *from), legs - (double)leg));
}

static void find_at_rate(const crowd *c, double rate, ss_contacts found[PEOPLE])
{
    ss_trajectory run = {0};
    for (size_t i = 0; i < PEOPLE; i++) {
        SS_ASSERT_OK(ss_trajectory_add_track(&run, (int64_t)i, &err));
        run.tracks[i].radius = c->radii[i];
        for (int k = 0; k <= LEGS * LEG_SECONDS * rate; k++) {
            double time = c->starts[i] + k / rate;
            SS_ASSERT_OK(
                ss_track_add(&run.tracks[i], (ss_sample){time, position_at(c, i, time)}, &err));
        }
    }
    SS_ASSERT_OK(ss_contacts_find(run.tracks, PEOPLE, c->map, found, &(uint32_t){0}, &err));
    ss_trajectory_free(&run);
}

/* What brute force finds for one person, by looking 2,000 times a second. */
typedef struct truth {
    unsigned collisions;
    unsigned brief; /* collisions, or pauses between two, that are shorter than `least` */
    double deepest;
} truth;

static truth look_closely(const crowd *c, size_t person, double least)
{
    truth t = {0};
    for (size_t other = 0; other < PEOPLE + OBSTACLES; other++) {
        bool touched = false;
        double changed = -1;
        for (int k = 0; other != person && k <= (LEGS * LEG_SECONDS + 1.01) * FINE_RATE; k++) {
            double time = (double)k / FINE_RATE, depth = c->radii[person];
            ss_vec2 at = position_at(c, person, time);
            if (isnan(at.x))
                depth = 0;
            else if (other < PEOPLE)
                depth += c->radii[other] - ss_distance(at, position_at(c, other, time));
            else
                depth -= ss_obstacle_distance(c->map, other - PEOPLE, at);
            t.deepest = fmax(t.deepest, depth);
            if (ss_is_collision(depth) == touched)
                continue;
            touched = !touched;
            t.collisions += touched;
            t.brief += time - changed < least + 2.0 / FINE_RATE;
            changed = time;
        }
    }
    return t;
}

Test(long_steps, at_20_5_and_2_rows_a_second_the_collisions_are_the_same_but_for_brief_ones)
{
    unsigned total = 0, compared = 0;
    for (unsigned short seed = 0; seed < 8; seed++) {
        crowd c = draw_crowd(seed, false);
        /* Rows at all three rates fall on whole seconds, so each leg lasts two of the half seconds.
         */
        for (size_t i = 0; i < PEOPLE; i++)
            for (size_t k = 1; k < LEGS; k += 2)
                c.corners[i][k] = ss_scale(ss_add(c.corners[i][k - 1], c.corners[i][k + 1]), 0.5);
        ss_contacts at_20[PEOPLE], at_5[PEOPLE], at_2[PEOPLE];
        find_at_rate(&c, 20, at_20);
        find_at_rate(&c, 5, at_5);
        find_at_rate(&c, 2, at_2);
        for (size_t i = 0; i < PEOPLE; i++) {
            truth t = look_closely(&c, i, 0.05);
            cr_expect_eq(at_2[i].collisions, t.collisions, "seed %u, person %zu", seed, i);
            cr_expect_eq(at_5[i].collisions, t.collisions, "seed %u, person %zu", seed, i);
            cr_expect(at_20[i].collisions <= t.collisions &&
                          at_20[i].collisions + t.brief >= t.collisions,
                      "seed %u, person %zu", seed, i);
            cr_expect_float_eq(at_2[i].overlap, at_20[i].overlap, 1e-3);
            cr_expect_float_eq(at_2[i].longest, at_5[i].longest, 1e-6);
            if (t.collisions > 0)
                cr_expect_float_eq(at_2[i].deepest, t.deepest, 0.003);
            total += t.collisions;
            compared += t.brief == 0 ? t.collisions : 0;
        }
        ss_map_release(c.map);
    }
    cr_expect(total > 200 && compared > total / 2, "%u of %u", compared, total);
}

Test(long_steps, people_on_clocks_of_their_own_collide_as_brute_force_finds)
{
    for (unsigned short seed = 0; seed < 6; seed++) {
        crowd c = draw_crowd(seed, true);
        ss_contacts found[PEOPLE];
        find_at_rate(&c, 2, found);
        for (size_t i = 0; i < PEOPLE; i++)
            cr_expect_eq(found[i].collisions, look_closely(&c, i, 0).collisions,
                         "seed %u, person %zu", seed, i);
        ss_map_release(c.map);
    }
}
