/* Building result tables: create one, put its cells row by row, then call ss_table_finish.
 *
 * Only ss_table_finish returns an error. The other building calls record in the table that memory
 * ran out, and treat a NULL table in the same way. */
#ifndef SS_CORE_TEXT_TABLE_H
#define SS_CORE_TEXT_TABLE_H

#include "core/base/error.h"

#include <steerspace/table.h>

/** Use designated initialisers. Those after `type`, but for `appended`, affect only aligned text.
 */
typedef struct ss_column {
    const char *name;
    ss_column_type type;
    int decimals;
    bool percent;   /* a share, shown as 12.5% */
    bool data_only; /* left out of aligned text, which has little room */
    bool section;   /* first column only: print each value as a heading above its rows */
    /* For a column that was added to a released table. In the finished table it comes after all
     * others, so that theirs keep their numbers. Aligned text shows it where it was put. */
    bool appended;
    const char *heading; /* shown in place of the name */
    const char *group;   /* a heading above neighbouring columns that share it */
} ss_column;

/** Copies the columns and their strings. `count` may be 0. */
ss_table *ss_table_create(const ss_column *columns, size_t count);
/** Columns can be added only before the first cell is put. */
void ss_table_add_column(ss_table *table, ss_column column);
void ss_table_add_columns(ss_table *table, const ss_column *columns, size_t count);

/* Each fills the next cell, which must be of that type; a REAL column takes integers too. */
void ss_table_put_text(ss_table *table, const char *text); /* copies it; NULL is empty */
void ss_table_put_format(ss_table *table, const char *format, ...) SS_PRINTF(2, 3);
void ss_table_put_integer(ss_table *table, int64_t value);
void ss_table_put_real(ss_table *table, double value); /* NAN is empty */
void ss_table_put_empty(ss_table *table);

/** Sets the line that is printed above aligned text. */
void ss_table_set_title(ss_table *table, const char *format, ...) SS_PRINTF(2, 3);
/** Adds a line to the title, which may be empty. */
void ss_table_extend_title(ss_table *table, const char *format, ...) SS_PRINTF(2, 3);
/** Adds a line to the notes, unless they have it already. */
void ss_table_add_note(ss_table *table, const char *format, ...) SS_PRINTF(2, 3);

/** Stores the table in *out if `status`, the caller's status so far, is SS_OK and no allocation
 *  failed. Otherwise frees it, sets *out to NULL and returns the failure. */
ss_status ss_table_finish(ss_table *table, ss_status status, ss_table **out, ss_error *err);

/** A view of a finished table, with its columns in the order in which they were put. It shares the
 *  table's contents: release it with free(). NULL if memory ran out. */
ss_table *ss_table_as_built(const ss_table *table);

const ss_column *ss_table_column(const ss_table *table, size_t column);
const char *ss_table_title(const ss_table *table); /* NULL if it has none */
bool ss_table_is_empty(const ss_table *table, size_t row, size_t column);
/** The exact value of a non-empty cell in an INTEGER column. */
int64_t ss_table_integer(const ss_table *table, size_t row, size_t column);

#endif
