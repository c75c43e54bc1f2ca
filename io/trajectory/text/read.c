/* Reads text trajectories: CSV, Juelich, PedPy, ETH and UCY. These formats differ only in how they
 * state their columns, unit and frame rate. */
#include "core/text/number.h"
#include "io/trajectory/format.h"
#include "io/trajectory/text/column_order.h"
#include "io/trajectory/text/preamble.h"

#include <stdlib.h>
#include <string.h>

#define LARGEST_WHOLE 9e15 /* a double holds every integer up to this exactly */

enum { SAMPLED_ROWS = 50000, HEIGHT_CHECK_ROWS = 1000, OBSMAT_FIELDS = 8, LONGEST_OPTION = 1024 };

typedef struct text_file {
    ss_line_reader lines;
    ss_preamble preamble;
    ss_text_columns columns; /* with the unit of each length and of the time */
    double fps;
    size_t least_fields, most_fields;
    char decimal_mark; /* 0 until one is seen */
    ss_field_list fields;
} text_file;

/* Splits the next line that is not blank, a comment or part of the preamble. */
static ss_status next_fields(ss_rows *rows, bool *found, ss_error *err)
{
    text_file *text = rows->state;
    for (*found = false; !*found;) {
        char *line = NULL;
        SS_TRY(ss_line_reader_next(&text->lines, &line, err));
        if (!line)
            return SS_OK;
        if (text->lines.number < text->preamble.first_row || ss_comment_text(line) ||
            *line == '\x1a') /* the DOS end-of-file character */
            continue;
        ss_fields_split(line, text->preamble.separator, &text->fields);
        *found = text->fields.count > 0;
    }
    rows->line = text->lines.number;
    return SS_OK;
}

static void rewind_text(ss_rows *rows)
{
    ss_line_reader_rewind(&((text_file *)rows->state)->lines);
    rows->line = 0;
}

/* `column` counts from 1. */
static ss_status read_number(const ss_rows *rows, size_t column, const char *name, double *value,
                             ss_error *err)
{
    text_file *text = rows->state;
    const char *field = column <= text->fields.count ? text->fields.at[column - 1] : "";
    char mark = 0;
    if (!*field)
        return ss_fail_rows(rows, err, "%s is missing", name);
    if (!ss_field_number(field, value, &mark))
        return ss_fail_rows(rows, err, "%s is '%.40s', %s", name, field,
                            strcmp(field, "?") == 0 ? "as in a test set that withholds it"
                                                    : "not a number");
    if (mark == text->decimal_mark ||
        ss_field_check_mark(name, field, mark, &text->decimal_mark, err) == SS_OK)
        return SS_OK;
    ss_rows_locate(rows, err);
    return SS_EINPUT;
}

/* Leaves *value unchanged if the column is absent, or is optional and empty in this row. */
static ss_status read_role(const ss_rows *rows, ss_column_role role, double *value, ss_error *err)
{
    const text_file *text = rows->state;
    size_t column = text->columns.of[role];
    if (!column ||
        (role >= SS_ROLE_RADIUS && (column > text->fields.count || !*text->fields.at[column - 1])))
        return SS_OK;
    SS_TRY(read_number(rows, column, ss_column_role_name(role), value, err));
    *value *= text->columns.unit[role];
    return SS_OK;
}

static ss_status read_id(const ss_rows *rows, int64_t *id, ss_error *err)
{
    const text_file *text = rows->state;
    double value = 0;
    SS_TRY(read_role(rows, SS_ROLE_ID, &value, err));
    const char *field = text->fields.at[text->columns.of[SS_ROLE_ID] - 1];
    if (value == floor(value) && fabs(value) <= LARGEST_WHOLE)
        *id = (int64_t)value;
    else if (!ss_parse_integer(field, id))
        return ss_fail_rows(rows, err, "id is '%.40s', not a whole number of 64 bits", field);
    return SS_OK;
}

