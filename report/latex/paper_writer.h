/* Naming, saving and listing the files that report/paper/ writes. */
#ifndef SS_REPORT_LATEX_PAPER_WRITER_H
#define SS_REPORT_LATEX_PAPER_WRITER_H

#include "core/text/table.h"
#include "io/file/output_folder.h"
#include "io/study/file.h"
#include "report/picture/canvas.h"

typedef enum ss_paper_source {
    SS_PAPER_SUMMARY,
    SS_PAPER_HELD_OUT,
    SS_PAPER_STABILITY,
    SS_PAPER_LEADERBOARD,
    SS_PAPER_CLUSTERS,
    SS_PAPER_FEATURE_CLUSTERS,
    SS_PAPER_CORRELATIONS,
    SS_PAPER_OUTCOMES,
    SS_PAPER_SOURCE_COUNT
} ss_paper_source;

/** The most categories in one figure or table. The rest continue in NAME-2, NAME-3 and so on. */
enum { SS_CATEGORIES_A_PAGE = 12 };

/** The categories that a file is about. */
typedef struct ss_paper_scope {
    const char *categories[SS_CATEGORIES_A_PAGE];
    size_t count;
    char suffix[96]; /* of the file's name: "", "-2" or "-CATEGORY", safe on any system */
} ss_paper_scope;

typedef struct ss_paper_writer {
    ss_study *study;
    ss_study *hard_set; /* that the leaderboard is of; NULL if it is of an ordinary study */
    const ss_table *tables[SS_PAPER_SOURCE_COUNT]; /* NULL where the study lacks the data */
    ss_output_folder *folder;
    ss_table *files;
    ss_paper_scope scope;
} ss_paper_writer;

/** Begins SUBFOLDER/STEM + the scope's suffix + EXTENSION in writer->folder->file, and lists it. */
ss_status ss_paper_begin_file(ss_paper_writer *writer, const char *subfolder, const char *stem,
                              const char *extension, const char *shows, ss_error *err);

/** Saves a table as LaTeX and CSV, unless it has no rows, and frees it. Its title describes it in
 *  the list of files. If `status`, from making the table, is a failure, that is returned. */
ss_status ss_paper_save_table(ss_paper_writer *writer, const char *stem, ss_table *table,
                              ss_status status, ss_error *err);

typedef struct ss_figure {
    const char *stem, *shows;
    double height; /* points */
    ss_status (*draw)(cairo_t *cairo, const void *data, ss_error *err);
    const void *data;
    bool is_wide; /* its width is SS_WIDE_FIGURE_WIDTH, and not SS_FIGURE_WIDTH */
} ss_figure;

/** Saves the figure as PDF and SVG. */
ss_status ss_paper_save_figure(ss_paper_writer *writer, ss_figure figure, ss_error *err);

/** The rows of an analysis table that belong to a category; none if the table is NULL. */
typedef struct ss_row_span {
    size_t first, end;
} ss_row_span;
ss_row_span ss_rows_of(const ss_table *table, const char *category);

#endif
