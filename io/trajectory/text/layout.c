#include "io/trajectory/text/layout.h"

#include "io/trajectory/text/column_order.h"

#include <stdlib.h>
#include <string.h>

enum {
    SAMPLED_ROWS = 50000,
    HEIGHT_CHECK_ROWS = 1000,
    MOST_STOREYS = 32,
    OBSMAT_FIELDS = 8,
    LONGEST_OPTION = 1024
};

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
    for (bool found = true; *count < SAMPLED_ROWS;) {
        SS_TRY(ss_table_file_next(rows, &found, err));
        if (!found)
            break;
        ss_unlabelled_row *row = &sample[*count];
        SS_TRY(ss_table_file_number(rows, 1, "column 1", false, &row->keys[0], err));
        SS_TRY(ss_table_file_number(rows, 2, "column 2", false, &row->keys[1], err));
        SS_TRY(ss_table_file_number(rows, 3, "x", true, &row->position.x, err));
        SS_TRY(ss_table_file_number(rows, y_column, "y", true, &row->position.y, err));
        if (!isnan(row->position.x + row->position.y))
            ++*count;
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
    ss_rows_rewind(rows);
    return status;
}

/* Whether the first row has zero z and vertical speed, as in ETH's obsmat files. */
static ss_status is_obsmat(ss_rows *rows, bool *is, ss_error *err)
{
    double z = 1, vz = 1;
    if (((const ss_table_file *)rows->state)->preamble.field_count == OBSMAT_FIELDS) {
        SS_TRY(ss_table_file_next(rows, is, err));
        SS_TRY(ss_table_file_number(rows, 4, "column 4", true, &z, err));
        SS_TRY(ss_table_file_number(rows, 7, "column 7", true, &vz, err));
        ss_rows_rewind(rows);
    }
    *is = z == 0 && vz == 0;
    return SS_OK;
}

/* Splits a line of the preamble as the rows are split. A row with tabs has ' ' as its separator. */
static void split_kept(const ss_preamble *preamble, char *line, ss_field_list *fields)
{
    ss_fields_split(
        line, (char)(preamble->separator == ' ' && strchr(line, '\t') ? '\t' : preamble->separator),
        fields);
}

/* A line with a word for each column is a header, and may give another order than we would guess.
 */
static ss_status check_unknown_heading(const ss_rows *rows, ss_error *err)
{
    ss_table_file *text = rows->state;
    ss_preamble *preamble = &text->preamble;
    if (!preamble->heading)
        return SS_OK;
    char shown[64];
    snprintf(shown, sizeof shown, "%s", ss_trim(preamble->heading));
    for (char *at = shown; *at; at += ss_utf8_length(at))
        if (ss_utf8_length(at) == 0 || (unsigned char)*at < ' ')
            *at = *at == '\t' ? ' ' : '?';
    split_kept(preamble, preamble->heading, &text->fields);
    size_t words = 0;
    for (size_t i = 0; i < text->fields.count; i++)
        words += !strchr("([0123456789", *text->fields.at[i]);
    if (words == preamble->field_count && !preamble->heading_is_comment)
        return ss_fail(err, SS_EINPUT,
                       "%s:%zu: the header '%s' is not understood; name the columns with "
                       "--columns, such as frame,id,x,y or id,time,x,y",
                       rows->path, preamble->heading_line, shown);
    if (words == preamble->field_count || !preamble->heading_is_comment)
        ss_warn(rows->options->observer,
                "%s:%zu: '%s' is not understood as a header, so the rows must show the order of "
                "the columns; to be sure of it, give --columns",
                rows->path, preamble->heading_line, shown);
    return SS_OK;
}