static ss_status read_row(const ss_rows *rows, ss_row *row, ss_error *err)
{
    const text_file *text = rows->state;
    if (text->fields.count < text->least_fields || text->fields.count > text->most_fields)
        return ss_fail_rows(
            rows, err, "the row has %zu fields where %zu are expected%s", text->fields.count,
            text->fields.count < text->least_fields ? text->least_fields : text->most_fields,
            text->preamble.separator == ',' && text->fields.count > text->most_fields
                ? "; decimal commas need semicolons between the fields"
                : "");
    SS_TRY(read_id(rows, &row->id, err));
    SS_TRY(read_role(rows, text->columns.of[SS_ROLE_TIME] ? SS_ROLE_TIME : SS_ROLE_FRAME,
                     &row->sample.time, err));
    row->sample.time /= text->fps;
    SS_TRY(read_role(rows, SS_ROLE_X, &row->sample.position.x, err));
    SS_TRY(read_role(rows, SS_ROLE_Y, &row->sample.position.y, err));
    SS_TRY(read_role(rows, SS_ROLE_RADIUS, &row->radius, err));
    if (!rows->has_intents)
        return SS_OK;
    SS_TRY(read_role(rows, SS_ROLE_FACING_X, &row->intent.facing.x, err));
    SS_TRY(read_role(rows, SS_ROLE_FACING_Y, &row->intent.facing.y, err));
    SS_TRY(read_role(rows, SS_ROLE_GOAL_X, &row->intent.goal.x, err));
    return read_role(rows, SS_ROLE_GOAL_Y, &row->intent.goal.y, err);
}

/* Concatenated files repeat the header line. */
static bool repeats_header(const text_file *text)
{
    ss_text_columns again = ss_text_columns_of(&text->fields);
    return memcmp(again.of, text->columns.of, sizeof again.of) == 0;
}

static ss_status next_row(ss_rows *rows, ss_row *row, bool *found, ss_error *err)
{
    for (;;) {
        SS_TRY(next_fields(rows, found, err));
        ss_status status = *found ? read_row(rows, row, err) : SS_OK;
        if (status == SS_OK || !repeats_header(rows->state))
            return status;
    }
}

static ss_text_columns columns_named(const char *names)
{
    char copy[LONGEST_OPTION];
    ss_field_list fields;
    snprintf(copy, sizeof copy, "%s", names);
    ss_fields_split(copy, strchr(copy, ',') ? ',' : ' ', &fields);
    return ss_text_columns_of(&fields);
}

/* Reads up to SAMPLED_ROWS rows from the start of the file. */
static ss_status sample_rows(ss_rows *rows, size_t y_column, ss_unlabelled_row *sample,
                             size_t *count, ss_error *err)
{
    for (bool found = true; *count < SAMPLED_ROWS; ++*count) {
        SS_TRY(next_fields(rows, &found, err));
        if (!found)
            break;
        ss_unlabelled_row *row = &sample[*count];
        SS_TRY(read_number(rows, 1, "column 1", &row->keys[0], err));
        SS_TRY(read_number(rows, 2, "column 2", &row->keys[1], err));
        SS_TRY(read_number(rows, 3, "x", &row->position.x, err));
        SS_TRY(read_number(rows, y_column, "y", &row->position.y, err));
    }
    return SS_OK;
}

static ss_status find_id_key(ss_rows *rows, size_t y_column, int *key, ss_error *err)
{
    ss_unlabelled_row *sample = malloc(SAMPLED_ROWS * sizeof *sample);
    if (!sample)
        return ss_fail_memory(err);
    size_t count = 0;
    ss_status status = sample_rows(rows, y_column, sample, &count, err);
    *key = status == SS_OK ? ss_find_id_key(sample, count) : -1;
    free(sample);
    rewind_text(rows);
    return status;
}

/* Whether the first row has zero z and vertical speed, as in ETH's obsmat files. */
static ss_status is_obsmat(ss_rows *rows, bool *is, ss_error *err)
{
    double z = 1, vz = 1;
    if (((const text_file *)rows->state)->preamble.field_count == OBSMAT_FIELDS) {
        SS_TRY(next_fields(rows, is, err));
        SS_TRY(read_number(rows, 4, "column 4", &z, err));
        SS_TRY(read_number(rows, 7, "column 7", &vz, err));
        rewind_text(rows);
    }
    *is = z == 0 && vz == 0;
    return SS_OK;
}

