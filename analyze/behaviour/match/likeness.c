#include "analyze/behaviour/match/likeness.h"

#include "core/math/geometry.h"

static ss_vec2 centre_of(const ss_stroke *strokes, size_t count)
{
    ss_vec2 sum = {0, 0};
    for (size_t s = 0; s < count; s++)
        for (size_t i = 0; i < SS_STROKE_POINTS; i++)
            sum = ss_add(sum, strokes[s].points[i]);
    return ss_scale(sum, 1 / (double)(count * SS_STROKE_POINTS));
}

ss_overlay ss_overlay_fit(const ss_stroke *drawn, const ss_stroke *walked, size_t count,
                          bool may_turn)
{
    ss_overlay overlay = {.drawn_centre = centre_of(drawn, count),
                          .walked_centre = centre_of(walked, count)};
    ss_vec2 product = {0, 0};
    double drawn_squares = 0, walked_squares = 0;
    for (size_t s = 0; s < count; s++)
        for (size_t i = 0; i < SS_STROKE_POINTS; i++) {
            ss_vec2 from = ss_sub(drawn[s].points[i], overlay.drawn_centre);
            ss_vec2 to = ss_sub(walked[s].points[i], overlay.walked_centre);
            product = ss_add(product, (ss_vec2){ss_dot(from, to), ss_cross(from, to)});
            drawn_squares += ss_dot(from, from);
            walked_squares += ss_dot(to, to);
        }
    if (!may_turn)
        product = (ss_vec2){ss_max(product.x, 0), 0};
    overlay.factor = ss_scale(product, 1 / drawn_squares);
    overlay.spread = sqrt(walked_squares / (double)(count * SS_STROKE_POINTS));
    return overlay;
}

ss_vec2 ss_overlay_place(const ss_overlay *overlay, ss_vec2 drawn)
{
    return ss_add(overlay->walked_centre,
                  ss_rotate(overlay->factor, ss_sub(drawn, overlay->drawn_centre)));
}

double ss_overlay_error(const ss_overlay *overlay, const ss_stroke *drawn, const ss_stroke *walked)
{
    double squares = 0;
    for (size_t i = 0; i < SS_STROKE_POINTS; i++)
        squares +=
            ss_distance_squared(ss_overlay_place(overlay, drawn->points[i]), walked->points[i]);
    return sqrt(squares / SS_STROKE_POINTS);
}

double ss_overlay_correlation(const ss_overlay *overlay, const ss_stroke *drawn,
                              const ss_stroke *walked, bool steps)
{
    ss_vec2 drawn_centre = centre_of(drawn, 1), walked_centre = centre_of(walked, 1);
    double product = 0, drawn_squares = 0, walked_squares = 0;
    for (size_t i = steps; i < SS_STROKE_POINTS; i++) {
        ss_vec2 from = ss_sub(drawn->points[i], steps ? drawn->points[i - 1] : drawn_centre);
        ss_vec2 to = ss_sub(walked->points[i], steps ? walked->points[i - 1] : walked_centre);
        from = ss_rotate(overlay->factor, from);
        product += ss_dot(from, to);
        drawn_squares += ss_dot(from, from);
        walked_squares += ss_dot(to, to);
    }
    return product / sqrt(drawn_squares * walked_squares);
}

double ss_strokes_extent(const ss_stroke *strokes, size_t count)
{
    double most = 0;
    for (size_t i = 0; i < count * SS_STROKE_POINTS; i++)
        for (size_t k = 0; k < i; k++) {
            ss_vec2 apart = ss_sub(strokes[i / SS_STROKE_POINTS].points[i % SS_STROKE_POINTS],
                                   strokes[k / SS_STROKE_POINTS].points[k % SS_STROKE_POINTS]);
            most = ss_max(most, ss_dot(apart, apart));
        }
    return sqrt(most);
}
