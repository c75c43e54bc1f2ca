/* The checks, defaults and messages that the rows of all trajectory formats share. */
#include "core/text/number.h"
#include "io/file/fields.h"
#include "io/trajectory/format.h"

#include <math.h>
#include <string.h>

#define LARGEST_WHOLE 9e15 /* a double holds every integer up to this exactly */

void ss_rows_locate(const ss_rows *rows, ss_error *err)
{
    if (rows->line)
        ss_error_prefix(err, "%s:%zu", rows->path, rows->line);
    else
        ss_error_prefix(err, "%s", rows->path);
}

ss_id_text ss_rows_show_id(const ss_rows *rows, int64_t id)
{
    return ss_show_id(ss_labels_text(&rows->labels.ids, id), id);
}

/* A leading zero, as in "007", makes a text: the number would not show it. */
static bool is_whole_number(const char *text, int64_t *number)
{
    double value = 0;
    char mark = 0;
    if ((text[0] == '0' && text[1] >= '0' && text[1] <= '9') ||
        !ss_field_number(text, &value, &mark))
        return false;
    if (value != floor(value) || fabs(value) > LARGEST_WHOLE)
        return ss_parse_integer(text, number);
    *number = (int64_t)value;
    return true;
}

/* A label is printed, so it must be short and hold nothing but characters. */
static ss_status add_label(const ss_rows *rows, ss_labels *labels, const char *kind,
                           const char *text, int64_t *number, ss_error *err)
{
    if (labels->count == SS_MAX_AGENTS)
        return ss_fail_rows(rows, err, "more than the limit of %d %ss", SS_MAX_AGENTS, kind);
    if (strlen(text) > SS_MAX_LABEL_BYTES)
        return ss_fail_rows(rows, err, "the %s is longer than the limit of %d bytes", kind,
                            SS_MAX_LABEL_BYTES);
    for (const char *at = text; *at; at += ss_utf8_length(at))
        if (ss_utf8_length(at) == 0 || (unsigned char)*at < ' ' || *at == '\x7f')
            return ss_fail_rows(
                rows, err, "the %s has the byte 0x%02X, which is %s", kind, (unsigned char)*at,
                ss_utf8_length(at) ? "a control character" : "not UTF-8; save the file as UTF-8");
    return ss_labels_add(labels, text, number, err);
}

ss_status ss_rows_take_id(ss_rows *rows, const char *text, int64_t *id, ss_error *err)
{
    if (!rows->has_text_ids && is_whole_number(text, id))
        return SS_OK;
    const ss_file_label *known = ss_labels_find(&rows->labels.ids, text);
    if (known) {
        *id = known->number;
        return SS_OK;
    }
    if (!*text)
        return ss_fail_rows(rows, err, "id is missing");
    if (!rows->has_text_ids && rows->count > 0)
        rows->must_restart = true;
    rows->has_text_ids = true;
    return rows->must_restart ? SS_OK : add_label(rows, &rows->labels.ids, "id", text, id, err);
}

ss_status ss_rows_take_run(ss_rows *rows, const char *name, uint32_t *run, ss_error *err)
{
    ss_labels *runs = &rows->labels.runs;
    const ss_file_label *known = ss_labels_find(runs, name);
    *run = (uint32_t)(known ? (size_t)(known - runs->items) : runs->count);
    return known ? SS_OK : add_label(rows, runs, "run name", name, &(int64_t){0}, err);
}

void ss_rows_rewind(ss_rows *rows)
{
    if (rows->lines.buffer)
        ss_line_reader_rewind(&rows->lines);
    if (rows->format->rewind)
        rows->format->rewind(rows);
    rows->line = rows->count = 0;
    rows->unplaced = rows->unnamed = rows->not_walking = (ss_row_count){0};
    rows->must_restart = false;
}

bool ss_rows_restart(ss_rows *rows)
{
    if (!rows->must_restart)
        return false;
    ss_rows_rewind(rows);
    return true;
}

static bool is_wanted(ss_rows *rows, const ss_row *row)
{
    const char *run = rows->options->run;
    const ss_labels *runs = &rows->labels.runs;
    if (run && (runs->count == 0 || strcmp(runs->items[row->run].text, run) != 0))
        return false;
    /* In a recording, an agent whose rows ended early would count as arrived. */
    if (rows->tells_arrival || !(isnan(row->sample.position.x) || isnan(row->sample.position.y)))
        return true;
    ss_count_row(&rows->unplaced, rows->line);
    return false;
}

static bool in_range(ss_vec2 point)
{
    return fabs(point.x) <= SS_MAX_COORDINATE && fabs(point.y) <= SS_MAX_COORDINATE;
}

static ss_status check_row(const ss_rows *rows, const ss_row *row, ss_error *err)
{
    ss_vec2 at = row->sample.position;
    if (!(fabs(row->sample.time) <= SS_MAX_TIME))
        return ss_fail_rows(rows, err,
                            "the time %g s is past the limit of %g s; if it is in another unit, "
                            "name that, as in --columns id,time/ms,x,y",
                            row->sample.time, SS_MAX_TIME);
    if (!in_range(at))
        return ss_fail_rows(
            rows, err, "id %s is at (%g, %g) at %g s, which is not within %g m of the origin",
            ss_rows_show_id(rows, row->id).text, at.x, at.y, row->sample.time, SS_MAX_COORDINATE);
    if (fabsf(row->level.height) > SS_MAX_COORDINATE)
        return ss_fail_rows(rows, err, "the height is past the limit of %g m", SS_MAX_COORDINATE);
    if (!(row->radius >= SS_MIN_RADIUS && row->radius <= SS_MAX_RADIUS))
        return ss_fail_rows(rows, err, "id %s has a radius of %g m, which is not from %g to %g m",
                            ss_rows_show_id(rows, row->id).text, row->radius, SS_MIN_RADIUS,
                            SS_MAX_RADIUS);
    return SS_OK;
}

ss_status ss_rows_next(ss_rows *rows, ss_row *row, bool *found, ss_error *err)
{
    do {
        *row = (ss_row){.intent = {SS_UNKNOWN_VEC2, SS_UNKNOWN_VEC2}};
        SS_TRY(rows->format->next(rows, row, found, err));
        *found = *found && !rows->must_restart;
        if (!*found)
            return SS_OK;
        rows->count++;
    } while (!is_wanted(rows, row));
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
    return ss_fail_rows(rows, err, "id %s has two positions at one time, %.10g s",
                        ss_rows_show_id(rows, row->id).text, row->sample.time);
}

ss_status ss_rows_check_people(const ss_rows *rows, size_t count, ss_error *err)
{
    if (count > SS_MAX_AGENTS)
        return ss_fail_rows(rows, err, "more than the limit of %d people", SS_MAX_AGENTS);
    return SS_OK;
}
