#include "io/table/text.h"

#include "core/text/number.h"

#include <stdlib.h>
#include <string.h>

enum { GAP = 2, GROUP_GAP = 3, SECTION_INDENT = 2, CELL_BYTES = SS_NUMBER_BYTES + 1 };

/* A column that is printed, and its position on the line. */
typedef struct placed_column {
    size_t column;
    size_t left, width; /* in characters */
    const ss_column *info;
} placed_column;

typedef struct layout {
    const ss_table *table;
    FILE *stream;
    placed_column *columns;
    size_t count;
    size_t cursor; /* characters written on this line */
} layout;

static size_t control_bytes(const unsigned char *at)
{
    if (at[0] == 0xc2 && at[1] >= 0x80 && at[1] < 0xa0) /* U+0080 to U+009F */
        return 2;
    return at[0] < 0x20 || at[0] == 0x7f;
}

static void write_printable_part(FILE *stream, const char *text, const char *end)
{
    while (text < end) {
        size_t control = control_bytes((const unsigned char *)text);
        fputc_unlocked(control ? '?' : *text, stream);
        text += control ? control : 1;
    }
}

void ss_write_printable(FILE *stream, const char *text)
{
    write_printable_part(stream, text, text + strlen(text));
}

static size_t characters(const char *text)
{
    size_t count = 0;
    for (; *text; text++)
        count += ((unsigned char)*text & 0xc0) != 0x80;
    return count;
}

static const char *cell_text(const ss_table *table, size_t row, size_t column,
                             char buffer[CELL_BYTES])
{
    const ss_column *info = ss_table_column(table, column);
    if (ss_table_is_empty(table, row, column))
        return info->type == SS_COLUMN_TEXT ? "" : "-";
    if (info->type == SS_COLUMN_TEXT)
        return ss_table_text(table, row, column);
    double value = ss_table_number(table, row, column);
    if (info->type == SS_COLUMN_INTEGER)
        ss_format_integer(buffer, ss_table_integer(table, row, column));
    else if (info->percent)
        memcpy(buffer + ss_format_fixed(buffer, 100 * value, info->decimals), "%", 2);
    else
        ss_format_fixed(buffer, value, info->decimals);
    return buffer;
}

static const char *heading_of(const ss_column *info)
{
    return info->heading ? info->heading : info->name;
}

static size_t widest_cell(const ss_table *table, size_t column)
{
    size_t width = characters(heading_of(ss_table_column(table, column)));
    for (size_t row = 0, rows = ss_table_rows(table); row < rows; row++) {
        char buffer[CELL_BYTES];
        size_t needed = characters(cell_text(table, row, column, buffer));
        width = needed > width ? needed : width;
    }
    return width;
}

static bool same_text(const char *a, const char *b)
{
    return a && b ? strcmp(a, b) == 0 : a == b;
}

/* Returns the index after the last column that has the same group heading as `first`. */
static size_t group_end(const layout *page, size_t first)
{
    size_t end = first + 1;
    while (end < page->count &&
           same_text(page->columns[end].info->group, page->columns[first].info->group))
        end++;
    return end;
}

static size_t group_width(const layout *page, size_t first, size_t end)
{
    size_t width = GAP * (end - first - 1);
    for (size_t i = first; i < end; i++)
        width += page->columns[i].width;
    return width;
}

static void lay_out(layout *page)
{
    size_t left = 0;
    for (size_t column = 0; column < ss_table_columns(page->table); column++) {
        const ss_column *info = ss_table_column(page->table, column);
        if (info->section)
            left = SECTION_INDENT;
        else if (!info->data_only)
            page->columns[page->count++] =
                (placed_column){column, 0, widest_cell(page->table, column), info};
    }
    for (size_t first = 0, end = 0; first < page->count; first = end) {
        end = group_end(page, first);
        const char *group = page->columns[first].info->group;
        size_t width = group_width(page, first, end), needed = group ? characters(group) : 0;
        page->columns[first].width += needed > width ? needed - width : 0;
        for (size_t i = first; i < end; i++) {
            page->columns[i].left = left;
            left += page->columns[i].width + (i + 1 < end ? GAP : GROUP_GAP);
        }
    }
}

static void write_at(layout *page, size_t left, const char *text)
{
    if (!*text)
        return; /* so that no line ends in blanks */
    for (; page->cursor < left; page->cursor++)
        fputc_unlocked(' ', page->stream);
    ss_write_printable(page->stream, text);
    page->cursor += characters(text);
}

static void write_cell(layout *page, const placed_column *place, const char *text)
{
    bool to_right = place->info->type != SS_COLUMN_TEXT;
    write_at(page, place->left + (to_right ? place->width - characters(text) : 0), text);
}

static void end_line(layout *page)
{
    if (page->cursor > 0)
        fputc_unlocked('\n', page->stream);
    page->cursor = 0;
}

/* Writes a group heading, "--- name ---", as wide as its columns. */
static void write_group(layout *page, size_t left, size_t width, const char *name)
{
    size_t start = left + (width - characters(name)) / 2;
    for (size_t at = left; at + 1 < start; at++)
        write_at(page, at, "-");
    write_at(page, start, name);
    for (size_t at = page->cursor + 1; at < left + width; at++)
        write_at(page, at, "-");
}

static void write_headings(layout *page)
{
    for (size_t first = 0, end = 0; first < page->count; first = end) {
        end = group_end(page, first);
        const placed_column *place = &page->columns[first];
        if (place->info->group)
            write_group(page, place->left, group_width(page, first, end), place->info->group);
    }
    end_line(page);
    for (size_t i = 0; i < page->count; i++)
        write_cell(page, &page->columns[i], heading_of(page->columns[i].info));
    end_line(page);
}

static void write_row(layout *page, size_t row)
{
    const ss_table *table = page->table;
    char buffer[CELL_BYTES];
    if (ss_table_column(table, 0)->section &&
        (row == 0 || !same_text(ss_table_text(table, row, 0), ss_table_text(table, row - 1, 0)))) {
        write_at(page, 0, cell_text(table, row, 0, buffer));
        end_line(page);
    }
    for (size_t i = 0; i < page->count; i++)
        write_cell(page, &page->columns[i], cell_text(table, row, page->columns[i].column, buffer));
    end_line(page);
}

static void write_lines(FILE *stream, const char *text)
{
    for (const char *end = NULL; (end = strchr(text, '\n')); text = end + 1) {
        write_printable_part(stream, text, end);
        fputc('\n', stream);
    }
    ss_write_printable(stream, text);
}

static bool write_table(const ss_table *table, FILE *stream)
{
    layout page = {.table = table,
                   .stream = stream,
                   .columns = calloc(ss_table_columns(table) + 1, sizeof(placed_column))};
    if (!page.columns)
        return false;
    lay_out(&page);
    if (ss_table_title(table)) {
        write_lines(stream, ss_table_title(table));
        fputc('\n', stream);
    }
    write_headings(&page);
    for (size_t row = 0; row < ss_table_rows(table) && !ferror(stream); row++)
        write_row(&page, row);
    if (*ss_table_notes(table))
        fputc('\n', stream);
    write_lines(stream, ss_table_notes(table));
    free(page.columns);
    return true;
}

bool ss_table_write_text(const ss_table *table, FILE *stream)
{
    ss_table *view = ss_table_as_built(table);
    bool had_memory = view && write_table(view, stream);
    free(view);
    return had_memory;
}
