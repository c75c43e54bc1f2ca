/* Reading Vadere's .traj. A line is a footstep: a person walks from its start at simTime to its end
 * at endTime, and stands there until the next one. */
#include "core/base/array.h"
#include "io/trajectory/text/table_file.h"

#include <stdlib.h>
#include <string.h>

enum { ID, START_TIME, END_TIME, START_X, START_Y, END_X, END_Y, COLUMNS };
enum { MOST_TITLE_LINES = 100, SNIFFED_BYTES = 1024 };

static const char *const names[COLUMNS] = {"pedestrianId", "simTime", "endTime", "startX",
                                           "startY",       "endX",    "endY"};

/* The end of a person's latest footstep. It becomes a row unless the next one begins by then. */
typedef struct step_end {
    int64_t id;
    double began; /* s */
    ss_sample sample;
    size_t line;
} step_end;

typedef struct footsteps {
    ss_table_file table; /* first, for the functions that take the state as one */
    size_t columns[COLUMNS];
    step_end *ends;
    size_t end_count, end_capacity;
    size_t flushed;      /* the ends that became rows after the last line */
    ss_key_table places; /* from an id to its end */
    bool has_waiting;
    step_end waiting; /* a start that follows the row last given */
} footsteps;

/* Vadere may add the number of the processor that wrote a column, as in "endX-PID1". */
static bool is_column(const char *field, const char *name)
{
    size_t length = strlen(name);
    return strncasecmp(field, name, length) == 0 &&
           (!field[length] || strncasecmp(field + length, "-PID", 4) == 0);
}

static bool is_header(const char *line)
{
    return strcasestr(line, names[ID]) && strcasestr(line, names[START_TIME]) &&
           strcasestr(line, names[START_X]);
}

static bool recognises(const char *start)
{
    for (int i = 0; i < MOST_TITLE_LINES && *start; i++) {
        char line[SNIFFED_BYTES];
        size_t length = strcspn(start, "\r\n");
        snprintf(line, sizeof line, "%.*s", (int)length, start);
        if (is_header(line))
            return true;
        start += length + strspn(start + length, "\r\n");
    }
    return false;
}

static ss_status read_header(ss_rows *rows, footsteps *f, char *line, ss_error *err)
{
    const char *separator = strpbrk(line, ";,|");
    f->table.preamble.separator = (char)(separator ? *separator : ' ');
    f->table.preamble.first_row = rows->lines.number + 1;
    ss_field_list *fields = &f->table.fields;
    ss_fields_split(line, f->table.preamble.separator, fields);
    f->table.most_fields = fields->count;
    rows->line = rows->lines.number;
    for (size_t c = 0; c < COLUMNS; c++) {
        for (size_t i = fields->count; i > 0; i--)
            if (is_column(fields->at[i - 1], names[c]))
                f->columns[c] = i;
        if (!f->columns[c])
            return ss_fail_rows(rows, err, "Vadere's header has no column %s", names[c]);
    }
    return SS_OK;
}

static ss_status open_footsteps(ss_rows *rows, ss_error *err)
{
    char *line = NULL;
    do {
        SS_TRY(ss_line_reader_next(&rows->lines, &line, err));
        if (!line)
            return ss_fail_rows(rows, err, "Vadere's header is missing");
    } while (!is_header(line));
    char *comment = ss_comment_text(line);
    SS_TRY(read_header(rows, rows->state, comment ? comment : line, err));
    rows->has_no_gaps = true;
    if (rows->options->fps > 0)
        ss_warn(rows->options->observer, "%s has a time column, so --fps is not used", rows->path);
    return ss_rows_resolve_unit(rows, 1, &(double){0}, err);
}

