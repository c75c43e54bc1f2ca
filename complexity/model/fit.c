/* Stochastic gradient descent by Adam (Kingma and Ba, 2015), with decoupled weight decay. */
#include "complexity/model/fit.h"

#include "core/math/pcg.h"

#include <gsl/gsl_randist.h>
#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>
#include <stdlib.h>

enum { BATCH = 32 };

#define FRESH_RATE 4e-3
#define FINE_TUNING_RATE 1e-3 /* when it starts from a fitted model */
#define DECAY 0.03
#define WARM_UP 0.03 /* of the steps, over which the rate rises; then it falls to 0 */
#define BETA1 0.9F
#define BETA2 0.995F    /* decay rate of the mean squared gradient */
#define HUBER_DELTA 0.4 /* in spreads; larger errors, often from chaos, count linearly */

static double loss_root(double loss)
{
    return sqrt(sqrt(loss + 1e-3));
}

static double quality_root(double loss)
{
    return sqrt(sqrt(1 - loss + 5e-3));
}

/* Errors are measured on a scale of fourth roots that stretches both ends: the small losses of
 * open ground, and the small qualities of jams. */
static double error_scale(double loss)
{
    return loss_root(loss) - quality_root(loss);
}

double ss_loss_spread(double *losses, size_t count)
{
    const double least = 0.01;
    gsl_sort(losses, 1, count);
    return ss_max(error_scale(gsl_stats_quantile_from_sorted_data(losses, 1, count, 0.85)) -
                      error_scale(gsl_stats_quantile_from_sorted_data(losses, 1, count, 0.15)),
                  least);
}

/* The derivative of the pseudo-Huber cost with respect to the prediction. */
static double cost_derivative(const ss_example *example, double predicted)
{
    double error = (error_scale(predicted) - error_scale(example->loss)) / example->spread;
    double low = loss_root(predicted), high = quality_root(predicted);
    double slope = (1 / (low * low * low) + 1 / (high * high * high)) / 4;
    return error / sqrt(HUBER_DELTA * HUBER_DELTA + error * error) * slope / example->spread;
}

static void find_ranges(ss_model *model, const ss_example *examples, size_t count)
{
    bool is_first = true;
    for (const ss_example *example = examples; example < examples + count; example++)
        for (size_t i = 0; i < example->traits.count; i++, is_first = false)
            for (size_t t = 0; t < SS_TRAIT_COUNT; t++) {
                float value = example->traits.subjects[i].traits[t];
                model->least[t] = is_first || value < model->least[t] ? value : model->least[t];
                model->most[t] = is_first || value > model->most[t] ? value : model->most[t];
            }
}

static void draw_weights(ss_model *model, const gsl_rng *rng)
{
    for (size_t layer = 0; layer < SS_LAYER_COUNT; layer++) {
        float *weights = model->weights + ss_layer_start(layer);
        double most = sqrt((layer == SS_LAYER_WASTE ? 0.1 : 3) / (double)ss_layers[layer].inputs);
        for (size_t i = 0; i < ss_layers[layer].inputs * ss_layers[layer].outputs; i++)
            weights[i] = (float)gsl_ran_flat(rng, -most, most);
    }
}

/* Changes the weights so that the traits, scaled to their new ranges, act as they did before. */
static void rescale_weights(const ss_model *before, ss_model *model)
{
    const ss_layer *layer = &ss_layers[SS_LAYER_AGENT];
    float *biases = model->weights + ss_layer_start(SS_LAYER_AGENT + 1) - layer->outputs;
    for (ss_trait t = 0; t < SS_TRAIT_COUNT; t++) {
        float *weights = biases - (SS_TRAIT_COUNT - t) * layer->outputs;
        double low = ss_clamp(ss_trait_input(before, t, model->least[t]), -1, 1);
        double high = ss_clamp(ss_trait_input(before, t, model->most[t]), -1, 1);
        for (size_t o = 0; o < layer->outputs; o++) {
            biases[o] += (float)(weights[o] * (high + low) / 2);
            weights[o] *= (float)((high - low) / 2);
        }
    }
}

