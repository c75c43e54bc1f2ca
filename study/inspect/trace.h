/* Running one scenario and saving its trajectory. */
#ifndef SS_STUDY_INSPECT_TRACE_H
#define SS_STUDY_INSPECT_TRACE_H

#include "core/text/table.h"

/** Start from ss_trace_defaults(). */
typedef struct ss_trace_options {
    size_t size;           /* of this struct, so that later versions can add to it */
    const char *algorithm; /* required */
    const char *selection; /* CATEGORY/INDEX, if the file holds several scenarios */
    size_t agents;         /* rows of a MovingAI .scen in each scenario; 0: ten */
    const char *format;    /* "csv", "rec" or "pedpy"; NULL: by the output's extension */
    bool force;            /* replace the file */
    int threads;           /* 0: all */
    uint64_t repeat;       /* run this repeat of the scenario; 0: the scenario itself */
} ss_trace_options;

static inline ss_trace_options ss_trace_defaults(void)
{
    ss_trace_options options = {.size = sizeof options};
    return options;
}

/** Runs a scenario of a study or scenario file. The trajectory goes to `stream`, or if that is
 *  NULL, to the file `output`. *table has one row, the outcome. */
ss_status ss_trace(const char *path, const char *output, FILE *stream,
                   const ss_trace_options *given, const ss_observer *observer, ss_table **table,
                   ss_error *err);

#endif