/* Gives the start of the line's footstep as `waiting`, and its end. */
static ss_status read_footstep(ss_rows *rows, footsteps *f, step_end *end, ss_error *err)
{
    size_t count = f->table.fields.count, expected = f->table.most_fields;
    if (count > expected || (count < expected && f->table.preamble.separator == ' '))
        return ss_fail_rows(rows, err, "the row has %zu fields where %zu are expected", count,
                            expected);
    double of[COLUMNS] = {0};
    for (size_t c = START_TIME; c < COLUMNS; c++)
        SS_TRY(ss_table_file_number(rows, f->columns[c], names[c], c >= START_X, &of[c], err));
    if (of[END_TIME] < of[START_TIME])
        return ss_fail_rows(rows, err, "the footstep ends at %.10g s, before it begins",
                            of[END_TIME]);
    int64_t id = 0;
    SS_TRY(ss_rows_take_id(rows, ss_table_file_field(&f->table, f->columns[ID]), &id, err));
    f->waiting = (step_end){id, 0, {of[START_TIME], {of[START_X], of[START_Y]}}, rows->line};
    *end = (step_end){id, of[START_TIME], {of[END_TIME], {of[END_X], of[END_Y]}}, rows->line};
    return SS_OK;
}

static void give(ss_rows *rows, const step_end *point, ss_row *row)
{
    row->id = point->id;
    row->sample = point->sample;
    rows->line = point->line;
}

static bool is_before(double time, double other)
{
    return time < other && !ss_same_time(time, other);
}

/* Gives the end of the person's last footstep if a pause follows it, or else the new start. Of
 * footsteps that begin at one time, as after one that takes no time, only the first gives a start.
 */
static ss_status take_footstep(ss_rows *rows, footsteps *f, ss_row *row, bool *found, ss_error *err)
{
    step_end end = {0};
    SS_TRY(read_footstep(rows, f, &end, err));
    const ss_key_entry *known = ss_key_find(&f->places, (uint64_t)end.id);
    if (!known || rows->must_restart) {
        give(rows, &f->waiting, row);
        if (rows->must_restart)
            return SS_OK;
        SS_TRY(ss_rows_check_people(rows, f->end_count + 1, err));
        ss_key_entry *added = ss_key_add(&f->places, (uint64_t)end.id);
        if (!added || !SS_RESERVE(f->ends, f->end_capacity, f->end_count + 1))
            return ss_fail_memory(err);
        f->ends[added->place = f->end_count++] = end;
        return SS_OK;
    }
    step_end *last = &f->ends[known->place];
    if (is_before(end.began, last->began))
        return ss_fail_rows(
            rows, err,
            "id %s has a footstep at %.10g s after one at %.10g s; sort the rows by simTime",
            ss_rows_show_id(rows, end.id).text, end.began, last->began);
    *found = is_before(last->began, end.began);
    f->has_waiting =
        is_before(last->began, last->sample.time) && is_before(last->sample.time, end.began);
    give(rows, f->has_waiting ? last : &f->waiting, row);
    *last = end;
    return SS_OK;
}

static ss_status next_row(ss_rows *rows, ss_row *row, bool *found, ss_error *err)
{
    footsteps *f = rows->state;
    *found = f->has_waiting;
    if (f->has_waiting)
        give(rows, &f->waiting, row);
    f->has_waiting = false;
    while (!*found) {
        SS_TRY(ss_table_file_next(rows, found, err));
        if (!*found)
            break;
        if (is_column(ss_table_file_field(&f->table, f->columns[START_TIME]), names[START_TIME]))
            *found = false;
        else
            SS_TRY(take_footstep(rows, f, row, found, err));
    }
    while (!*found && f->flushed < f->end_count) {
        const step_end *end = &f->ends[f->flushed++];
        *found = is_before(end->began, end->sample.time);
        give(rows, end, row);
    }
    return SS_OK;
}

static void rewind_footsteps(ss_rows *rows)
{
    footsteps *f = rows->state;
    f->end_count = f->flushed = 0;
    f->has_waiting = false;
    ss_key_clear(&f->places);
}

static void close_footsteps(ss_rows *rows)
{
    footsteps *f = rows->state;
    free(f->ends);
    free(f->places.entries);
}

const ss_trajectory_format ss_vadere_format = {.recognises = recognises,
                                               .state_bytes = sizeof(footsteps),
                                               .open = open_footsteps,
                                               .next = next_row,
                                               .rewind = rewind_footsteps,
                                               .close = close_footsteps};
