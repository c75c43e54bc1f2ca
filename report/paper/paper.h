/* The files for a paper's results section (docs/paper-files.md). */
#ifndef SS_REPORT_PAPER_PAPER_H
#define SS_REPORT_PAPER_PAPER_H

#include "report/latex/paper_writer.h"

/** Writes the figures, tables, methods paragraph and BibTeX that the study has the data for, into
 *  a folder. *files gets a row for each: "file", its path in the folder, and "shows".
 *  `given` has the tables that the page needs too, or NULL where they do not apply: held-out,
 *  stability and the leaderboard. */
ss_status ss_paper_write(ss_study *study, const ss_table *const given[SS_PAPER_SOURCE_COUNT],
                         ss_output_folder *folder, const ss_observer *observer, ss_table **files,
                         ss_error *err);

/* Each of these writes files about the categories in writer->scope, if the study has the data. */
ss_status ss_paper_set_tables(ss_paper_writer *writer, ss_error *err);
ss_status ss_paper_scenarios_figure(ss_paper_writer *writer, ss_error *err);
ss_status ss_paper_quality_figure(ss_paper_writer *writer, ss_error *err);
/* The scope is one category, or none for the leaderboard over all of them. */
ss_status ss_paper_leaderboard(ss_paper_writer *writer, ss_error *err);
/* For these, the scope is one category whose complexity is rated. */
ss_status ss_paper_feature_tables(ss_paper_writer *writer, ss_error *err);
ss_status ss_paper_features_figure(ss_paper_writer *writer, ss_error *err);
ss_status ss_paper_cluster_figures(ss_paper_writer *writer, ss_error *err);
/* This covers the whole study, whatever the scope. */
ss_status ss_paper_methods(ss_paper_writer *writer, ss_error *err);

#endif
