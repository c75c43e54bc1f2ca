#include "core/text/table.h"

#include "core/base/arguments.h"
#include "core/base/array.h"
#include "core/base/plain_locale.h"

#include <assert.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#define NO_INTEGER INT64_MIN

enum { TEXT_BLOCK_BYTES = 16384 };

/* Empty is NULL, NO_INTEGER or NAN, by the column's type. */
typedef union cell {
    const char *text;
    int64_t integer;
    double real;
} cell;

/* A table may hold millions of strings, so they are packed into blocks that never move. */
typedef struct text_block {
    struct text_block *previous;
    size_t used, size;
    char bytes[];
} text_block;

struct ss_table {
    ss_column *columns;
    size_t column_count, column_capacity;
    size_t *order; /* once finished: for each column number, its place in `columns` and in a row */
    cell *cells;   /* row by row */
    size_t cell_count, cell_capacity;
    text_block *texts;
    const char *title;
    char *notes;
    size_t notes_length, notes_capacity;
    bool out_of_memory;
};

static bool usable(const ss_table *table)
{
    return table && !table->out_of_memory;
}

static char *text_room(ss_table *table, size_t bytes)
{
    text_block *block = table->texts;
    if (!block || block->size - block->used < bytes) {
        size_t size = bytes > TEXT_BLOCK_BYTES ? bytes : TEXT_BLOCK_BYTES;
        block = malloc(sizeof *block + size);
        if (!block) {
            table->out_of_memory = true;
            return NULL;
        }
        *block = (text_block){.previous = table->texts, .size = size};
        table->texts = block;
    }
    block->used += bytes;
    return block->bytes + block->used - bytes;
}

static const char *keep_text(ss_table *table, const char *text)
{
    if (!text)
        return NULL;
    size_t bytes = strlen(text) + 1;
    char *room = text_room(table, bytes);
    return room ? memcpy(room, text, bytes) : NULL;
}

SS_PRINTF(2, 0) static const char *keep_formatted(ss_table *table, const char *format, va_list args)
{
    char *text = NULL;
    locale_t before = uselocale(ss_plain_locale());
    int length = vasprintf(&text, format, args);
    uselocale(before);
    if (length < 0) {
        table->out_of_memory = true;
        return NULL;
    }
    const char *kept = keep_text(table, text);
    free(text);
    return kept;
}

ss_table *ss_table_create(const ss_column *columns, size_t count)
{
    ss_table *table = calloc(1, sizeof *table);
    ss_table_add_columns(table, columns, count);
    return table;
}

void ss_table_add_columns(ss_table *table, const ss_column *columns, size_t count)
{
    for (size_t i = 0; i < count; i++)
        ss_table_add_column(table, columns[i]);
}

void ss_table_add_column(ss_table *table, ss_column column)
{
    if (!usable(table))
        return;
    assert(table->cell_count == 0);
    column.name = keep_text(table, column.name);
    column.heading = keep_text(table, column.heading);
    column.group = keep_text(table, column.group);
    if (SS_RESERVE(table->columns, table->column_capacity, table->column_count + 1))
        table->columns[table->column_count++] = column;
    else
        table->out_of_memory = true;
}

static ss_column_type next_type(const ss_table *table)
{
    assert(table->column_count > 0);
    return table->columns[table->cell_count % table->column_count].type;
}

static void put(ss_table *table, ss_column_type type, cell value)
{
    assert(type == next_type(table));
    (void)type;
    if (SS_RESERVE(table->cells, table->cell_capacity, table->cell_count + 1))
        table->cells[table->cell_count++] = value;
    else
        table->out_of_memory = true;
}

void ss_table_put_text(ss_table *table, const char *text)
{
    if (usable(table))
        put(table, SS_COLUMN_TEXT, (cell){.text = keep_text(table, text)});
}

void ss_table_put_format(ss_table *table, const char *format, ...)
{
    if (!usable(table))
        return;
    va_list args;
    va_start(args, format);
    put(table, SS_COLUMN_TEXT, (cell){.text = keep_formatted(table, format, args)});
    va_end(args);
}

void ss_table_put_integer(ss_table *table, int64_t value)
{
    if (!usable(table))
        return;
    if (next_type(table) == SS_COLUMN_REAL)
        put(table, SS_COLUMN_REAL, (cell){.real = (double)value});
    else
        put(table, SS_COLUMN_INTEGER, (cell){.integer = value});
}

void ss_table_put_real(ss_table *table, double value)
{
    if (usable(table))
        put(table, SS_COLUMN_REAL, (cell){.real = value});
}

void ss_table_put_empty(ss_table *table)
{
    if (!usable(table))
        return;
    if (next_type(table) == SS_COLUMN_TEXT)
        ss_table_put_text(table, NULL);
    else if (next_type(table) == SS_COLUMN_INTEGER)
        ss_table_put_integer(table, NO_INTEGER);
    else
        ss_table_put_real(table, NAN);
}

void ss_table_set_title(ss_table *table, const char *format, ...)
{
    if (!usable(table))
        return;
    va_list args;
    va_start(args, format);
    table->title = keep_formatted(table, format, args);
    va_end(args);
}

void ss_table_extend_title(ss_table *table, const char *format, ...)
{
    if (!usable(table))
        return;
    va_list args;
    va_start(args, format);
    const char *line = keep_formatted(table, format, args);
    va_end(args);
    if (line && table->title)
        ss_table_set_title(table, "%s\n%s", table->title, line);
    else
        table->title = line;
}

