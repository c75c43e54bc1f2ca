/* The model that predicts 1 - quality from a scenario's traits (docs/prediction.md).
 *
 * Two small networks map each encounter and each stretch to a vector. An agent's vectors are
 * summed, and a third network maps the sums and its traits to the effort that it wastes. Only +, -,
 * *, / and square roots are used, so the bits are the same on every processor. */
#ifndef SS_COMPLEXITY_MODEL_MODEL_H
#define SS_COMPLEXITY_MODEL_MODEL_H

#include "complexity/traits/traits.h"

/* Layers 0 to 3 are two for each kind of item, in the order of ss_item_kind. */
enum { SS_LAYER_AGENT = 4, SS_LAYER_WASTE = 6, SS_LAYER_COUNT };

typedef struct ss_layer {
    const char *name;
    size_t inputs, outputs;
} ss_layer;

extern const ss_layer ss_layers[SS_LAYER_COUNT];

/** The index of a layer's first weight. A layer has a row of `outputs` weights for each input, then
 *  a row of biases. For SS_LAYER_COUNT, returns the total number of weights. */
size_t ss_layer_start(size_t layer);

enum {
    SS_MODEL_FORMAT = 2,    /* increase it whenever a trait or a layer is added */
    SS_WIDEST_LAYER = 128,  /* no layer has more inputs or outputs */
    SS_WEIGHT_DECIMALS = 4, /* to which a fitted model's weights are rounded */
    SS_MODEL_PANEL_BYTES = 512
};

typedef struct ss_model {
    int format;                       /* from 1 to SS_MODEL_FORMAT */
    char panel[SS_MODEL_PANEL_BYTES]; /* the algorithms whose mean quality it was fitted to */
    uint64_t scenarios;               /* the number that it was fitted to */
    float least[SS_TRAIT_COUNT], most[SS_TRAIT_COUNT]; /* each trait's range in training */
    float weights[];
} ss_model;

/** A model of today's format with all numbers 0, or NULL if memory ran out. Free it with free(). */
ss_model *ss_model_create(void);

/** The traits and layers of the model's own format. An older format's are the first inputs and
 *  outputs of today's, and all other weights are 0, so its predictions keep their bits. */
size_t ss_model_trait_count(const ss_model *model);
const ss_layer *ss_model_layers(const ss_model *model);

/** A trait as the network takes it: -1 to 1 over its range in training, or 0 if it did not vary. */
double ss_trait_input(const ss_model *model, ss_trait trait, double value);

/** The outputs of every layer for one scenario. Starts as {0} and may be reused. */
typedef struct ss_activations {
    float *outputs[SS_LAYER_COUNT];     /* a row for each item, or each subject */
    float *agent_inputs;                /* of SS_LAYER_AGENT: the items' sums, then the traits */
    float item_share[SS_MOST_SUBJECTS]; /* the factor on each subject's sums */
    float slope[SS_MOST_SUBJECTS];      /* d(prediction) / d(each subject's last output) */
    float *memory;
    size_t capacity;
} ss_activations;

/** Predicts 1 - quality, from 0 to 1. False if memory ran out. */
bool ss_model_apply(const ss_model *model, const ss_traits *traits, ss_activations *activity,
                    double *predicted);

/** Whether a trait's mean over a scenario's agents lies well outside its range in the training. */
bool ss_trait_is_unlike(const ss_model *model, ss_trait trait, double mean);

typedef struct ss_prediction {
    double value;
    bool is_unlike; /* ss_trait_is_unlike holds for some trait */
} ss_prediction;

/** Keeps memory from one prediction to the next. Starts as {.model = ...}; one thread at a time. */
typedef struct ss_predictor {
    const ss_model *model;
    ss_traits traits;
    ss_activations activity;
} ss_predictor;

/** Predicts a scenario's difficulty, planning it first if necessary. */
ss_status ss_predict(ss_predictor *predictor, ss_scenario *scenario, ss_prediction *prediction,
                     ss_error *err);

/** Frees the predictor's working memory, but not its model. */
void ss_predictor_free(ss_predictor *predictor);

#endif