/* For a file without a header, picks the published layout that fits its column count and rows. */
static ss_status recognise_layout(ss_rows *rows, bool *in_metres, ss_error *err)
{
    text_file *text = rows->state;
    size_t fields = text->preamble.field_count;
    bool obsmat = false, petrack = text->preamble.fps > 0;
    int id_key = -1;
    if (fields < 4)
        return ss_fail(err, SS_EINPUT,
                       "%s:%zu: the row has %zu fields, but an id, a time or frame, x and y are "
                       "needed",
                       rows->path, text->preamble.first_row, fields);
    SS_TRY(is_obsmat(rows, &obsmat, err));
    SS_TRY(find_id_key(rows, obsmat ? 5 : 4, &id_key, err));
    if (obsmat && id_key != 0)
        text->columns = columns_named("frame,id,x,_,y");
    else if (fields == 4 && id_key == 1)
        text->columns = columns_named("frame,id,x,y");
    else if (petrack ? id_key != 1 : fields <= 5 && id_key == 0)
        text->columns = columns_named("id,frame,x,y");
    else
        return ss_fail(err, SS_EINPUT,
                       "%s:%zu: no header names the columns, and the rows do not show their order; "
                       "give it with --columns, such as id,frame,x,y or time,id,x,y",
                       rows->path, text->preamble.first_row);
    *in_metres = text->columns.of[SS_ROLE_FRAME] == 1;
    return SS_OK;
}

/* Sets *in_metres if this format uses metres by convention. */
static ss_status choose_columns(ss_rows *rows, bool *in_metres, ss_error *err)
{
    text_file *text = rows->state;
    const ss_preamble *preamble = &text->preamble;
    const char *option = rows->options->columns;
    if (!option && !preamble->header_line)
        return recognise_layout(rows, in_metres, err);
    text->columns = option ? columns_named(option) : preamble->columns;
    *in_metres = preamble->header_is_bare || text->columns.of[SS_ROLE_TIME];
    const char *missing = ss_text_columns_missing(&text->columns), *doubled = text->columns.doubled;
    if (option && (missing || doubled))
        return ss_fail(err, SS_EUSAGE, "--columns names %s %s; an example is frame,id,x,_,y",
                       missing ? "no" : "more than one", missing ? missing : doubled);
    if (missing || doubled)
        return ss_fail(err, SS_EINPUT,
                       "%s:%zu: the header has %s column for %s; name the columns with --columns, "
                       "such as id,time,x,y",
                       rows->path, preamble->header_line, missing ? "no" : "more than one",
                       missing ? missing : doubled);
    return SS_OK;
}

static ss_status choose_length_unit(ss_rows *rows, bool in_metres, ss_error *err)
{
    text_file *text = rows->state;
    double *units = text->columns.unit, x = units[SS_ROLE_X], y = units[SS_ROLE_Y];
    double stated = x > 0 ? x : y > 0 ? y : text->preamble.unit, unit = 1;
    bool unknown_unit = isnan(x) || isnan(y);
    if (unknown_unit || stated > 0 || rows->options->unit > 0 || !in_metres)
        SS_TRY(ss_rows_resolve_unit(rows, unknown_unit ? 0 : stated, &unit, err));
    for (ss_column_role role = SS_ROLE_X; role < SS_ROLE_COUNT; role++)
        units[role] = units[role] > 0 ? units[role] : unit;
    return SS_OK;
}

