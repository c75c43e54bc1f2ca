#include "analyze/sets/sets.h"

#include "analyze/stats/order.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

const char *const ss_set_names[SS_SET_COUNT] = {"failure", "challenge", "rest"};
const unsigned ss_set_percents[SS_SET_REST] = {1, 10};

ss_status ss_sets_cut(const double *quality, size_t count, ss_sets *sets, ss_error *err)
{
    const size_t bounds[] = {0, (count * ss_set_percents[SS_SET_FAILURE] + 99) / 100,
                             (count * ss_set_percents[SS_SET_CHALLENGE] + 99) / 100};
    uint32_t *order = ss_order_rising(quality, count);
    *sets = (ss_sets){0};
    for (int set = 0; set < SS_SET_REST; set++) {
        size_t size = sets->count[set] = bounds[set + 1] - bounds[set];
        size_t *rows = sets->rows[set] = order ? calloc(size + 1, sizeof *rows) : NULL;
        if (!rows) {
            free(order);
            ss_sets_free(sets);
            return ss_fail_memory(err);
        }
        for (size_t i = 0; i < size; i++)
            rows[i] = order[bounds[set] + i];
        sets->threshold[set] = size > 0 ? quality[rows[size - 1]] : NAN;
    }
    free(order);
    return SS_OK;
}

uint8_t *ss_sets_labels(const ss_sets *sets, size_t count)
{
    uint8_t *labels = malloc(count + 1);
    if (!labels)
        return NULL;
    memset(labels, SS_SET_REST, count);
    for (int set = 0; set < SS_SET_REST; set++)
        for (size_t i = 0; i < sets->count[set]; i++)
            labels[sets->rows[set][i]] = (uint8_t)set;
    return labels;
}

ss_status ss_sets_overlap(const double *first, const double *second, size_t count,
                          double shares[SS_SET_REST], ss_error *err)
{
    uint8_t *labels[2] = {NULL, NULL};
    ss_status status = SS_OK;
    for (int side = 0; status == SS_OK && side < 2; side++) {
        ss_sets sets;
        status = ss_sets_cut(side ? second : first, count, &sets, err);
        if (status == SS_OK && !(labels[side] = ss_sets_labels(&sets, count)))
            status = ss_fail_memory(err);
        ss_sets_free(&sets);
    }
    for (int set = 0; status == SS_OK && set < SS_SET_REST; set++) {
        size_t size = 0, shared = 0;
        for (size_t row = 0; row < count; row++) {
            size += labels[0][row] <= set;
            shared += labels[0][row] <= set && labels[1][row] <= set;
        }
        shares[set] = size > 0 ? (double)shared / (double)size : NAN;
    }
    free(labels[0]);
    free(labels[1]);
    return status;
}

void ss_sets_free(ss_sets *sets)
{
    for (int set = 0; set < SS_SET_REST; set++)
        free(sets->rows[set]);
    *sets = (ss_sets){0};
}
