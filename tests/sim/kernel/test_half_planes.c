/* ORCA's linear programs against a search of all velocities on a grid. */
#include "sim/kernel/half_planes.h"
#include "tests/support/support.h"

#include <stdlib.h>

static const float TOP_SPEED = 1.6F;

static double worst_breach(const ss_half_planes *set, size_t first, size_t end, int lane, double x,
                           double y)
{
    double worst = 0;
    for (size_t i = first; i < end; i++) {
        const ss_half_plane *plane = &set->planes[i];
        worst = fmax(worst,
                     plane->offset[lane] - plane->normal.x[lane] * x - plane->normal.y[lane] * y);
    }
    return worst;
}

/* Returns whether some velocity was allowed. */
static bool check_lane(const ss_half_planes *set, int lane, double x, double y)
{
    double nearest = INFINITY, least_breach = INFINITY;
    for (int i = -40; i <= 40; i++)
        for (int j = -40; j <= 40; j++) {
            double vx = 0.04 * i, vy = 0.04 * j;
            if (hypot(vx, vy) > TOP_SPEED ||
                worst_breach(set, 0, set->hard_count, lane, vx, vy) > 0)
                continue;
            double breach = worst_breach(set, set->hard_count, set->count, lane, vx, vy);
            least_breach = fmin(least_breach, breach);
            nearest = breach == 0 ? fmin(nearest, hypot(vx - 1, vy)) : nearest;
        }
    cr_expect_leq(hypot(x, y), TOP_SPEED + 1e-4);
    cr_expect_leq(worst_breach(set, 0, set->hard_count, lane, x, y), 1e-4);
    cr_expect_leq(worst_breach(set, set->hard_count, set->count, lane, x, y), least_breach + 1e-4);
    cr_expect_leq(hypot(x - 1, y), nearest + 1e-4);
    return least_breach == 0;
}

static void draw_half_planes(ss_half_planes *set, unsigned short state[3])
{
    for (size_t i = 0; i < set->count; i++)
        for (int lane = 0; lane < SS_LANES; lane++) {
            double angle = 2 * M_PI * erand48(state);
            set->planes[i].normal.x[lane] = (float)cos(angle);
            set->planes[i].normal.y[lane] = (float)sin(angle);
            set->planes[i].offset[lane] = (float)((i < set->hard_count ? 0 : 0.6) - erand48(state));
        }
}

/* Rows of different sizes are solved together, so that their infeasible programs share lanes. */
Test(half_planes, no_velocity_on_a_grid_does_better)
{
    enum { ROWS = 20 };
    static ss_half_plane planes[ROWS][SS_MAX_HALF_PLANES];
    unsigned short state[3] = {1, 2, 3};
    int feasible = 0, cases = 0;
    for (int round = 0; round < 3; round++) {
        ss_velocity_choice choices[ROWS];
        wide got[ROWS][2];
        for (size_t row = 0; row < ROWS; row++) {
            ss_half_planes set = {planes[row], row % 3 + 1 + row % 10, row % 3};
            draw_half_planes(&set, state);
            choices[row] = (ss_velocity_choice){{all(1), all(0)}, all(TOP_SPEED), set, got[row]};
        }
        ss_half_planes_solve(choices, ROWS);
        for (size_t row = 0; row < ROWS; row++)
            for (int lane = 0; lane < SS_LANES; lane++, cases++)
                feasible +=
                    check_lane(&choices[row].allowed, lane, got[row][0][lane], got[row][1][lane]);
    }
    cr_expect(feasible > 50 && cases - feasible > 50, "%d of %d feasible", feasible, cases);
}
