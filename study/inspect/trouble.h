/* Running a category again to find where on its floor plan each algorithm has trouble. */
#ifndef SS_STUDY_INSPECT_TROUBLE_H
#define SS_STUDY_INSPECT_TROUBLE_H

#include "analyze/metrics/heat.h"
#include "core/text/table.h"
#include "io/study/file.h"
#include "sim/algorithm.h"

enum { SS_TROUBLE_PLACES = 5, SS_TROUBLE_SCENARIOS = 2000 };

/** "effort", "stall" and "collisions", then NULL. */
extern const char *const ss_heat_measure_names[SS_HEAT_MEASURES + 1];

typedef struct ss_trouble_options {
    const char *category;
    const char
        *algorithms; /* a list; NULL: the built-in ones of the stored panel, or the default panel */
    ss_heat_measure measure; /* that the table and the picture show */
    size_t count;            /* the first so many scenarios are run; 0: SS_TROUBLE_SCENARIOS */
    int threads;
    const ss_observer *observer;
    bool takes_stored; /* in place of `algorithms`: all the built-in ones with results, if any */
} ss_trouble_options;

typedef struct ss_algorithm_trouble {
    ss_heat heat;
    ss_heat_place places[SS_HEAT_MEASURES][SS_TROUBLE_PLACES]; /* the worst by each measure */
    size_t place_count[SS_HEAT_MEASURES];
} ss_algorithm_trouble;

typedef struct ss_trouble {
    ss_trouble_options options;
    ss_algorithm_list algorithms;
    ss_algorithm_trouble *of; /* for each algorithm */
    ss_map *map;              /* the first scenario's */
    size_t scenario_count;    /* that were run */
    bool maps_differ;
} ss_trouble;

/** Whether the category was generated on a floor plan. */
bool ss_is_on_floor_plan(ss_study *study, const char *category);

/** Free *trouble even after a failure. The result does not depend on the threads. */
ss_status ss_trouble_find(ss_study *study, const ss_trouble_options *options, ss_trouble *trouble,
                          ss_error *err);
void ss_trouble_free(ss_trouble *trouble);

/** Whether a worst place, of any algorithm and measure, names the scenario with that index. */
bool ss_trouble_names(const ss_trouble *trouble, int64_t index);

/** A row for each algorithm and place: algorithm, place, x, y, effort, stall, collisions, passing,
 * and the scenario that shows the trouble best. */
ss_status ss_trouble_table(const ss_trouble *trouble, ss_table **table, ss_error *err);

#endif
