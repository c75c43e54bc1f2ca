#include "analyze/behaviour/state/lanes.h"

#include <stdlib.h>
#include <string.h>

#define KEEP_ROW UINT32_MAX

/* Sets reader[i] to the last term that reads term i, or leaves it 0 if none does. */
static void find_readers(const ss_rule_program *program, ss_scope scope, bool *wanted,
                         uint32_t *reader)
{
    for (uint32_t i = program->count; i-- > 0;) {
        const ss_rule_term *term = &program->terms[i];
        bool is_constant = term->scope == SS_SCOPE_CONSTANT;
        if (is_constant ? wanted[i] || reader[i] : wanted[i] && term->scope == scope)
            reader[i] = KEEP_ROW;
        if (!reader[i])
            continue;
        if (term->op == SS_OP_PICK) {
            wanted[term->operands[0]] = true;
            continue;
        }
        for (int k = 0; k < 3; k++)
            if (!reader[term->operands[k]])
                reader[term->operands[k]] = i;
    }
}

/* A row is used again once its last reader has run, so that the rows stay in the cache. */
static void assign_rows(ss_lanes *lanes, uint32_t *reader, uint32_t *spare)
{
    size_t spare_count = 0;
    lanes->row_count = 1;
    for (uint32_t i = 0; i < lanes->program->count; i++) {
        const ss_rule_term *term = &lanes->program->terms[i];
        if (!reader[i])
            continue;
        bool reuses = spare_count > 0 && term->op != SS_OP_CONSTANT;
        lanes->row_of[i] = reuses ? spare[--spare_count] : (uint32_t)lanes->row_count++;
        if (term->op != SS_OP_CONSTANT)
            lanes->order[lanes->order_count++] = i;
        if (ss_op_has_past(term->op)) {
            lanes->memory_of[i] = (uint32_t)lanes->row_count;
            lanes->row_count += ss_past_rows(term);
        }
        for (int k = 0; k < 3 && term->op != SS_OP_CONSTANT; k++)
            if (reader[term->operands[k]] == i) {
                spare[spare_count++] = lanes->row_of[term->operands[k]];
                reader[term->operands[k]] = KEEP_ROW;
            }
    }
}

ss_status ss_lanes_plan(ss_lanes *lanes, const ss_rule_program *program, ss_scope scope,
                        bool *wanted, ss_error *err)
{
    size_t count = program->count;
    *lanes = (ss_lanes){.program = program, .order = calloc(3 * count, sizeof *lanes->order)};
    uint32_t *scratch = calloc(2 * count, sizeof *scratch);
    if (lanes->order && scratch) {
        lanes->row_of = lanes->order + count;
        lanes->memory_of = lanes->row_of + count;
        find_readers(program, scope, wanted, scratch);
        assign_rows(lanes, scratch, scratch + count);
    }
    free(scratch);
    return lanes->row_of ? ss_row_kernel_choose(&lanes->kernel, err) : ss_fail_memory(err);
}

void ss_lanes_free(ss_lanes *lanes)
{
    free(lanes->order);
    free(lanes->rows);
}

ss_status ss_rows_widen(double **block, size_t rows, size_t *stride, size_t count, ss_error *err)
{
    if (count <= *stride)
        return SS_OK;
    size_t wider = count > *stride + *stride / 2 ? count : *stride + *stride / 2;
    wider = (wider + SS_LANE_STEP - 1) / SS_LANE_STEP * SS_LANE_STEP;
    if (rows > SS_MAX_WATCH_BYTES / sizeof(double) / wider)
        return ss_fail(err, SS_EINPUT,
                       "the rules' windows would take over 4 GiB for %zu agents or pairs; shorten "
                       "them, or use `ever`, which takes no memory",
                       count);
    double *widened = aligned_alloc(SS_LANE_STEP * sizeof *widened, rows * wider * sizeof *widened);
    if (!widened)
        return ss_fail_memory(err);
    memset(widened, 0, rows * wider * sizeof *widened);
    for (size_t row = 0; *stride > 0 && row < rows; row++)
        memcpy(widened + row * wider, *block + row * *stride, *stride * sizeof *widened);
    free(*block);
    *block = widened;
    *stride = wider;
    return SS_OK;
}

ss_status ss_lanes_reserve(ss_lanes *lanes, size_t count, ss_error *err)
{
    size_t before = lanes->stride;
    SS_TRY(ss_rows_widen(&lanes->rows, lanes->row_count, &lanes->stride, count, err));
    for (uint32_t i = 0; lanes->stride > before && i < lanes->program->count; i++) {
        const ss_rule_term *term = &lanes->program->terms[i];
        if (term->op == SS_OP_CONSTANT && lanes->row_of[i])
            for (size_t lane = before; lane < lanes->stride; lane++)
                ss_lanes_row(lanes, i)[lane] = term->number;
    }
    return SS_OK;
}

void ss_lanes_run(ss_lanes *lanes, size_t count, ss_lanes_source *source, void *context)
{
    for (size_t i = 0; i < lanes->order_count; i++) {
        uint32_t index = lanes->order[i];
        const ss_rule_term *term = &lanes->program->terms[index];
        const double *first = ss_lanes_row(lanes, term->operands[0]);
        double *out = ss_lanes_row(lanes, index);
        if (ss_op_is_instant(term->op)) {
            lanes->kernel.instant(term->op, out, first, ss_lanes_row(lanes, term->operands[1]),
                                  ss_lanes_row(lanes, term->operands[2]), count);
        } else if (ss_op_has_past(term->op)) {
            const ss_past past = {lanes->rows + lanes->memory_of[index] * lanes->stride,
                                  lanes->stride, count, ss_lanes_age(lanes), lanes->turn};
            lanes->kernel.past(term, &past, first, out);
        } else {
            source(context, lanes, term, out);
        }
    }
    lanes->turn++;
}
