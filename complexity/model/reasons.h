/* Splitting a predicted difficulty into the contributions of its causes. */
#ifndef SS_COMPLEXITY_MODEL_REASONS_H
#define SS_COMPLEXITY_MODEL_REASONS_H

#include "complexity/model/model.h"

/** The parts add up to the prediction. */
typedef struct ss_reasons {
    double predicted;
    double stranded; /* agents that have no path */
    double walking;  /* the loss with no cause enabled: from starting and desired speed */
    /** Shapley values: what enabling each cause adds, averaged over all orders of enabling. */
    double causes[SS_CAUSE_COUNT];
} ss_reasons;

/** Explains a planned scenario with 32 predictions, and leaves its traits in the predictor. */
ss_status ss_reasons_find(ss_predictor *predictor, const ss_scenario *scenario, ss_reasons *reasons,
                          ss_error *err);

#endif
