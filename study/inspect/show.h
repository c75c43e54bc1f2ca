/* Showing what a study or scenario file holds, and why a scenario is complex. */
#ifndef SS_STUDY_INSPECT_SHOW_H
#define SS_STUDY_INSPECT_SHOW_H

#include "study/inspect/show_tables.h"

/** Start from ss_show_defaults(). */
typedef struct ss_show_options {
    size_t size;           /* of this struct, so that later versions can add to it */
    const char *selection; /* CATEGORY/INDEX, if the file holds several scenarios */
    size_t agents;         /* rows of a MovingAI .scen in each scenario; 0: ten */
    const char *table;     /* one of ss_aspect_names; NULL: "features" */
    bool overview;     /* with no `table`: all tables but the traits, with long lists shortened */
    const char *model; /* a model file; NULL: the built-in model */
    double scale;      /**< m a pixel, for a floor plan that is a PNG or PGM */
} ss_show_options;

static inline ss_show_options ss_show_defaults(void)
{
    ss_show_options options = {.size = sizeof options};
    return options;
}

/** Gives the scenario's tables if the options name a table or one scenario, or if the file is a
 *  scenario file with one scenario. Otherwise gives one table, of the file's contents. The unused
 *  entries of `tables` are NULL. Free the others, even after a failure. */
ss_status ss_show(const char *path, const ss_show_options *given, const ss_observer *observer,
                  ss_table *tables[SS_ASPECT_COUNT], ss_error *err);

#endif
