/* Why a scenario is predicted to be as hard as it is. */
#ifndef SS_COMPLEXITY_MODEL_REASONS_H
#define SS_COMPLEXITY_MODEL_REASONS_H

#include "complexity/model/model.h"

/** The parts add up to the prediction. */
typedef struct ss_reasons {
    double predicted;
    double stranded; /* agents that have no path */
    double walking;  /* what is left with none of the causes: starting, and the desired speed */
    /** Shapley values: what heeding each cause adds, averaged over all orders of adding them. */
    double causes[SS_CAUSE_COUNT];
} ss_reasons;

/** Of a planned scenario, whose traits it leaves in the predictor. It costs about 32 predictions.
 */
ss_status ss_reasons_find(ss_predictor *predictor, const ss_scenario *scenario, ss_reasons *reasons,
                          ss_error *err);

#endif
