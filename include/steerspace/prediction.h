/* Fitting a model that predicts difficulty, and measuring its accuracy (docs/prediction.md). In
 * both calls `options` and `observer` may be NULL. Free *table with ss_table_free. */
#ifndef STEERSPACE_PREDICTION_H
#define STEERSPACE_PREDICTION_H

#include <steerspace/table.h>

/** Start from ss_prediction_defaults(). Lists are comma-separated names. */
typedef struct ss_prediction_options {
    size_t size;            /**< of this struct, so that later versions can add to it */
    int threads;            /**< 0: all */
    const char *categories; /**< NULL: all */
    /** The algorithms whose mean quality is predicted. NULL: orca, ppr and egocentric, or, if those
     *  lack results, all that have results. */
    const char *algorithms;
    /** A model's file. ss_accuracy measures it (NULL: the study's stored predictions); ss_train
     *  starts from it (NULL: the built-in one). */
    const char *model;

    /* Training. */
    bool fresh;      /**< start from random weights, not from a model */
    bool force;      /**< replace the file */
    double hold_out; /**< the share of each category kept for testing, up to 0.5 */
    uint32_t epochs; /**< passes over the scenarios, at least 1 */
    uint64_t seed;   /**< for the initial weights and the order of each pass */
} ss_prediction_options;

static inline ss_prediction_options ss_prediction_defaults(void)
{
    ss_prediction_options options = {sizeof options, 0, NULL, NULL, NULL, false, false, 0.2, 20, 1};
    return options;
}

/** Fits a model to a simulated study and writes it to the file `model`. The same inputs give the
 *  same bytes. The table is that of ss_accuracy, on the scenarios that were held out. */
SS_API ss_status ss_train(const char *model, const char *study,
                          const ss_prediction_options *options, const ss_observer *observer,
                          ss_table **table, ss_error *err);

/** Reports, for each category of a simulated study, how well the prediction, the SteerPlex score
 *  and the number of agents rank its scenarios, and how much of its hardest tenth each finds. */
SS_API ss_status ss_accuracy(const char *study, const ss_prediction_options *options,
                             const ss_observer *observer, ss_table **table, ss_error *err);

#endif
