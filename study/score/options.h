/* The options of ss_score. */
#ifndef SS_STUDY_SCORE_OPTIONS_H
#define SS_STUDY_SCORE_OPTIONS_H

#include "core/base/error.h"

/** Start from ss_score_defaults(). Lists are texts with commas between the items. */
typedef struct ss_score_options {
    size_t size;         /* of this struct, so that later versions can add to it */
    const char *weights; /* "C,T,E": of each agent's collisions, time and energy; NULL: 50,1,1 */
    const char *agent_weights; /* "ID=C:T:E,...": other weights for these agents */
    const char *case_weights;  /* "C,T,E": further factors, for the run's score; NULL: 1,1,1 */
    /** A condition on metrics. If an agent fails it, the call returns SS_EINPUT with the table. */
    const char *require;
    bool all_metrics; /* for one file: give all of SteerBench's metrics */

    /* For a folder. */
    const char *store; /* the algorithm name under which to store the runs in `scenario`, or NULL */
    bool missing_fails; /* a scenario with no file counts as one in which no agent arrived */
    bool force;         /* replace stored results */
    int threads;        /* 0: all */

    /* Reading a trajectory. */
    const char *scenario;  /* the study or scenario file that was run, or NULL */
    const char *selection; /* which of its scenarios, as for ss_source_select */
    size_t agents;         /* rows of a MovingAI .scen in each scenario; 0: ten */
    double radius;       /* m, of all agents if there is no scenario; 0: as the file says, or 0.2 */
    double fps;          /* frame numbers a second; 0: as the file says */
    const char *unit;    /* "m", "cm" or "mm"; NULL: as the file says */
    const char *columns; /* such as "frame,id,x,y"; NULL: as the file says */
    const char *run;     /* the one run to read, of a file that has several; or NULL */
} ss_score_options;

static inline ss_score_options ss_score_defaults(void)
{
    ss_score_options options = {.size = sizeof options};
    return options;
}

#endif
