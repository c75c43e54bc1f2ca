#include "gen/sample/draw.h"

#include "core/base/limits.h"
#include "core/math/trig.h"
#include "core/text/expr_eval.h"

static double uniform(gsl_rng *rng, double low, double high)
{
    return low + (high - low) * gsl_rng_uniform(rng);
}

/* What is wrong with the numbers for this form, or NULL. */
static const char *form_error(ss_form form, const double *n)
{
    switch (form) {
    case SS_FORM_BOX:
    case SS_FORM_OUTLINE:
    case SS_FORM_AREA:
        return n[0] > n[2] || n[1] > n[3] ? "the order of a box is xmin, ymin, xmax, ymax" : NULL;
    case SS_FORM_CIRCLE:
        return n[2] < 0 ? "the radius is negative" : NULL;
    case SS_FORM_RING:
        return n[2] < 0 || n[2] > n[3] ? "a ring needs 0 <= inner radius <= outer radius" : NULL;
    case SS_FORM_AROUND:
    case SS_FORM_BEYOND:
        return n[0] < 0 || n[0] >= n[1] ? "the distances need 0 <= nearest < farthest" : NULL;
    case SS_FORM_BLOCK:
        return n[0] <= 0 || n[1] <= 0 ? "the width and height must be above 0" : NULL;
    default:
        return NULL;
    }
}

ss_status ss_draw_numbers(ss_drawer *drawer, const ss_setting *setting, double *numbers)
{
    for (size_t i = 0; i < setting->count; i++) {
        const ss_spec_range *range = &setting->ranges[i];
        numbers[i] = ss_expr_value(range->low, drawer->variables);
        if (range->high)
            numbers[i] =
                uniform(drawer->rng, numbers[i], ss_expr_value(range->high, drawer->variables));
        if (!(fabs(numbers[i]) <= SS_MAX_COORDINATE))
            return ss_fail_setting(drawer, setting, "number %zu is undefined or too large", i + 1);
    }
    const char *cause = form_error(setting->form, numbers);
    return cause ? ss_fail_setting(drawer, setting, "%s", cause) : SS_OK;
}

ss_status ss_draw_number(ss_drawer *drawer, const ss_spec_section *section, ss_key key,
                         double least, double most, double *value)
{
    const ss_setting *setting = section->settings[key];
    if (!setting)
        return SS_OK;
    SS_TRY(ss_draw_numbers(drawer, setting, value));
    if (*value >= least && *value <= most)
        return SS_OK;
    bool dashed = setting->ranges->low->kind == SS_EXPR_SUBTRACT;
    return ss_fail_setting(drawer, setting, "the value must lie from %g to %g, but came to %g%s",
                           least, most, *value, dashed ? "; a range is written 'A to B'" : "");
}

ss_status ss_draw_variables(ss_drawer *drawer, const ss_spec_section *section)
{
    for (const ss_setting *let = section->settings[SS_KEY_LET]; let; let = let->next)
        SS_TRY(ss_draw_numbers(drawer, let, &drawer->variables[let->variable]));
    return SS_OK;
}

ss_box ss_turn_place(ss_box place, ss_vec2 turn)
{
    ss_box box = SS_EMPTY_BOX;
    for (int i = 0; i < 4; i++) {
        ss_vec2 corner = {i & 1 ? place.xmax : place.xmin, i & 2 ? place.ymax : place.ymin};
        box = ss_box_union(box, ss_box_at(ss_rotate(corner, turn)));
    }
    return box;
}

/* Uniform by area. */
static ss_vec2 in_ring(gsl_rng *rng, ss_vec2 centre, double inner, double outer)
{
    double radius = sqrt(uniform(rng, inner * inner, outer * outer));
    return ss_add(centre, ss_scale(ss_direction(uniform(rng, -M_PI, M_PI)), radius));
}

