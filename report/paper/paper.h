/* The files for a paper's results section (docs/paper-files.md). */
#ifndef SS_REPORT_PAPER_PAPER_H
#define SS_REPORT_PAPER_PAPER_H

#include "core/text/table.h"
#include "io/file/output_folder.h"
#include "io/study/file.h"

typedef enum ss_paper_source {
    SS_PAPER_SUMMARY,
    SS_PAPER_HELD_OUT,
    SS_PAPER_STABILITY,
    SS_PAPER_CLUSTERS,
    SS_PAPER_FEATURE_CLUSTERS,
    SS_PAPER_CORRELATIONS,
    SS_PAPER_OUTCOMES,
    SS_PAPER_SOURCE_COUNT
} ss_paper_source;

/** A study, and the tables of its analysis; each is NULL if the study lacks what it needs. */
typedef struct ss_paper {
    ss_study *study;
    const ss_table *tables[SS_PAPER_SOURCE_COUNT];
} ss_paper;

/** Writes the figures, tables, methods paragraph and BibTeX that the study has the data for, into
 *  a folder. *files gets a row for each: "file", its path in the folder, and "shows". */
ss_status ss_paper_write(const ss_paper *paper, ss_output_folder *folder,
                         const ss_observer *observer, ss_table **files, ss_error *err);

#endif
