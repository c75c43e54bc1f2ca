/* Reads text trajectories: CSV, Juelich, PedPy, Pathfinder, ETH and UCY. These formats differ only
 * in how they state their columns, unit and frame rate. */
#include "core/base/array.h"
#include "core/text/name_list.h"
#include "core/text/number.h"
#include "io/trajectory/text/layout.h"

#include <string.h>

/* Leaves *value unchanged if the column is absent, or is optional and has no value in this row. */
static ss_status read_role(const ss_rows *rows, ss_column_role role, double *value, ss_error *err)
{
    const ss_table_file *text = rows->state;
    size_t column = text->columns.of[role];
    bool is_optional = role >= SS_ROLE_Z;
    if (!column || (is_optional && column > text->fields.count))
        return SS_OK;
    double number = 0;
    SS_TRY(ss_table_file_number(rows, column, ss_column_role_name(role), role >= SS_ROLE_X, &number,
                                err));
    if (!is_optional || !isnan(number))
        *value = number * text->columns.unit[role];
    return SS_OK;
}

/* A field as a name. The numbers 2 and 2.0 are one name. */
static const char *name_in(const ss_table_file *text, ss_column_role role,
                           char number[SS_NUMBER_BYTES])
{
    const char *field = ss_table_file_field(text, text->columns.of[role]);
    double value = 0;
    char mark = 0;
    if (!ss_field_number(field, &value, &mark) || !mark || value != floor(value) ||
        fabs(value) > 1e15)
        return field;
    ss_format_integer(number, (int64_t)value);
    return number;
}

static ss_status read_level(const ss_rows *rows, ss_level *level, ss_error *err)
{
    const ss_table_file *text = rows->state;
    char number[SS_NUMBER_BYTES];
    if (text->columns.of[SS_ROLE_FLOOR]) {
        uint64_t hash = ss_label_hash(name_in(text, SS_ROLE_FLOOR, number));
        level->floor = (uint32_t)(hash ^ hash >> 32);
    }
    double height = text->columns.of[SS_ROLE_Z] ? NAN : 0;
    SS_TRY(read_role(rows, SS_ROLE_Z, &height, err));
    level->height = (float)height;
    return SS_OK;
}

/* Several columns, such as scene and trial, name a run together: "lobby/3". */
static ss_status read_run(ss_rows *rows, uint32_t *run, ss_error *err)
{
    const ss_table_file *text = rows->state;
    char name[4 * (SS_MAX_LABEL_BYTES + 3)], number[SS_NUMBER_BYTES], *end = name;
    bool is_named = false;
    for (ss_column_role role = SS_ROLE_SCENE; role < SS_ROLE_COUNT; role++) {
        if (!text->columns.of[role])
            continue;
        end += snprintf(end, SS_MAX_LABEL_BYTES + 3, "%s%.*s", is_named ? "/" : "",
                        SS_MAX_LABEL_BYTES + 1, name_in(text, role, number));
        is_named = true;
    }
    return is_named ? ss_rows_take_run(rows, name, run, err) : SS_OK;
}

/* A spreadsheet's last row must not become a person. */
static bool is_summary_word(const char *field)
{
    static const char *const words[] = {"total", "totals", "sum", "mean", "average"};
    return ss_is_one_of(field, words, SS_COUNT(words));
}

static bool lacks_a_name(const ss_table_file *text)
{
    for (ss_column_role role = SS_ROLE_FLOOR; role < SS_ROLE_COUNT; role++)
        if (text->columns.of[role] &&
            ss_field_is_missing(ss_table_file_field(text, text->columns.of[role])))
            return true;
    return false;
}

static ss_status read_id(ss_rows *rows, int64_t *id, ss_error *err)
{
    const ss_table_file *text = rows->state;
    const char *field = ss_table_file_field(text, text->columns.of[SS_ROLE_ID]);
    bool may_be_word = *field && (*field < '0' || *field > '9');
    if (may_be_word && (ss_field_is_missing(field) || (*field == '#' && strpbrk(field, "!?"))))
        return ss_fail_rows(rows, err, "id is '%.40s', which stands for a missing value", field);
    if (may_be_word && !rows->has_text_ids && rows->count > 0 && is_summary_word(field))
        return ss_fail_rows(rows, err, "id is '%s' where the others are numbers; remove this row",
                            field);
    return ss_rows_take_id(rows, field, id, err);
}