static ss_status choose_time_unit(ss_rows *rows, ss_error *err)
{
    text_file *text = rows->state;
    double *units = text->columns.unit;
    units[SS_ROLE_ID] = units[SS_ROLE_FRAME] = text->fps = 1;
    if (!text->columns.of[SS_ROLE_TIME])
        return ss_rows_resolve_fps(rows, text->preamble.fps, &text->fps, err);
    if (isnan(units[SS_ROLE_TIME]))
        return ss_fail_rows(rows, err,
                            "the time is in neither s nor ms; call it a frame with --columns, and "
                            "give --fps");
    if (rows->options->fps > 0)
        ss_warn(rows->options->observer, "%s has a time column, so --fps is not used", rows->path);
    units[SS_ROLE_TIME] = units[SS_ROLE_TIME] > 0 ? units[SS_ROLE_TIME] : 1;
    return SS_OK;
}

/* Sets the allowed field count, because an extra or missing field shifts a row's columns. */
static void expect_fields(text_file *text)
{
    const ss_preamble *preamble = &text->preamble;
    bool names_all = preamble->header_is_bare ? preamble->header_is_full
                                              : preamble->header_line && preamble->separator == ',';
    text->most_fields = names_all ? preamble->columns.count : SS_MAX_FIELDS;
    if (preamble->separator == ' ')
        text->least_fields =
            text->most_fields < preamble->field_count ? text->most_fields : preamble->field_count;
}

/* In game engines y is the height, so reading x and y would put the whole crowd on one line. */
static void warn_if_y_is_up(ss_rows *rows)
{
    text_file *text = rows->state;
    size_t y = text->columns.of[SS_ROLE_Y], z = text->columns.height;
    if (!z || !text->preamble.header_is_bare || rows->options->columns)
        return;
    ss_vec2 least = {INFINITY, INFINITY}, most = {-INFINITY, -INFINITY}, at; /* of (y, z) */
    bool found = false;
    char mark = 0;
    for (size_t i = 0; i < HEIGHT_CHECK_ROWS && next_fields(rows, &found, NULL) == SS_OK && found;
         i++)
        if (y <= text->fields.count && ss_field_number(text->fields.at[y - 1], &at.x, &mark) &&
            z <= text->fields.count && ss_field_number(text->fields.at[z - 1], &at.y, &mark)) {
            least = (ss_vec2){ss_min(least.x, at.x), ss_min(least.y, at.y)};
            most = (ss_vec2){ss_max(most.x, at.x), ss_max(most.y, at.y)};
        }
    rewind_text(rows);
    if (most.y - least.y > 10 * (most.x - least.x))
        ss_warn(rows->options->observer,
                "%s: z is not used, though it changes far more than y; if y is the height, say so "
                "with --columns, such as id,time,x,_,y",
                rows->path);
}

static ss_status open_text(ss_rows *rows, ss_error *err)
{
    text_file *text = rows->state;
    bool in_metres = false;
    SS_TRY(ss_line_reader_open(&text->lines, rows->path, err));
    SS_TRY(ss_preamble_read(&text->lines, &text->preamble, err));
    rewind_text(rows);
    SS_TRY(choose_columns(rows, &in_metres, err));
    ss_status time_status = choose_time_unit(rows, err);
    ss_status unit_status = choose_length_unit(rows, in_metres, time_status == SS_OK ? err : NULL);
    if (time_status != SS_OK && unit_status != SS_OK && rows->options->fps == 0 &&
        rows->options->unit == 0)
        return ss_fail(err, SS_EINPUT,
                       "%s: the file gives neither its frame rate nor its unit; give them with "
                       "--fps and --unit",
                       rows->path);
    SS_TRY(time_status);
    SS_TRY(unit_status);
    expect_fields(text);
    warn_if_y_is_up(rows);
    rows->has_intents = text->columns.of[SS_ROLE_FACING_X] || text->columns.of[SS_ROLE_GOAL_X];
    return SS_OK;
}

static void close_text(ss_rows *rows)
{
    ss_line_reader_close(&((text_file *)rows->state)->lines);
}

const ss_trajectory_format ss_text_trajectory_format = {.state_bytes = sizeof(text_file),
                                                        .open = open_text,
                                                        .next = next_row,
                                                        .rewind = rewind_text,
                                                        .close = close_text};
