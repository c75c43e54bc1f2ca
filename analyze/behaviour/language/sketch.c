#include "analyze/behaviour/language/sketch.h"

#include "core/text/number.h"

#include <stdlib.h>

enum { MAX_POINTS = 10000 };

#define SHORTEST_MATCH 0.2  /* s */
#define LONGEST_MATCH 600.0 /* s */

/* A drawn point, and how far along the stroke it is: in length, or in time. */
typedef struct knot {
    ss_vec2 point;
    double along;
} knot;

static ss_status parse_number(ss_cursor *cursor, double least, double most, double *number,
                              ss_error *err)
{
    ss_cursor_skip(cursor);
    const char *end = ss_scan_real(cursor->at, number);
    if (!end)
        return ss_fail_expected(cursor, "a number", err);
    if (*number < least || *number > most)
        return ss_fail_at(cursor, err, "expected a number from %g to %g", least, most);
    ss_cursor_advance(cursor, (size_t)(end - cursor->at));
    if (end[0] == ',' && end[1] >= '0' && end[1] <= '9')
        return ss_fail_at(cursor, err,
                          "decimals are written with a point, and points as in '0 0, 1.5 2'");
    return SS_OK;
}

static ss_status parse_knots(ss_cursor *cursor, bool is_curve, knot *knots, size_t *count,
                             ss_error *err)
{
    do {
        ss_cursor_skip(cursor);
        ss_cursor place = *cursor;
        if (*count == MAX_POINTS)
            return ss_fail_at(&place, err, "there may be %d points", MAX_POINTS);
        ss_vec2 point;
        SS_TRY(parse_number(cursor, -SS_MAX_COORDINATE, SS_MAX_COORDINATE, &point.x, err));
        SS_TRY(parse_number(cursor, -SS_MAX_COORDINATE, SS_MAX_COORDINATE, &point.y, err));
        knot *next = &knots[(*count)++];
        *next = is_curve ? (knot){{point.y, 0}, point.x} : (knot){point, 0};
        if (*count > 1 && !is_curve)
            next->along = next[-1].along + ss_distance(next[-1].point, point);
        if (*count > 1 && next->along < next[-1].along)
            return ss_fail_at(&place, err, "a curve's times must not fall");
    } while (ss_cursor_accept(cursor, ","));
    return SS_OK;
}

/* Resamples the knots at even steps. Returns false if all the resulting points coincide. */
static bool space_evenly(const knot *knots, size_t count, ss_stroke *stroke)
{
    double first = knots[0].along, length = knots[count - 1].along - first, extent = 0;
    for (size_t i = 0, next = 1; length > 0 && i < SS_STROKE_POINTS; i++) {
        double along = first + length * (double)i / (SS_STROKE_POINTS - 1);
        while (next + 1 < count && knots[next].along < along)
            next++;
        const knot *from = &knots[next - 1], *to = &knots[next];
        double share =
            to->along > from->along ? (along - from->along) / (to->along - from->along) : 0;
        stroke->points[i] = ss_add(from->point, ss_scale(ss_sub(to->point, from->point), share));
        extent = ss_max(extent, ss_distance(stroke->points[0], stroke->points[i]));
    }
    return extent > 1e-9;
}

static ss_status parse_stroke(ss_cursor *cursor, const ss_cursor *place, ss_sketch *sketch,
                              ss_error *err)
{
    knot *knots = malloc(MAX_POINTS * sizeof *knots);
    if (!knots)
        return ss_fail_memory(err);
    size_t count = 0;
    ss_status status = parse_knots(cursor, sketch->is_curve, knots, &count, err);
    if (status == SS_OK && !space_evenly(knots, count, &sketch->strokes[sketch->stroke_count++]))
        status = ss_fail_at(place, err, "%s",
                            sketch->is_curve ? "a curve must rise or fall over time"
                                             : "a path needs two different points, with a comma "
                                               "between");
    free(knots);
    return status;
}

static ss_status parse_drawing(ss_cursor *cursor, const ss_cursor *place, bool is_curve,
                               ss_sketch *sketch, ss_expr **metric, ss_error *err)
{
    if (sketch->stroke_count == SS_MAX_EPISODE_AGENTS ||
        (sketch->stroke_count > 0 && (is_curve || sketch->is_curve)))
        return ss_fail_at(place, err, "a sketch has up to %d paths, or one curve",
                          SS_MAX_EPISODE_AGENTS);
    sketch->is_curve = is_curve;
    if (is_curve) {
        SS_TRY(ss_expr_parse(cursor, metric, err));
        if (!ss_cursor_accept(cursor, ":"))
            return ss_fail_expected(cursor, "':' after the metric", err);
    }
    return parse_stroke(cursor, place, sketch, err);
}

static ss_status parse_duration(ss_cursor *cursor, ss_sketch *sketch, ss_error *err)
{
    SS_TRY(parse_number(cursor, SHORTEST_MATCH, LONGEST_MATCH, &sketch->shortest, err));
    if (!ss_cursor_accept(cursor, "to"))
        return ss_fail_expected(cursor, "'to'", err);
    return parse_number(cursor, sketch->shortest, LONGEST_MATCH, &sketch->longest, err);
}

static ss_status parse_rotation(ss_cursor *cursor, ss_sketch *sketch, ss_error *err)
{
    sketch->may_turn = ss_cursor_accept(cursor, "any");
    if (!sketch->may_turn && !ss_cursor_accept(cursor, "fixed"))
        return ss_fail_expected(cursor, "'any' or 'fixed'", err);
    return SS_OK;
}

static ss_status parse_lines(ss_cursor *cursor, ss_sketch *sketch, ss_expr **metric, ss_error *err)
{
    for (;;) {
        ss_cursor_skip(cursor);
        ss_cursor place = *cursor;
        if (ss_cursor_accept(cursor, "path"))
            SS_TRY(parse_drawing(cursor, &place, false, sketch, metric, err));
        else if (ss_cursor_accept(cursor, "curve"))
            SS_TRY(parse_drawing(cursor, &place, true, sketch, metric, err));
        else if (ss_cursor_accept(cursor, "rotation"))
            SS_TRY(parse_rotation(cursor, sketch, err));
        else if (ss_cursor_accept(cursor, "duration"))
            SS_TRY(parse_duration(cursor, sketch, err));
        else if (ss_cursor_accept(cursor, "size"))
            SS_TRY(parse_number(cursor, 0, SS_MAX_COORDINATE, &sketch->size, err));
        else if (ss_cursor_accept(cursor, "similarity"))
            SS_TRY(parse_number(cursor, 0, 1, &sketch->similarity, err));
        else if (!*place.at || ss_cursor_accept(&place, "sketch") ||
                 ss_cursor_accept(&place, "rule") || ss_cursor_accept(&place, "let"))
            return SS_OK;
        else
            return ss_fail_expected(
                cursor, "',', path, curve, rotation, duration, size or similarity", err);
    }
}

ss_status ss_sketch_parse(ss_cursor *cursor, const ss_cursor *name, ss_sketch **out,
                          ss_expr **metric, ss_error *err)
{
    ss_sketch *sketch = *out = malloc(sizeof *sketch);
    if (!sketch)
        return ss_fail_memory(err);
    *sketch = (ss_sketch){.shortest = 2, .longest = 40, .size = NAN, .similarity = 0.9};
    SS_TRY(parse_lines(cursor, sketch, metric, err));
    if (sketch->stroke_count == 0)
        return ss_fail_at(name, err, "the sketch has no path or curve");
    if (isnan(sketch->size))
        sketch->size = sketch->is_curve ? 0.2 : 2;
    return SS_OK;
}
