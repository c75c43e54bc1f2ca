/* The search among cones against a search of all velocities on a grid. */
#include "sim/kernel/cones.h"
#include "tests/support/support.h"

#include <stdlib.h>

static const float TOP_SPEED = 1.6F;

static size_t cones_avoided(const ss_cones *cones, double x, double y, double tolerance)
{
    for (size_t i = 0; i < cones->count; i++)
        if (cones->x[2 * i] * x + cones->y[2 * i] * y > cones->offset[2 * i] + tolerance &&
            cones->x[2 * i + 1] * x + cones->y[2 * i + 1] * y >
                cones->offset[2 * i + 1] + tolerance)
            return i;
    return cones->count;
}

/* Every fifth cone is a half-plane, as for two agents that overlap. */
static void draw_cones(ss_cones *cones, unsigned short state[3])
{
    for (size_t i = 0; i < cones->count; i++) {
        double x = 2 * erand48(state) - 1, y = 2 * erand48(state) - 1;
        double axis = 2 * M_PI * erand48(state), spread = i % 5 == 4 ? 0 : 1.5 * erand48(state);
        for (size_t edge = 2 * i; edge < 2 * i + 2; edge++) {
            double angle = edge % 2 ? axis + spread : axis - spread;
            cones->x[edge] = (float)cos(angle);
            cones->y[edge] = (float)sin(angle);
            cones->offset[edge] = (float)(x * cos(angle) + y * sin(angle));
        }
    }
}

Test(cones, no_velocity_on_a_grid_does_better)
{
    enum { CASES = 200 };
    unsigned short state[3] = {4, 5, 6};
    int feasible = 0;
    for (size_t number = 0; number < CASES; number++) {
        ss_cones cones = {.count = number == 0 ? SS_MAX_CONES : number % 16};
        draw_cones(&cones, state);
        ss_velocity got = {1, 0};
        bool is_free = ss_cones_solve(&cones, TOP_SPEED, &got);
        size_t avoided = cones_avoided(&cones, got.x, got.y, 1e-4);
        double distance = hypot(got.x - 1.0, got.y);
        cr_assert_leq(hypotf(got.x, got.y), TOP_SPEED + 1e-4);
        cr_expect_eq(is_free, avoided == cones.count);
        feasible += is_free;
        if (cones_avoided(&cones, 1, 0, 1e-4) < cones.count) {
            ss_velocity hinted = {1, 0};
            const size_t likely[2] = {cones.count - 1, cones.count / 2};
            cr_expect_eq(ss_cones_solve_from(&cones, TOP_SPEED, likely, &hinted), is_free);
            cr_expect(!is_free || hypotf(hinted.x - got.x, hinted.y - got.y) < 1e-4, "case %zu",
                      number);
        }
        int better = 0;
        for (int i = -40; i <= 40; i++)
            for (int j = -40; j <= 40; j++) {
                double x = 0.04 * i, y = 0.04 * j;
                size_t its = hypot(x, y) < TOP_SPEED ? cones_avoided(&cones, x, y, 0) : 0;
                better += its > avoided || (its == avoided && hypot(x - 1, y) < distance - 1e-4);
            }
        cr_expect_eq(better, 0, "case %zu", number);
    }
    cr_expect(feasible > 40 && CASES - feasible > 40, "%d feasible", feasible);
}