static bool has_line(const char *lines, const char *line, size_t length)
{
    for (const char *at = lines; *at; at = strchr(at, '\n') + 1)
        if (strncmp(at, line, length) == 0 && at[length] == '\n')
            return true;
    return false;
}

void ss_table_add_note(ss_table *table, const char *format, ...)
{
    if (!usable(table))
        return;
    va_list args;
    va_start(args, format);
    const char *note = keep_formatted(table, format, args);
    va_end(args);
    size_t length = note ? strlen(note) : 0;
    if (!note || has_line(ss_table_notes(table), note, length))
        return;
    if (!SS_RESERVE(table->notes, table->notes_capacity, table->notes_length + length + 2)) {
        table->out_of_memory = true;
        return;
    }
    snprintf(table->notes + table->notes_length, length + 2, "%s\n", note);
    table->notes_length += length + 1;
}

static void number_columns(ss_table *table)
{
    free(table->order);
    table->order = calloc(table->column_count + 1, sizeof *table->order);
    table->out_of_memory = !table->order;
    size_t next = 0;
    for (int appended = 0; table->order && appended < 2; appended++)
        for (size_t place = 0; place < table->column_count; place++)
            if (table->columns[place].appended == appended)
                table->order[next++] = place;
}

static size_t place_of(const ss_table *table, size_t column)
{
    return table->order ? table->order[column] : column;
}

ss_table *ss_table_as_built(const ss_table *table)
{
    ss_table *view = malloc(sizeof *view);
    if (view) {
        *view = *table;
        view->order = NULL;
    }
    return view;
}

ss_status ss_table_finish(ss_table *table, ss_status status, ss_table **out, ss_error *err)
{
    if (usable(table))
        number_columns(table);
    if (status == SS_OK && !usable(table))
        status = ss_fail_memory(err);
    if (status != SS_OK) {
        ss_table_free(table);
        table = NULL;
    }
    assert(!table || table->cell_count == ss_table_rows(table) * table->column_count);
    *out = table;
    return status;
}

void ss_table_free(ss_table *table)
{
    if (!table)
        return;
    while (table->texts) {
        text_block *previous = table->texts->previous;
        free(table->texts);
        table->texts = previous;
    }
    free(table->columns);
    free(table->order);
    free(table->cells);
    free(table->notes);
    free(table);
}

size_t ss_table_rows(const ss_table *table)
{
    return table && table->column_count ? table->cell_count / table->column_count : 0;
}

size_t ss_table_columns(const ss_table *table)
{
    return table ? table->column_count : 0;
}

const ss_column *ss_table_column(const ss_table *table, size_t column)
{
    return &table->columns[place_of(table, column)];
}

const char *ss_table_column_name(const ss_table *table, size_t column)
{
    return column < ss_table_columns(table) ? ss_table_column(table, column)->name : NULL;
}

ss_column_type ss_table_column_type(const ss_table *table, size_t column)
{
    return column < ss_table_columns(table) ? ss_table_column(table, column)->type : SS_COLUMN_TEXT;
}

size_t ss_table_find(const ss_table *table, const char *name)
{
    for (size_t column = 0; name && column < ss_table_columns(table); column++)
        if (strcmp(ss_table_column(table, column)->name, name) == 0)
            return column;
    return SIZE_MAX;
}

const char *ss_table_title(const ss_table *table)
{
    return table->title;
}

const char *ss_table_notes(const ss_table *table)
{
    return table && table->notes ? table->notes : "";
}

static bool has_cell(const ss_table *table, size_t row, size_t column)
{
    return column < ss_table_columns(table) && row < ss_table_rows(table);
}

static cell cell_at(const ss_table *table, size_t row, size_t column)
{
    return table->cells[row * table->column_count + place_of(table, column)];
}

int64_t ss_table_integer(const ss_table *table, size_t row, size_t column)
{
    return cell_at(table, row, column).integer;
}

double ss_table_number(const ss_table *table, size_t row, size_t column)
{
    if (!has_cell(table, row, column))
        return NAN;
    cell value = cell_at(table, row, column);
    ss_column_type type = ss_table_column(table, column)->type;
    if (type == SS_COLUMN_REAL)
        return value.real;
    return type == SS_COLUMN_INTEGER && value.integer != NO_INTEGER ? (double)value.integer : NAN;
}

ss_status ss_table_numbers(const ss_table *table, double *numbers, size_t count, ss_error *err)
{
    SS_NEED(table);
    SS_NEED(numbers);
    if (count != table->cell_count)
        return ss_fail(err, SS_EUSAGE, "the table has %zu cells, not %zu", table->cell_count,
                       count);
    for (size_t i = 0; i < count; i++)
        numbers[i] = ss_table_number(table, i / table->column_count, i % table->column_count);
    return SS_OK;
}

const char *ss_table_text(const ss_table *table, size_t row, size_t column)
{
    return has_cell(table, row, column) && ss_table_column(table, column)->type == SS_COLUMN_TEXT
               ? cell_at(table, row, column).text
               : NULL;
}

bool ss_table_is_empty(const ss_table *table, size_t row, size_t column)
{
    return !ss_table_text(table, row, column) && isnan(ss_table_number(table, row, column));
}
