/* The files for a paper's results section (docs/paper-files.md). */
#ifndef SS_REPORT_PAPER_PAPER_H
#define SS_REPORT_PAPER_PAPER_H

#include "report/latex/paper_writer.h"
#include "study/inspect/trouble.h"

/** What the page needs too, and so is made once. */
typedef struct ss_paper_inputs {
    ss_study *study, *hard_set; /* the second is the first, another study, or NULL */
    /* Held-out, stability and the leaderboard, or NULL where they do not apply. */
    const ss_table *tables[SS_PAPER_SOURCE_COUNT];
    const ss_trouble *troubles; /* for each category; it has no algorithms without a heat map */
} ss_paper_inputs;

/** Writes the figures, tables, methods paragraph and BibTeX that the study has the data for, into
 *  a folder. *files gets a row for each: "file", its path in the folder, and "shows". */
ss_status ss_paper_write(const ss_paper_inputs *inputs, ss_output_folder *folder,
                         const ss_observer *observer, ss_table **files, ss_error *err);

/* Each of these writes files about the categories in writer->scope, if the study has the data. */
ss_status ss_paper_set_tables(ss_paper_writer *writer, ss_error *err);
ss_status ss_paper_scenarios_figure(ss_paper_writer *writer, ss_error *err);
ss_status ss_paper_quality_figure(ss_paper_writer *writer, ss_error *err);
ss_status ss_paper_hardest_figure(ss_paper_writer *writer, ss_error *err);
ss_status ss_paper_prediction_figure(ss_paper_writer *writer, ss_error *err);
ss_status ss_paper_heat(ss_paper_writer *writer, const ss_trouble *trouble, ss_error *err);
/* The scope is one category, or none for the leaderboard over all of them. */
ss_status ss_paper_leaderboard(ss_paper_writer *writer, ss_error *err);
/* For these, the scope is one category whose complexity is rated. */
ss_status ss_paper_feature_tables(ss_paper_writer *writer, ss_error *err);
ss_status ss_paper_features_figure(ss_paper_writer *writer, ss_error *err);
ss_status ss_paper_cluster_figures(ss_paper_writer *writer, ss_error *err);
/* These cover the whole study. The document comes last, since it shows the files before it. */
ss_status ss_paper_leaderboard_figure(ss_paper_writer *writer, ss_error *err);
ss_status ss_paper_document(ss_paper_writer *writer, ss_error *err);
ss_status ss_paper_methods(ss_paper_writer *writer, ss_error *err);

#endif