/* Uniform by length, anticlockwise from the lower left corner. */
static ss_vec2 on_outline(gsl_rng *rng, ss_box box)
{
    double width = box.xmax - box.xmin, half = width + box.ymax - box.ymin;
    double along = uniform(rng, 0, 2 * half);
    if (along < half)
        return along < width ? (ss_vec2){box.xmin + along, box.ymin}
                             : (ss_vec2){box.xmax, box.ymin + along - width};
    along -= half;
    return along < width ? (ss_vec2){box.xmax - along, box.ymax}
                         : (ss_vec2){box.xmin, box.ymax - along + width};
}

static ss_vec2 point_in(gsl_rng *rng, ss_form form, const double n[4], ss_vec2 previous)
{
    ss_vec2 pair = {n[0], n[1]};
    switch (form) {
    case SS_FORM_BOX:
        pair.x = uniform(rng, n[0], n[2]);
        pair.y = uniform(rng, n[1], n[3]);
        return pair;
    case SS_FORM_OUTLINE:
        return on_outline(rng, (ss_box){n[0], n[1], n[2], n[3]});
    case SS_FORM_CIRCLE:
        return in_ring(rng, pair, 0, n[2]);
    case SS_FORM_RING:
        return in_ring(rng, pair, n[2], n[3]);
    case SS_FORM_OFFSET:
        return ss_add(previous, pair);
    case SS_FORM_OPPOSITE:
        return ss_scale(ss_rotate(previous, ss_direction(n[0])), -1);
    default:
        return pair;
    }
}

/* Draws a point whose walking distance from the meeting place is from n[0] to n[1]; in a small
 * space both shrink in proportion. A goal `beyond` lies over 120 degrees round from the previous
 * place. If no try succeeds, the place is SS_EMPTY_BOX. */
static ss_status draw_near_meeting(ss_drawer *drawer, const ss_setting *region, const double n[2],
                                   ss_vec2 previous, ss_box *place)
{
    enum { TRIES = 200 };
    const ss_walk_grid *walk = &drawer->category->walk;
    ss_walk_field *field = &drawer->meeting;
    if (n[1] > 0 && walk->grid.cell_size > n[1])
        return ss_fail(
            drawer->err, SS_EINPUT,
            "%s is too large to measure walks of %g m on; check the plan's scale or unit",
            drawer->category->plan_file, n[1]);
    ss_status status = ss_walk_field_search(field, walk, n[1], drawer->err);
    if (status != SS_OK) {
        ss_error_prefix(drawer->err, "%s:%d", drawer->category->origin, region->line);
        return status;
    }
    ss_vec2 centre = ss_grid_centre(&walk->grid, field->centre), back = ss_sub(previous, centre);
    double shrink = ss_min(field->farthest / n[1], 1);
    for (int tries = 0; tries < TRIES; tries++) {
        ss_vec2 point = in_ring(drawer->rng, centre, 0, shrink * n[1]), out = ss_sub(point, centre);
        double distance = ss_walk_field_distance(field, walk, point);
        if (distance < shrink * n[0] || distance > shrink * n[1] ||
            (region->form == SS_FORM_BEYOND &&
             ss_dot(out, back) > -0.5 * ss_length(out) * ss_length(back)))
            continue;
        *place = ss_box_at(point);
        return SS_OK;
    }
    *place = SS_EMPTY_BOX;
    return SS_OK;
}

ss_status ss_draw_place(ss_drawer *drawer, const ss_setting *region, ss_vec2 previous,
                        ss_box *place)
{
    double n[4] = {0};
    SS_TRY(ss_draw_numbers(drawer, region, n));
    if (ss_form_meets(region->form))
        return draw_near_meeting(drawer, region, n, previous, place);
    *place = region->form == SS_FORM_AREA
                 ? (ss_box){n[0], n[1], n[2], n[3]}
                 : ss_box_at(point_in(drawer->rng, region->form, n, previous));
    /* The place must stay within the coordinate limit after any rotation about the origin. */
    if (fabs(place->xmin) + fabs(place->ymin) > SS_MAX_COORDINATE ||
        fabs(place->xmax) + fabs(place->ymax) > SS_MAX_COORDINATE)
        return ss_fail_setting(drawer, region, "%s", "the place is too far from the origin");
    return SS_OK;
}
