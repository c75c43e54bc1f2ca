/* Tables, in which the library returns results. Columns are typed, and any cell may be empty. */
#ifndef STEERSPACE_TABLE_H
#define STEERSPACE_TABLE_H

#include <steerspace/base.h>

#include <stdio.h>

typedef struct ss_table ss_table;

typedef enum ss_column_type { SS_COLUMN_TEXT, SS_COLUMN_INTEGER, SS_COLUMN_REAL } ss_column_type;

typedef enum ss_table_format {
    SS_TABLE_ALIGNED, /**< for reading: rounded, with the title and the notes */
    SS_TABLE_CSV,     /**< a header, then the rows; numbers read back to the same bits */
    SS_TABLE_JSON     /**< an array with an object a row; empty and infinite cells are null */
} ss_table_format;

SS_API size_t ss_table_rows(const ss_table *table);
SS_API size_t ss_table_columns(const ss_table *table);

/* Rows and columns count from 0. Texts live as long as the table. A NULL table has no rows or
 * columns. A column that is out of range has the name NULL, and a cell that is so is empty. */
SS_API const char *ss_table_column_name(const ss_table *table, size_t column);
SS_API ss_column_type ss_table_column_type(const ss_table *table, size_t column);

/** The column of that name, or SIZE_MAX. */
SS_API size_t ss_table_find(const ss_table *table, const char *name);

/** NAN if the cell is empty or holds text. */
SS_API double ss_table_number(const ss_table *table, size_t row, size_t column);

/** Copies ss_table_number of every cell, row by row. `count` must be the rows times the columns. */
SS_API ss_status ss_table_numbers(const ss_table *table, double *numbers, size_t count,
                                  ss_error *err);

/** NULL if the cell is empty or holds a number. */
SS_API const char *ss_table_text(const ss_table *table, size_t row, size_t column);

/** Notes for the table's reader, each ending in a newline; "" if there are none. */
SS_API const char *ss_table_notes(const ss_table *table);

/** Writes UTF-8, the same in every locale, and flushes the stream. */
SS_API ss_status ss_table_write(const ss_table *table, ss_table_format format, FILE *stream,
                                ss_error *err);

SS_API void ss_table_free(ss_table *table); /**< accepts NULL */

#endif
