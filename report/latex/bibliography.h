/* The works that a methods paragraph may cite. */
#ifndef SS_REPORT_LATEX_BIBLIOGRAPHY_H
#define SS_REPORT_LATEX_BIBLIOGRAPHY_H

#include <stdint.h>
#include <stdio.h>

typedef enum ss_work {
    SS_WORK_STEERSPACE,
    SS_WORK_BENCHMARKING,
    SS_WORK_SCENARIO_SPACE,
    SS_WORK_STEERPLEX,
    SS_WORK_ORCA,
    SS_WORK_PPR,
    SS_WORK_EGOCENTRIC,
    SS_WORK_SOCIAL_FORCE,
    SS_WORK_FOOTSTEP,
    SS_WORK_POWER_LAW,
    SS_WORK_HRVO,
    SS_WORK_MOUSSAID,
    SS_WORK_SPEED_MODEL,
    SS_WORK_KMEANS,
    SS_WORK_WILSON,
    SS_WORK_HOLM,
    SS_WORK_COUNT
} ss_work;

/** Starts as {0}. */
typedef struct ss_bibliography {
    uint32_t cited; /* a bit for each work */
} ss_bibliography;

/** Writes "~\cite{KEY}", and records that the work is cited. */
void ss_cite(FILE *stream, ss_bibliography *bibliography, ss_work work);

/** Writes the cited works as BibTeX. */
void ss_bibliography_write(FILE *stream, const ss_bibliography *bibliography);

#endif