static ss_status check_field_count(const ss_rows *rows, ss_error *err)
{
    const ss_table_file *text = rows->state;
    if (text->fields.count >= text->least_fields && text->fields.count <= text->most_fields)
        return SS_OK;
    return ss_fail_rows(
        rows, err, "the row has %zu fields where %zu are expected%s", text->fields.count,
        text->fields.count < text->least_fields ? text->least_fields : text->most_fields,
        text->preamble.separator == ',' && text->fields.count > text->most_fields
            ? "; decimal commas need semicolons between the fields"
            : "");
}

/* The names are read last, so that a repeated header adds none. */
static ss_status read_row(ss_rows *rows, ss_row *row, ss_error *err)
{
    const ss_table_file *text = rows->state;
    SS_TRY(check_field_count(rows, err));
    SS_TRY(read_role(rows, text->columns.of[SS_ROLE_TIME] ? SS_ROLE_TIME : SS_ROLE_FRAME,
                     &row->sample.time, err));
    row->sample.time /= text->fps;
    SS_TRY(read_role(rows, SS_ROLE_X, &row->sample.position.x, err));
    SS_TRY(read_role(rows, SS_ROLE_Y, &row->sample.position.y, err));
    SS_TRY(read_role(rows, SS_ROLE_RADIUS, &row->radius, err));
    SS_TRY(read_level(rows, &row->level, err));
    if (rows->has_intents) {
        SS_TRY(read_role(rows, SS_ROLE_FACING_X, &row->intent.facing.x, err));
        SS_TRY(read_role(rows, SS_ROLE_FACING_Y, &row->intent.facing.y, err));
        SS_TRY(read_role(rows, SS_ROLE_GOAL_X, &row->intent.goal.x, err));
        SS_TRY(read_role(rows, SS_ROLE_GOAL_Y, &row->intent.goal.y, err));
    }
    SS_TRY(read_id(rows, &row->id, err));
    if (!isnan(row->sample.position.x + row->sample.position.y) && lacks_a_name(text))
        ss_count_row(&rows->unnamed, rows->line);
    return read_run(rows, &row->run, err);
}

/* Concatenated files repeat the header and the row of units. Other units must not be skipped. */
static bool repeats_preamble(const ss_table_file *text)
{
    ss_text_columns again = ss_text_columns_of(&text->fields);
    bool is_header = memcmp(again.of, text->columns.of, sizeof again.of) == 0;
    if (!is_header && !(text->preamble.units && ss_is_units_row(&text->fields)))
        return false;
    for (ss_column_role role = 0; role < SS_ROLE_COUNT; role++) {
        size_t column = text->columns.of[role];
        if (!column || !ss_role_has_unit(role))
            continue;
        double unit =
            is_header ? again.unit[role] : ss_column_unit(ss_table_file_field(text, column), role);
        if (unit > 0 && unit != text->columns.unit[role])
            return false;
    }
    return true;
}

static ss_status next_row(ss_rows *rows, ss_row *row, bool *found, ss_error *err)
{
    for (;;) {
        SS_TRY(ss_table_file_next(rows, found, err));
        ss_status status = *found ? read_row(rows, row, err) : SS_OK;
        if (status == SS_OK || !repeats_preamble(rows->state))
            return status;
    }
}

static ss_status open_text(ss_rows *rows, ss_error *err)
{
    SS_TRY(ss_preamble_read(&rows->lines, &((ss_table_file *)rows->state)->preamble, err));
    return ss_table_file_choose_layout(rows, err);
}

static void close_text(ss_rows *rows)
{
    ss_preamble_free(&((ss_table_file *)rows->state)->preamble);
}

const ss_trajectory_format ss_text_trajectory_format = {
    .state_bytes = sizeof(ss_table_file), .open = open_text, .next = next_row, .close = close_text};
