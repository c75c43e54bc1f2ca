#include "core/math/trig.h"

#include "core/base/array.h"

static double polynomial(const double *terms, size_t count, double x)
{
    double sum = terms[count - 1];
    for (size_t i = count - 1; i-- > 0;)
        sum = sum * x + terms[i];
    return sum;
}

ss_vec2 ss_direction(double angle)
{
    /* Taylor series, accurate to the last bit for angles up to pi / 4. */
    static const double sine[] = {
        -1 / 6.0,        1 / 120.0,        -1 / 5040.0,          1 / 362880.0,
        -1 / 39916800.0, 1 / 6227020800.0, -1 / 1307674368000.0, 1 / 355687428096000.0};
    static const double cosine[] = {
        -1 / 2.0,       1 / 24.0,        -1 / 720.0,         1 / 40320.0,
        -1 / 3628800.0, 1 / 479001600.0, -1 / 87178291200.0, 1 / 20922789888000.0};
    /* Pi / 2 in two parts; the first has 33 bits, so that its multiples are exact. */
    const double quarter_high = 0x1.921fb544p0, quarter_low = 0x1.0b4611a626331p-34;
    if (!isfinite(angle))
        return (ss_vec2){NAN, NAN};
    if (fabs(angle) > 1e6)
        angle = fmod(angle, 2 * M_PI);
    int quarters = (int)(angle * M_2_PI + (angle < 0 ? -0.5 : 0.5));
    double x = angle - quarters * quarter_high - quarters * quarter_low, square = x * x;
    double s = x + x * square * polynomial(sine, SS_COUNT(sine), square);
    double c = 1 + square * polynomial(cosine, SS_COUNT(cosine), square);
    const ss_vec2 turned[] = {{c, s}, {-s, c}, {-c, -s}, {s, -c}};
    return turned[(unsigned)quarters % 4];
}

/* atan(low / high) for 0 <= low <= high: a table at multiples of 1/8, corrected by a series. */
static double octant_angle(double low, double high)
{
    static const double eighths[] = {0,
                                     0.12435499454676144,
                                     0.24497866312686414,
                                     0.35877067027057225,
                                     0.4636476090008061,
                                     0.5585993153435624,
                                     0.6435011087932844,
                                     0.7188299996216245,
                                     M_PI_4};
    static const double series[] = {-1 / 3.0, 1 / 5.0, -1 / 7.0, 1 / 9.0, -1 / 11.0, 1 / 13.0};
    double slope = low / high;
    if (isnan(slope))
        return NAN;
    int nearest = (int)(slope * 8 + 0.5);
    double x = (slope - nearest / 8.0) / (1 + slope * (nearest / 8.0)), square = x * x;
    return eighths[nearest] + (x + x * square * polynomial(series, SS_COUNT(series), square));
}

double ss_angle(ss_vec2 vector)
{
    double x = fabs(vector.x), y = fabs(vector.y);
    if (x == 0 && y == 0)
        return 0;
    double angle = y <= x ? octant_angle(y, x) : M_PI_2 - octant_angle(x, y);
    if (vector.x < 0)
        angle = M_PI - angle;
    return vector.y < 0 ? -angle : angle;
}
