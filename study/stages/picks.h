/* The scenarios that a diverse extract takes from one category. */
#ifndef SS_STUDY_STAGES_PICKS_H
#define SS_STUDY_STAGES_PICKS_H

#include "study/job/job.h"

typedef struct ss_picks {
    size_t *rows; /* in the order in which they were picked */
    size_t count;
    size_t families; /* the number of families in the wanted sets */
} ss_picks;

#endif
