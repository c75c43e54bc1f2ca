/* Fitting a model to simulated scenarios. */
#ifndef SS_COMPLEXITY_MODEL_FIT_H
#define SS_COMPLEXITY_MODEL_FIT_H

#include "complexity/model/model.h"

typedef struct ss_example {
    ss_traits traits;
    double loss;   /* 1 - quality, as simulated */
    double spread; /* ss_loss_spread of its category */
} ss_example;

/** The spread of one category's losses, on the scale that errors are measured on. Errors are
 *  divided by it, so that ranking matters equally in narrow and wide categories. Sorts the losses,
 *  of which there must be at least one. */
double ss_loss_spread(double *losses, size_t count);

typedef struct ss_fit_plan {
    size_t epochs; /* passes over the examples */
    uint64_t seed;
    bool fresh; /* start from random weights, not from the model's */
} ss_fit_plan;

/** Sets the model's ranges and weights from at least one example. The result depends on the
 *  arguments alone. */
ss_status ss_model_fit(ss_model *model, const ss_example *examples, size_t count, ss_fit_plan plan,
                       const ss_observer *observer, ss_error *err);

/** Adds to `gradient` the prediction's gradient with respect to the weights, times `factor`. Call
 *  it directly after ss_model_apply, whose `activity` it overwrites. `transposed` comes from
 *  ss_model_transpose. */
void ss_model_add_gradient(const float *transposed, const ss_traits *traits,
                           ss_activations *activity, float factor, float *gradient);

/** Copies the weights with each layer's rows and columns swapped. */
void ss_model_transpose(const ss_model *model, float *transposed);

#endif