static void round_weights(ss_model *model)
{
    double unit = 1;
    for (int i = 0; i < SS_WEIGHT_DECIMALS; i++)
        unit *= 10;
    for (size_t i = 0, count = ss_layer_start(SS_LAYER_COUNT); i < count; i++)
        model->weights[i] = (float)(round(model->weights[i] * unit) / unit);
}

typedef struct descent {
    ss_model *model;
    size_t weight_count;
    float *gradient, *mean, *square, *transposed;
    double rate; /* at its highest */
    size_t step, step_count;
    float beta2_power; /* BETA2 to the power of `step` */
    ss_activations activity;
} descent;

static void take_step(descent *d)
{
    double done = ((double)d->step++ + 0.5) / (double)d->step_count;
    float rate = (float)(d->rate * ss_min(done / WARM_UP, (1 - done) / (1 - WARM_UP)));
    d->beta2_power = d->beta2_power > 1e-9F ? d->beta2_power * BETA2 : 0;
    float step_size = rate * sqrtf(1 - d->beta2_power), kept = 1 - rate * (float)DECAY;
    float *weights = d->model->weights;
#pragma omp simd
    for (size_t i = 0; i < d->weight_count; i++) {
        /* The offset keeps the moments of an unused weight from becoming denormal, which is
         * slow. */
        float slope = d->gradient[i] + 1e-12F;
        d->mean[i] = BETA1 * d->mean[i] + (1 - BETA1) * slope;
        d->square[i] = BETA2 * d->square[i] + (1 - BETA2) * slope * slope;
        weights[i] = kept * weights[i] - step_size * d->mean[i] / (sqrtf(d->square[i]) + 1e-6F);
        d->gradient[i] = 0;
    }
}

static bool learn_batch(descent *d, const ss_example *examples, const size_t *places, size_t count)
{
    ss_model_transpose(d->model, d->transposed);
    for (size_t i = 0; i < count; i++) {
        const ss_example *example = &examples[places[i]];
        double predicted = 0;
        if (!ss_model_apply(d->model, &example->traits, &d->activity, &predicted))
            return false;
        ss_model_add_gradient(d->transposed, &example->traits, &d->activity,
                              (float)cost_derivative(example, predicted), d->gradient);
    }
    take_step(d);
    return true;
}

static ss_status descend(descent *d, const ss_example *examples, size_t *order, size_t count,
                         const gsl_rng *rng, const ss_observer *observer, ss_error *err)
{
    for (size_t i = 0; i < count; i++)
        order[i] = i;
    while (d->step < d->step_count) {
        gsl_ran_shuffle(rng, order, count, sizeof *order);
        for (size_t first = 0; first < count; first += BATCH) {
            SS_TRY(ss_progress(observer, "fitting", d->step, d->step_count, err));
            if (!learn_batch(d, examples, order + first,
                             count - first < BATCH ? count - first : BATCH))
                return ss_fail_memory(err);
        }
    }
    return SS_OK;
}

ss_status ss_model_fit(ss_model *model, const ss_example *examples, size_t count, ss_fit_plan plan,
                       const ss_observer *observer, ss_error *err)
{
    ss_pcg pcg = ss_pcg_for_item(plan.seed, "model", 0);
    const gsl_rng rng = ss_pcg_rng(&pcg);
    model->scenarios = count;
    model->format = SS_MODEL_FORMAT;
    const ss_model before = *model; /* all but the weights */
    find_ranges(model, examples, count);
    if (plan.fresh)
        draw_weights(model, &rng);
    else
        rescale_weights(&before, model);
    size_t size = ss_layer_start(SS_LAYER_COUNT), *order = calloc(count, sizeof *order);
    float *memory = calloc(size + 1, 4 * sizeof *memory);
    ss_status status = order && memory ? SS_OK : ss_fail_memory(err);
    if (status == SS_OK) {
        descent d = {.model = model,
                     .weight_count = size,
                     .gradient = memory,
                     .mean = memory + size,
                     .square = memory + 2 * size,
                     .transposed = memory + 3 * size,
                     .step_count = plan.epochs * ((count + BATCH - 1) / BATCH),
                     .rate = plan.fresh ? FRESH_RATE : FINE_TUNING_RATE,
                     .beta2_power = 1};
        status = descend(&d, examples, order, count, &rng, observer, err);
        free(d.activity.memory);
        round_weights(model);
    }
    free(memory);
    free(order);
    return status;
}
