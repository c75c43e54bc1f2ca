/* Back-propagation. Each layer's outputs are overwritten with their "slopes": the derivatives of
 * the prediction with respect to them. */
#include "complexity/model/fit.h"
#include "complexity/model/matrix.h"

#include <string.h>

enum { ROWS_AT_ONCE = 32 };

void ss_model_transpose(const ss_model *model, float *transposed)
{
    for (size_t layer = 0; layer < SS_LAYER_COUNT; layer++) {
        size_t start = ss_layer_start(layer);
        size_t inputs = ss_layers[layer].inputs, outputs = ss_layers[layer].outputs;
        for (size_t i = 0; i < inputs; i++)
            for (size_t o = 0; o < outputs; o++)
                transposed[start + o * inputs + i] = model->weights[start + i * outputs + o];
    }
}

static void add_layer_gradient(size_t layer, const float *inputs, size_t rows, size_t row_step,
                               const float *slopes, float *gradient)
{
    static const float one = 1;
    size_t columns = ss_layers[layer].inputs, width = ss_layers[layer].outputs;
    gradient += ss_layer_start(layer);
    ss_matrix_add_product(&(ss_matrix){inputs, columns, rows, 1, row_step}, slopes, width,
                          gradient);
    ss_matrix_add_product(&(ss_matrix){&one, 1, rows, 0, 0}, slopes, width,
                          gradient + columns * width);
}

/* Adds the layer's gradient, and overwrites its inputs with their slopes. An input of 0 was clipped
 * by the ReLU, so its slope is 0. */
static void pass_back(const float *transposed, size_t layer, float *inputs, size_t rows,
                      const float *slopes, float *gradient)
{
    size_t columns = ss_layers[layer].inputs, width = ss_layers[layer].outputs;
    add_layer_gradient(layer, inputs, rows, columns, slopes, gradient);
    for (size_t first = 0; first < rows; first += ROWS_AT_ONCE) {
        size_t count = rows - first < ROWS_AT_ONCE ? rows - first : ROWS_AT_ONCE;
        float back[ROWS_AT_ONCE * SS_WIDEST_LAYER], *own = inputs + first * columns;
        memset(back, 0, count * columns * sizeof *back);
        ss_matrix_add_product(&(ss_matrix){slopes + first * width, count, width, width, 1},
                              transposed + ss_layer_start(layer), columns, back);
#pragma omp simd
        for (size_t i = 0; i < count * columns; i++) {
            float slope = back[i];
            own[i] = own[i] > 0 ? slope : 0;
        }
    }
}

/* Passes the slopes of each subject's sums, which begin at `column`, back to the summed items. */
static void pass_back_sums(const ss_traits *traits, size_t kind, size_t column,
                           ss_activations *activity)
{
    size_t width = ss_layers[2 * kind + 1].outputs;
    for (size_t i = 0, row = 0; i < traits->count; i++) {
        const float *slopes =
            activity->agent_inputs + i * ss_layers[SS_LAYER_AGENT].inputs + column;
        for (; row < traits->subjects[i].ends[kind]; row++) {
            float *own = activity->outputs[2 * kind + 1] + row * width;
            float share =
                activity->item_share[i] * traits->items[kind].values[row * ss_item_width(kind)];
#pragma omp simd
            for (size_t o = 0; o < width; o++)
                own[o] = (own[o] > 0 ? share : 0) * slopes[o];
        }
    }
}

void ss_model_add_gradient(const float *transposed, const ss_traits *traits,
                           ss_activations *activity, float factor, float *gradient)
{
    float *const *outputs = activity->outputs;
    if (traits->count == 0)
        return;
    for (size_t i = 0; i < traits->count; i++)
        outputs[SS_LAYER_WASTE][i] = factor * activity->slope[i];
    for (size_t layer = SS_LAYER_WASTE; layer >= SS_LAYER_AGENT; layer--)
        pass_back(transposed, layer,
                  layer == SS_LAYER_AGENT ? activity->agent_inputs : outputs[layer - 1],
                  traits->count, outputs[layer], gradient);
    for (size_t kind = 0, column = 0; kind < SS_ITEM_KINDS; kind++) {
        const ss_items *items = &traits->items[kind];
        size_t layer = 2 * kind;
        if (items->rows > 0) {
            pass_back_sums(traits, kind, column, activity);
            pass_back(transposed, layer + 1, outputs[layer], items->rows, outputs[layer + 1],
                      gradient);
            add_layer_gradient(layer, items->values + 1, items->rows, ss_item_width(kind),
                               outputs[layer], gradient);
        }
        column += ss_layers[layer + 1].outputs;
    }
}
