#include "io/table/data.h"

#include "core/text/number.h"

#include <jansson.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static void write_number(const ss_table *table, size_t row, size_t column, FILE *stream)
{
    char text[SS_NUMBER_BYTES];
    if (ss_table_column_type(table, column) == SS_COLUMN_INTEGER)
        ss_format_integer(text, ss_table_integer(table, row, column));
    else
        ss_format_exact(text, ss_table_number(table, row, column));
    fputs_unlocked(text, stream);
}

void ss_csv_write_text(FILE *stream, const char *text)
{
    char first = text[strspn(text, " \t\r\n")];
    bool is_formula = (first && strchr("=+-@", first)) || text[0] == '\t' || text[0] == '\r';
    /* Some spreadsheets also split fields at semicolons and tabs. */
    bool quoted = strpbrk(text, ",;\t\"\r\n") != NULL;
    if (quoted)
        fputc_unlocked('"', stream);
    if (is_formula)
        fputc_unlocked('\'', stream);
    for (; *text; text++) {
        if (*text == '"')
            fputc_unlocked('"', stream);
        fputc_unlocked(*text, stream);
    }
    if (quoted)
        fputc_unlocked('"', stream);
}

static void write_csv_cell(const ss_table *table, size_t row, size_t column, FILE *stream)
{
    if (ss_table_is_empty(table, row, column))
        return;
    if (ss_table_column_type(table, column) == SS_COLUMN_TEXT)
        ss_csv_write_text(stream, ss_table_text(table, row, column));
    else
        write_number(table, row, column, stream);
}

void ss_table_write_csv(const ss_table *table, FILE *stream)
{
    size_t columns = ss_table_columns(table);
    for (size_t column = 0; column < columns; column++) {
        ss_csv_write_text(stream, ss_table_column_name(table, column));
        fputc_unlocked(column + 1 < columns ? ',' : '\n', stream);
    }
    for (size_t row = 0; row < ss_table_rows(table) && !ferror(stream); row++) {
        for (size_t column = 0; column < columns; column++) {
            write_csv_cell(table, row, column, stream);
            fputc_unlocked(column + 1 < columns ? ',' : '\n', stream);
        }
    }
}

/* A file's name need not be UTF-8, but JSON must be. */
static json_t *ascii_string(const char *text)
{
    char *copy = strdup(text);
    for (char *at = copy; at && *at; at++)
        if ((unsigned char)*at >= 0x80)
            *at = '?';
    json_t *string = json_string(copy);
    free(copy);
    return string;
}

bool ss_json_write_text(const char *text, FILE *stream)
{
    json_t *string = json_string(text);
    if (!string)
        string = ascii_string(text);
    if (!string)
        return false;
    json_dumpf(string, stream, JSON_ENCODE_ANY);
    json_decref(string);
    return true;
}

static bool write_json_cell(const ss_table *table, size_t row, size_t column, FILE *stream)
{
    if (!ss_json_write_text(ss_table_column_name(table, column), stream))
        return false;
    fputs_unlocked(": ", stream);
    const char *text = ss_table_text(table, row, column);
    if (text)
        return ss_json_write_text(text, stream);
    if (isfinite(ss_table_number(table, row, column)))
        write_number(table, row, column, stream);
    else
        fputs_unlocked("null", stream);
    return true;
}

bool ss_table_write_json(const ss_table *table, FILE *stream)
{
    fputc_unlocked('[', stream);
    for (size_t row = 0; row < ss_table_rows(table) && !ferror(stream); row++) {
        fputs_unlocked(row > 0 ? ",\n  {" : "\n  {", stream);
        for (size_t column = 0; column < ss_table_columns(table); column++) {
            fputs_unlocked(column > 0 ? ", " : "", stream);
            if (!write_json_cell(table, row, column, stream))
                return false;
        }
        fputc_unlocked('}', stream);
    }
    fputs_unlocked(ss_table_rows(table) > 0 ? "\n]\n" : "]\n", stream);
    return true;
}
