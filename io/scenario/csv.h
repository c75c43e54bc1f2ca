/* Scenarios as CSV (docs/scenario-files.md). The first three functions implement
 * ss_scenario_format. */
#ifndef SS_IO_SCENARIO_CSV_H
#define SS_IO_SCENARIO_CSV_H

#include "io/scenario/file.h"

bool ss_scenario_csv_recognises(const ss_text *text);
ss_status ss_scenario_csv_read(const char *path, ss_text *text, const ss_observer *observer,
                               ss_scenario_list *list, ss_error *err);
void ss_scenario_csv_write(FILE *file, const ss_scenario *scenario, const char *name);

/* What the reader and the writer share. */

typedef enum ss_csv_kind {
    SS_CSV_AGENT,
    SS_CSV_GOAL,
    SS_CSV_BOX,
    SS_CSV_CIRCLE,
    SS_CSV_VERTEX,
    SS_CSV_KINDS
} ss_csv_kind;

enum {
    SS_CSV_ID,
    SS_CSV_X,
    SS_CSV_Y,
    SS_CSV_GOAL_X,
    SS_CSV_GOAL_Y,
    SS_CSV_RADIUS,
    SS_CSV_SPEED,
    SS_CSV_HEADING,
    SS_CSV_INITIAL_SPEED,
    SS_CSV_GROUP,
    SS_CSV_XMIN,
    SS_CSV_YMIN,
    SS_CSV_XMAX,
    SS_CSV_YMAX,
    SS_CSV_NUMBERS
};

typedef struct ss_csv_row {
    ss_csv_kind kind;
    double of[SS_CSV_NUMBERS]; /* NAN is an empty cell */
} ss_csv_row;

extern const char *const ss_csv_kind_names[SS_CSV_KINDS];
extern const char *const ss_csv_number_names[SS_CSV_NUMBERS];

ss_csv_row ss_csv_empty_row(ss_csv_kind kind);

#endif
