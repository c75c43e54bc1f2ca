#include "complexity/model/model.h"

#include "complexity/model/matrix.h"
#include "core/base/array.h"

#include <stdlib.h>
#include <string.h>

enum { ENCOUNTER_SUMS = 32, STRETCH_SUMS = 16, SUMS = ENCOUNTER_SUMS + STRETCH_SUMS };

const ss_layer ss_layers[SS_LAYER_COUNT] = {
    {"encounter-1", SS_ENCOUNTER_WIDTH - 1, 48},
    {"encounter-2", 48, ENCOUNTER_SUMS},
    {"stretch-1", SS_STRETCH_WIDTH - 1, 32},
    {"stretch-2", 32, STRETCH_SUMS},
    {"agent-1", SUMS + SS_TRAIT_COUNT, 80},
    {"agent-2", 80, 32},
    {"waste", 32, 1},
};

enum { FORMAT_1_TRAITS = SS_T_BOTTLENECK + 1 };

static const ss_layer format_1_layers[SS_LAYER_COUNT] = {
    {"encounter-1", 28, 32},
    {"encounter-2", 32, ENCOUNTER_SUMS},
    {"stretch-1", 16, 32},
    {"stretch-2", 32, STRETCH_SUMS},
    {"agent-1", SUMS + FORMAT_1_TRAITS, 48},
    {"agent-2", 48, 16},
    {"waste", 16, 1},
};

#define SUM_SCALE 0.25F /* brings a typical agent's sums near 1 */
#define WASTE_UNIT 0.5  /* the waste, in diameters walked, for an output of 0 */
/* A trait may exceed its training range by the larger of these two margins. */
#define UNLIKE_SPAN 0.25 /* share of the range */
#define UNLIKE_SIZE 0.05 /* share of the maximum, or of 1 if that is larger */

size_t ss_layer_start(size_t layer)
{
    size_t start = 0;
    for (size_t i = 0; i < layer; i++)
        start += (ss_layers[i].inputs + 1) * ss_layers[i].outputs;
    return start;
}

ss_model *ss_model_create(void)
{
    ss_model *model = calloc(1, sizeof *model + ss_layer_start(SS_LAYER_COUNT) * sizeof(float));
    if (model)
        model->format = SS_MODEL_FORMAT;
    return model;
}

size_t ss_model_trait_count(const ss_model *model)
{
    return model->format == 1 ? FORMAT_1_TRAITS : SS_TRAIT_COUNT;
}

const ss_layer *ss_model_layers(const ss_model *model)
{
    return model->format == 1 ? format_1_layers : ss_layers;
}

static bool lay_out(const ss_traits *traits, ss_activations *activity)
{
    size_t starts[SS_LAYER_COUNT], size = traits->count * ss_layers[SS_LAYER_AGENT].inputs;
    for (size_t layer = 0; layer < SS_LAYER_COUNT; layer++) {
        starts[layer] = size;
        size += ss_layers[layer].outputs *
                (layer < SS_LAYER_AGENT ? traits->items[layer / 2].rows : traits->count);
    }
    if (!SS_RESERVE(activity->memory, activity->capacity, size))
        return false;
    activity->agent_inputs = activity->memory;
    for (size_t layer = 0; layer < SS_LAYER_COUNT; layer++)
        activity->outputs[layer] = activity->memory + starts[layer];
    return true;
}

/* Applies one layer. All but the last end with a ReLU, which sets negative outputs to 0. */
static void apply_layer(const ss_model *model, size_t layer, const float *inputs, size_t rows,
                        size_t row_step, float *outputs)
{
    size_t columns = ss_layers[layer].inputs, width = ss_layers[layer].outputs;
    const float *weights = model->weights + ss_layer_start(layer);
    for (size_t row = 0; row < rows; row++)
        memcpy(outputs + row * width, weights + columns * width, width * sizeof *outputs);
    ss_matrix_add_product(&(ss_matrix){inputs, rows, columns, row_step, 1}, weights, width,
                          outputs);
    if (layer == SS_LAYER_WASTE)
        return;
#pragma omp simd
    for (size_t i = 0; i < rows * width; i++)
        outputs[i] = outputs[i] > 0 ? outputs[i] : 0;
}

/* A walk that is longer, or meets more agents, than any in training is treated as several equal
 * parts, each within the training range. Returns their number, which may be fractional. */
static float part_count(const ss_model *model, const float *traits)
{
    double met = traits[SS_T_ONCOMING] + traits[SS_T_CROSSING] + traits[SS_T_TOGETHER];
    return (float)ss_max(ss_max(traits[SS_T_LENGTH] / ss_max(model->most[SS_T_LENGTH], 1),
                                met / ss_max(model->most[SS_T_AGENTS] - 1, 1)),
                         1);
}

static bool adds_up(ss_trait trait)
{
    return trait == SS_T_LENGTH || trait == SS_T_TURNING ||
           (trait >= SS_T_ONCOMING && trait <= SS_T_DEPTH);
}

double ss_trait_input(const ss_model *model, ss_trait trait, double value)
{
    double span = (double)model->most[trait] - model->least[trait];
    return span > 1e-4 ? 2 * (value - model->least[trait]) / span - 1 : 0;
}

