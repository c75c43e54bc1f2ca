/* The files for a paper's results section (docs/paper-files.md). */
#ifndef SS_REPORT_PAPER_PAPER_H
#define SS_REPORT_PAPER_PAPER_H

#include "report/latex/paper_writer.h"

/** Writes the figures, tables, methods paragraph and BibTeX that the study has the data for, into
 *  a folder. *files gets a row for each: "file", its path in the folder, and "shows".
 *  The caller passes the two tables of study/tables/selection_bias.h, or NULL if they do not apply,
 *  because the page needs them too and they are slow to make. */
ss_status ss_paper_write(ss_study *study, const ss_table *held_out, const ss_table *stability,
                         ss_output_folder *folder, const ss_observer *observer, ss_table **files,
                         ss_error *err);

/* Each of these writes files about the categories in writer->scope, if the study has the data. */
ss_status ss_paper_set_tables(ss_paper_writer *writer, ss_error *err);
ss_status ss_paper_scenarios_figure(ss_paper_writer *writer, ss_error *err);
ss_status ss_paper_quality_figure(ss_paper_writer *writer, ss_error *err);
/* For these, the scope is one category whose complexity is rated. */
ss_status ss_paper_feature_tables(ss_paper_writer *writer, ss_error *err);
ss_status ss_paper_features_figure(ss_paper_writer *writer, ss_error *err);
ss_status ss_paper_cluster_figures(ss_paper_writer *writer, ss_error *err);
/* This covers the whole study, whatever the scope. */
ss_status ss_paper_methods(ss_paper_writer *writer, ss_error *err);

#endif