/* For a file without a header, picks the published layout that fits its column count and rows. */
static ss_status recognise_layout(ss_rows *rows, bool *in_metres, ss_error *err)
{
    ss_table_file *text = rows->state;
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
    ss_table_file *text = rows->state;
    const ss_preamble *preamble = &text->preamble;
    const char *option = rows->options->columns;
    if (!option && !preamble->header_line) {
        SS_TRY(check_unknown_heading(rows, err));
        return recognise_layout(rows, in_metres, err);
    }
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

/* --columns replaces the names of a header, but the units in it still hold. */
static void take_heading_units(ss_table_file *text)
{
    ss_preamble *preamble = &text->preamble;
    ss_text_columns *columns = &text->columns;
    for (ss_column_role role = 0; preamble->header_line && role < SS_ROLE_COUNT; role++)
        for (ss_column_role named = 0; named < SS_ROLE_COUNT; named++)
            if (columns->of[role] && columns->of[role] == preamble->columns.of[named] &&
                columns->unit[role] == 0 && preamble->columns.unit[named] > 0 &&
                ss_role_has_unit(named) && (role == SS_ROLE_TIME) == (named == SS_ROLE_TIME))
                columns->unit[role] = preamble->columns.unit[named];
    if (!preamble->heading || preamble->heading_is_comment)
        return;
    split_kept(preamble, preamble->heading, &text->fields);
    for (ss_column_role role = 0; text->fields.count >= columns->count && role < SS_ROLE_COUNT;
         role++) {
        const char *unit =
            columns->of[role] ? strpbrk(ss_table_file_field(text, columns->of[role]), "/([") : NULL;
        if (unit && unit != ss_table_file_field(text, columns->of[role]) &&
            columns->unit[role] == 0 && ss_column_unit(unit, role) > 0)
            columns->unit[role] = ss_column_unit(unit, role);
    }
}

/* A row of units with too few fields, such as "s m m" under "id time x y", has none for the
 * columns that need none. */
static size_t place_of_unit(const ss_table_file *text, ss_column_role role, bool is_short)
{
    const size_t *of = text->columns.of;
    size_t place = of[role];
    for (ss_column_role other = 0; is_short && other < SS_ROLE_COUNT; other++)
        place -= of[other] && of[other] < of[role] && !ss_role_has_unit(other);
    return place;
}

static ss_status take_units_row(ss_rows *rows, ss_error *err)
{
    ss_table_file *text = rows->state;
    ss_text_columns *columns = &text->columns;
    split_kept(&text->preamble, text->preamble.units, &text->fields);
    bool is_short =
        text->fields.written < columns->of[SS_ROLE_X] ||
        text->fields.written < columns->of[SS_ROLE_Y] ||
        ss_column_unit(ss_table_file_field(text, columns->of[SS_ROLE_ID]), SS_ROLE_TIME) > 0 ||
        ss_column_unit(ss_table_file_field(text, columns->of[SS_ROLE_ID]), SS_ROLE_X) > 0 ||
        (columns->of[SS_ROLE_TIME] &&
         ss_column_unit(ss_table_file_field(text, columns->of[SS_ROLE_TIME]), SS_ROLE_X) > 0);
    for (ss_column_role role = 0; role < SS_ROLE_COUNT; role++) {
        if (!columns->of[role] || !ss_role_has_unit(role))
            continue;
        const char *field = ss_table_file_field(text, place_of_unit(text, role, is_short));
        double unit = ss_column_unit(field, role);
        if (unit > 0 && columns->unit[role] > 0 && unit != columns->unit[role])
            return ss_fail(err, SS_EINPUT,
                           "%s:%zu: %s is in '%.20s' here, but its name gives another unit",
                           rows->path, text->preamble.units_line, ss_column_role_name(role), field);
        if (unit != 0 && !(columns->unit[role] > 0))
            columns->unit[role] = unit;
    }
    return SS_OK;
}

static ss_status choose_length_unit(ss_rows *rows, bool in_metres, ss_error *err)
{
    ss_table_file *text = rows->state;
    double *units = text->columns.unit, x = units[SS_ROLE_X], y = units[SS_ROLE_Y];
    double stated = x > 0 ? x : y > 0 ? y : text->preamble.unit, unit = 1;
    bool unknown_unit = isnan(x) || isnan(y);
    if (unknown_unit && rows->options->unit == 0)
        return ss_fail(
            err, SS_EINPUT,
            "%s: the unit of %s is not one that is known; give it with --unit m, cm or mm",
            rows->path, isnan(x) ? "x" : "y");
    if (unknown_unit || stated > 0 || rows->options->unit > 0 || !in_metres)
        SS_TRY(ss_rows_resolve_unit(rows, unknown_unit ? 0 : stated, &unit, err));
    for (ss_column_role role = SS_ROLE_X; role <= SS_ROLE_GOAL_Y; role++)
        units[role] = units[role] > 0 ? units[role] : unit;
    return SS_OK;
}

static ss_status choose_time_unit(ss_rows *rows, ss_error *err)
{
    ss_table_file *text = rows->state;
    double *units = text->columns.unit;
    units[SS_ROLE_ID] = units[SS_ROLE_FRAME] = text->fps = 1;
    if (!text->columns.of[SS_ROLE_TIME])
        return ss_rows_resolve_fps(rows, text->preamble.fps, &text->fps, err);
    if (isnan(units[SS_ROLE_TIME]))
        return ss_fail_rows(
            rows, err,
            "the unit of the time is not s, ms, us, ns or min; call it a frame with --columns, and "
            "give --fps");
    if (rows->options->fps > 0)
        ss_warn(rows->options->observer, "%s has a time column, so --fps is not used", rows->path);
    units[SS_ROLE_TIME] = units[SS_ROLE_TIME] > 0 ? units[SS_ROLE_TIME] : 1;
    return SS_OK;
}

/* Sets the allowed field count, because an extra or missing field shifts a row's columns. */
static void expect_fields(ss_table_file *text)
{
    const ss_preamble *preamble = &text->preamble;
    bool names_all = preamble->header_is_bare ? preamble->header_is_full
                                              : preamble->header_line && preamble->separator == ',';
    text->most_fields = names_all ? preamble->columns.count : SS_MAX_FIELDS;
    if (preamble->separator == ' ')
        text->least_fields =
            text->most_fields < preamble->field_count ? text->most_fields : preamble->field_count;
}

/* The heights of storeys are far apart, and there are few of them. */
typedef struct storeys {
    double heights[MOST_STOREYS];
    size_t count;
    bool unlikely;
} storeys;

static void note_height(storeys *s, double height)
{
    for (size_t i = 0; i < s->count; i++)
        if (fabs(height - s->heights[i]) <= SS_MEETING_HEIGHT) {
            s->unlikely |= height != s->heights[i];
            return;
        }
    s->unlikely |= s->count == MOST_STOREYS;
    if (s->count < MOST_STOREYS)
        s->heights[s->count++] = height;
}

/* In game engines y is the height, so reading x and y would put the whole crowd on one line. */
static void warn_if_y_is_up(ss_rows *rows)
{
    ss_table_file *text = rows->state;
    const ss_text_columns *columns = &text->columns;
    if (!columns->of[SS_ROLE_Z] || !text->preamble.header_is_bare || rows->options->columns)
        return;
    ss_box range = SS_EMPTY_BOX; /* of (y, z) */
    storeys seen = {0};
    bool found = false;
    for (size_t i = 0;
         i < HEIGHT_CHECK_ROWS && ss_table_file_next(rows, &found, NULL) == SS_OK && found; i++) {
        double y = 0, z = 0;
        if (!ss_field_number(ss_table_file_field(text, columns->of[SS_ROLE_Y]), &y, &(char){0}) ||
            !ss_field_number(ss_table_file_field(text, columns->of[SS_ROLE_Z]), &z, &(char){0}))
            continue;
        ss_vec2 at = {y * columns->unit[SS_ROLE_Y], z * columns->unit[SS_ROLE_Z]};
        range = ss_box_union(range, ss_box_at(at));
        note_height(&seen, at.y);
    }
    ss_rows_rewind(rows);
    if (seen.unlikely && range.ymax - range.ymin > 10 * (range.xmax - range.xmin))
        ss_warn(rows->options->observer,
                "%s: z is taken as the height, though it changes far more than y; if y is the "
                "height, say so with --columns, such as id,time,x,z,y",
                rows->path);
}

ss_status ss_table_file_choose_layout(ss_rows *rows, ss_error *err)
{
    ss_table_file *text = rows->state;
    bool in_metres = false;
    ss_rows_rewind(rows);
    SS_TRY(choose_columns(rows, &in_metres, err));
    if (rows->options->columns)
        take_heading_units(text);
    if (text->preamble.units)
        SS_TRY(take_units_row(rows, err));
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