static void scale_traits(const ss_model *model, const float *traits, float parts, float *inputs)
{
    for (ss_trait t = 0; t < SS_TRAIT_COUNT; t++) {
        double value = adds_up(t) ? traits[t] / parts : traits[t];
        inputs[t] = (float)ss_clamp(ss_trait_input(model, t, value), -1, 1);
    }
}

static void gather_inputs(const ss_model *model, const ss_traits *traits, size_t place,
                          ss_activations *activity)
{
    const ss_subject *subject = &traits->subjects[place];
    float *inputs = activity->agent_inputs + place * ss_layers[SS_LAYER_AGENT].inputs;
    float parts = part_count(model, subject->traits), share = SUM_SCALE / parts;
    activity->item_share[place] = share;
    memset(inputs, 0, SUMS * sizeof *inputs);
    for (size_t kind = 0; kind < SS_ITEM_KINDS; kind++) {
        size_t first = place ? subject[-1].ends[kind] : 0, rows = subject->ends[kind] - first;
        size_t width = ss_layers[2 * kind + 1].outputs, step = ss_item_width(kind);
        if (rows > 0)
            ss_matrix_add_product(
                &(ss_matrix){traits->items[kind].values + first * step, 1, rows, 0, step},
                activity->outputs[2 * kind + 1] + first * width, width, inputs);
        for (size_t i = 0; i < width; i++)
            *inputs++ *= share;
    }
    scale_traits(model, subject->traits, parts, inputs);
}

/* Quality is least effort over actual effort: l / (l + w) for a walk l and a waste w. */
static double mean_loss(const ss_traits *traits, ss_activations *activity)
{
    double sum = 0, share = traits->walking / (double)traits->count;
    for (size_t i = 0; i < traits->count; i++) {
        const ss_subject *subject = &traits->subjects[i];
        double output = ss_clamp(activity->outputs[SS_LAYER_WASTE][i], -1e3, 1e3);
        double root = sqrt(output * output + 4), rising = (output + root) / 2;
        double waste = WASTE_UNIT * rising * rising * (SUM_SCALE / activity->item_share[i]);
        double length = subject->traits[SS_T_LENGTH];
        double quality = subject->pace_quality * length / (length + waste);
        sum += 1 - quality;
        activity->slope[i] = (float)(share * quality / (length + waste) * 2 * waste / root);
    }
    return ss_min(traits->stranded + share * sum, 1);
}

bool ss_model_apply(const ss_model *model, const ss_traits *traits, ss_activations *activity,
                    double *predicted)
{
    *predicted = traits->stranded;
    if (traits->count == 0)
        return true;
    if (!lay_out(traits, activity))
        return false;
    float *const *outputs = activity->outputs;
    for (size_t kind = 0, layer = 0; kind < SS_ITEM_KINDS; kind++, layer += 2) {
        const ss_items *items = &traits->items[kind];
        if (items->rows == 0)
            continue;
        apply_layer(model, layer, items->values + 1, items->rows, ss_item_width(kind),
                    outputs[layer]);
        apply_layer(model, layer + 1, outputs[layer], items->rows, ss_layers[layer].outputs,
                    outputs[layer + 1]);
    }
    for (size_t i = 0; i < traits->count; i++)
        gather_inputs(model, traits, i, activity);
    for (size_t layer = SS_LAYER_AGENT; layer < SS_LAYER_COUNT; layer++)
        apply_layer(model, layer,
                    layer == SS_LAYER_AGENT ? activity->agent_inputs : outputs[layer - 1],
                    traits->count, ss_layers[layer].inputs, outputs[layer]);
    *predicted = mean_loss(traits, activity);
    return true;
}

bool ss_trait_is_unlike(const ss_model *model, ss_trait trait, double mean)
{
    if (trait >= ss_model_trait_count(model))
        return false;
    double least = model->least[trait], most = model->most[trait];
    double margin = ss_max(UNLIKE_SPAN * (most - least), UNLIKE_SIZE * ss_max(most, 1));
    return mean < least - margin || mean > most + margin;
}

ss_status ss_predict(ss_predictor *predictor, ss_scenario *scenario, ss_prediction *prediction,
                     ss_error *err)
{
    const ss_traits *traits = &predictor->traits;
    SS_TRY(ss_scenario_plan(scenario, err));
    SS_TRY(ss_traits_of(scenario, &predictor->traits, err));
    double means[SS_TRAIT_COUNT];
    ss_traits_mean(traits, means);
    prediction->is_unlike = false;
    for (ss_trait t = 0; traits->count > 0 && t < SS_TRAIT_COUNT; t++)
        prediction->is_unlike |= ss_trait_is_unlike(predictor->model, t, means[t]);
    if (!ss_model_apply(predictor->model, traits, &predictor->activity, &prediction->value))
        return ss_fail_memory(err);
    return SS_OK;
}

void ss_predictor_free(ss_predictor *predictor)
{
    ss_traits_free(&predictor->traits);
    free(predictor->activity.memory);
    *predictor = (ss_predictor){.model = predictor->model};
}
