/* The checks, defaults and messages that the rows of all trajectory formats share. */
#include "io/trajectory/format.h"

#include <math.h>

void ss_rows_locate(const ss_rows *rows, ss_error *err)
{
    if (rows->line)
        ss_error_prefix(err, "%s:%zu", rows->path, rows->line);
    else
        ss_error_prefix(err, "%s", rows->path);
}

static bool in_range(ss_vec2 point)
{
    return fabs(point.x) <= SS_MAX_COORDINATE && fabs(point.y) <= SS_MAX_COORDINATE;
}

static ss_status check_row(const ss_rows *rows, const ss_row *row, ss_error *err)
{
    ss_vec2 at = row->sample.position;
    if (!(fabs(row->sample.time) <= SS_MAX_TIME))
        return ss_fail_rows(rows, err, "the time %g s is past the limit of %g s", row->sample.time,
                            SS_MAX_TIME);
    if (!in_range(at))
        return ss_fail_rows(
            rows, err, "id %lld is at (%g, %g) at %g s, which is not within %g m of the origin",
            (long long)row->id, at.x, at.y, row->sample.time, SS_MAX_COORDINATE);
    if (!(row->radius >= SS_MIN_RADIUS && row->radius <= SS_MAX_RADIUS))
        return ss_fail_rows(rows, err, "id %lld has a radius of %g m, which is not from %g to %g m",
                            (long long)row->id, row->radius, SS_MIN_RADIUS, SS_MAX_RADIUS);
    return SS_OK;
}

ss_status ss_rows_next(ss_rows *rows, ss_row *row, bool *found, ss_error *err)
{
    *row = (ss_row){.intent = {SS_UNKNOWN_VEC2, SS_UNKNOWN_VEC2}};
    SS_TRY(rows->format->next(rows, row, found, err));
    if (!*found)
        return SS_OK;
    if (rows->options->radius > 0)
        row->radius = rows->options->radius;
    else if (row->radius == 0)
        row->radius = SS_PERSON_RADIUS;
    if (rows->has_intents) {
        double length = ss_length(row->intent.facing);
        row->intent.facing = length > 0 && isfinite(length)
                                 ? ss_scale(row->intent.facing, 1 / length)
                                 : SS_UNKNOWN_VEC2;
        row->intent.goal = in_range(row->intent.goal) ? row->intent.goal : SS_UNKNOWN_VEC2;
    }
    return check_row(rows, row, err);
}

static bool disagree(double stated, double given)
{
    return stated > 0 && given > 0 && fabs(stated - given) > 1e-4 * stated;
}

ss_status ss_rows_resolve_fps(const ss_rows *rows, double stated, double *fps, ss_error *err)
{
    double given = rows->options->fps;
    if (disagree(stated, given))
        return ss_fail(err, SS_EINPUT, "%s: the file has %g frames a second, but --fps says %g",
                       rows->path, stated, given);
    *fps = stated > 0 ? stated : given;
    if (*fps == 0)
        return ss_fail(err, SS_EINPUT,
                       "%s: the file does not give its frame rate; give it with --fps, as frame "
                       "numbers a second",
                       rows->path);
    if (!(*fps >= SS_MIN_FPS && *fps <= SS_MAX_FPS))
        return ss_fail(err, SS_EINPUT, "%s: a frame rate of %g is not from %g to %g", rows->path,
                       *fps, SS_MIN_FPS, SS_MAX_FPS);
    return SS_OK;
}

ss_status ss_rows_resolve_unit(const ss_rows *rows, double stated, double *unit, ss_error *err)
{
    double given = rows->options->unit;
    if (disagree(stated, given))
        return ss_fail(err, SS_EINPUT, "%s: the file's unit is %g m, but --unit says %g m",
                       rows->path, stated, given);
    *unit = stated > 0 ? stated : given;
    if (*unit == 0)
        return ss_fail(err, SS_EINPUT,
                       "%s: the file does not give its unit; give it with --unit m, cm or mm",
                       rows->path);
    return SS_OK;
}

ss_status ss_rows_fail_duplicate(const ss_rows *rows, const ss_row *row, ss_error *err)
{
    return ss_fail_rows(rows, err, "id %lld has two positions at one time, %.10g s",
                        (long long)row->id, row->sample.time);
}

ss_status ss_rows_check_people(const ss_rows *rows, size_t count, ss_error *err)
{
    if (count > SS_MAX_AGENTS)
        return ss_fail_rows(rows, err, "more than the limit of %d people", SS_MAX_AGENTS);
    return SS_OK;
}
