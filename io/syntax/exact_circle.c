#include "io/syntax/exact_circle.h"

#include "core/text/number.h"

enum { ROUNDINGS = 17, CANDIDATES = ROUNDINGS + 2 };

/* Candidates 0 to 16 are the value rounded to 1 to 17 digits; 17 and 18 are the adjacent
 * doubles. */
static double candidate(double value, int number)
{
    if (number >= ROUNDINGS)
        return nextafter(value, number == ROUNDINGS ? INFINITY : -INFINITY);
    char text[SS_NUMBER_BYTES];
    ss_format_significant(text, value, number + 1);
    ss_parse_real(text, &value);
    return value;
}

static bool find_centre(double low, double high, double radius, double *centre)
{
    /* No centre fits if the radius is wrong by more than a rounding error. */
    if (fabs(high - low - 2 * radius) > 1e-15 * (fabs(low) + fabs(high)))
        return false;
    for (int i = 0; i < CANDIDATES; i++) {
        *centre = candidate((low + high) / 2, i);
        if (*centre - radius == low && *centre + radius == high)
            return true;
    }
    return false;
}

void ss_exact_circle(ss_box box, ss_vec2 *centre, double *radius)
{
    double halves[2] = {(box.xmax - box.xmin) / 2, (box.ymax - box.ymin) / 2};
    for (int i = 0; i < 2 * CANDIDATES; i++) {
        *radius = candidate(halves[i % 2], i / 2);
        if (find_centre(box.xmin, box.xmax, *radius, &centre->x) &&
            find_centre(box.ymin, box.ymax, *radius, &centre->y))
            return;
    }
    *centre = ss_box_centre(box);
    *radius = halves[0];
}
