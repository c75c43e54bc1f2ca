/* Laying out and saving a page that has a panel for each scenario and algorithm. */
#ifndef SS_REPORT_PICTURE_SHEET_H
#define SS_REPORT_PICTURE_SHEET_H

#include "study/runs/stored_run.h"

enum { SS_MAX_PANELS = 400 };

/** A run that was read from a file. */
typedef struct ss_sheet_recording {
    const ss_trajectory *trajectory; /* track i is agent i */
    ss_outcome outcome;
    bool has_goals; /* false if its scenario was only made up from its tracks */
} ss_sheet_recording;

/** Starts as {0}. */
typedef struct ss_sheet {
    ss_scenario_list scenarios;   /* the `source` of each is the name to show */
    const ss_stored_at *stored;   /* NULL, or where each scenario is stored, for kept runs */
    ss_sheet_recording recording; /* {0}, or the run to show of the sheet's one scenario */
} ss_sheet;

/** Adds a planned copy of the scenario. */
ss_status ss_sheet_add(ss_sheet *sheet, const ss_scenario *scenario, const char *name,
                       ss_error *err);
void ss_sheet_free(ss_sheet *sheet);

typedef struct ss_sheet_options {
    ss_algorithm_list algorithms; /* a panel for each one's run; none for the shortest paths */
    bool interactions;            /* mark the expected interactions */
    bool whole;                   /* show all of a large map */
    size_t columns;               /* 0 to choose them */
    int threads;
    bool force;
    const ss_observer *observer;
    FILE *stream; /* if not NULL, it takes the picture, and the path gives only the format */
} ss_sheet_options;

/** Simulates what is needed, and saves a sheet of one scenario or more as PNG, SVG or PDF. */
ss_status ss_sheet_write(const ss_sheet *sheet, const ss_sheet_options *options, const char *path,
                         ss_error *err);

#endif
