#include "core/math/trig.h"

#include <criterion/criterion.h>

Test(trig, agrees_with_the_c_library)
{
    for (int i = -20000; i <= 20000; i++) {
        double angle = i * 0.00317;
        ss_vec2 way = ss_direction(angle);
        cr_assert(fabs(way.x - cos(angle)) < 4e-16 && fabs(way.y - sin(angle)) < 4e-16, "%g",
                  angle);
        cr_assert(fabs(ss_angle(ss_scale(way, 3)) - atan2(3 * way.y, 3 * way.x)) < 1e-15, "%g",
                  angle);
    }
}

Test(trig, is_exact_on_the_axes)
{
    cr_expect_eq(ss_angle((ss_vec2){0, 0}), 0);
    cr_expect_eq(ss_angle((ss_vec2){0, -2}), -M_PI_2);
    cr_expect_eq(ss_angle((ss_vec2){-2, 0}), M_PI);
    cr_expect(ss_direction(0).x == 1 && ss_direction(0).y == 0);
    cr_expect(isnan(ss_direction(INFINITY).x));
}
