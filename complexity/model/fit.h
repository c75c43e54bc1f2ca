/* Fitting a model to simulated scenarios. */
#ifndef SS_COMPLEXITY_MODEL_FIT_H
#define SS_COMPLEXITY_MODEL_FIT_H

#include "complexity/model/model.h"

typedef struct ss_example {
    ss_traits traits;
    double loss;   /* 1 - quality, as simulated */
    double spread; /* ss_loss_spread of its category */
} ss_example;

/** How far the losses of one category lie apart, on the scale on which errors are judged. Errors
 *  are measured against it, so that ranking within a narrow category matters as much as within a
 *  wide one. Sorts the losses, of which there is at least one. */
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

/** Adds `factor` times the gradient of the prediction by the weights to `gradient`, right after
 *  ss_model_apply, whose activity it overwrites. `transposed` is from ss_model_transpose. */
void ss_model_add_gradient(const float *transposed, const ss_traits *traits, ss_activity *activity,
                           float factor, float *gradient);

/** Copies the weights with each layer's rows and columns swapped. */
void ss_model_transpose(const ss_model *model, float *transposed);

#endif
