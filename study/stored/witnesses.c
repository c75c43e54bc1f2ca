#include "study/stored/witnesses.h"

#include "io/study/rows/packed.h"

#include <stdlib.h>

/* Of one scenario: 1.6 GB, and far more than the planner can make. */
enum { MOST_POSITIONS = 100000000 };

const ss_dataset ss_witness_offsets = {.name = "witness/offset", .type = SS_INT64};
const ss_dataset ss_witness_positions = {"witness/position", SS_REAL, 2, "m"};
const ss_dataset ss_witness_qualities = {.name = "witness/quality", .type = SS_REAL};

bool ss_is_curated(ss_study *study, const char *category)
{
    return ss_study_get(study, category, NULL, "curate_size").count > 0;
}

bool ss_has_witnesses(ss_study *study, const char *category)
{
    return ss_study_has(study, category, ss_witness_offsets.name);
}

bool ss_is_hard_set(ss_study *study)
{
    const char *category;
    for (size_t i = 0; (category = ss_study_category(study, i)); i++)
        if (ss_has_witnesses(study, category))
            return true;
    return false;
}

static ss_status count_rows(ss_study *study, const char *category, ss_dataset dataset, size_t *rows,
                            ss_error *err)
{
    return ss_study_describe(study, category, dataset.name, &dataset, rows, err);
}

/* Makes the datasets, unless they exist. */
static ss_status begin_witnesses(ss_study *study, const char *category, ss_error *err)
{
    if (ss_study_has(study, category, ss_witness_offsets.name))
        return SS_OK;
    SS_TRY(ss_study_append(study, category, ss_witness_offsets, 1, &(int64_t){0}, err));
    SS_TRY(ss_study_append(study, category, ss_witness_positions, 0, NULL, err));
    return ss_study_append(study, category, ss_witness_qualities, 0, NULL, err);
}

ss_status ss_witness_append(ss_study *study, const char *category, const ss_witness *witness,
                            double quality, ss_error *err)
{
    size_t earlier = 0;
    SS_TRY(begin_witnesses(study, category, err));
    SS_TRY(count_rows(study, category, ss_witness_positions, &earlier, err));
    for (size_t agent = 1; agent <= witness->agent_count; agent++) {
        int64_t end = (int64_t)(earlier + witness->offset[agent]);
        SS_TRY(ss_study_append(study, category, ss_witness_offsets, 1, &end, err));
    }
    SS_TRY(ss_study_append(study, category, ss_witness_positions,
                           witness->offset[witness->agent_count], witness->position, err));
    SS_TRY(ss_study_append(study, category, ss_witness_qualities, 1, &quality, err));
    return ss_study_compress(study, err);
}

/* Finds the rows of the scenario's agents, from agents[0] to agents[1] - 1. */
static ss_status find_agents(ss_study *study, const char *category, size_t row, int64_t agents[2],
                             ss_error *err)
{
    size_t all = 0, offsets = 0;
    SS_TRY(count_rows(study, category, ss_fields[SS_FIELD_START], &all, err));
    SS_TRY(count_rows(study, category, ss_witness_offsets, &offsets, err));
    SS_TRY(ss_study_read(study, category, ss_fields[SS_FIELD_AGENT_END], row, 2, agents, err));
    if (offsets != all + 1 || agents[0] < 0 || agents[1] < agents[0] || agents[1] > (int64_t)all)
        return ss_fail(err, SS_EINPUT, "%s: %s/%s: its %zu rows do not fit the %zu agents",
                       ss_study_path(study), category, ss_witness_offsets.name, offsets, all);
    return SS_OK;
}

/* `stored` has room for the witness's offsets. */
static ss_status read_run(ss_study *study, const char *category, size_t first_agent,
                          int64_t *stored, ss_witness *witness, ss_error *err)
{
    size_t count = witness->agent_count, positions = 0;
    SS_TRY(count_rows(study, category, ss_witness_positions, &positions, err));
    SS_TRY(ss_study_read(study, category, ss_witness_offsets, first_agent, count + 1, stored, err));
    for (size_t i = 0; i <= count; i++) {
        if (stored[i] < (i > 0 ? stored[i - 1] : 0) || stored[i] > (int64_t)positions ||
            stored[i] - stored[0] > MOST_POSITIONS)
            return ss_fail(err, SS_EINPUT, "%s: %s/%s: row %zu is out of order or out of range",
                           ss_study_path(study), category, ss_witness_offsets.name,
                           first_agent + i);
        witness->offset[i] = (size_t)(stored[i] - stored[0]);
    }
    if (!(witness->position = calloc(witness->offset[count] + 1, sizeof *witness->position)))
        return ss_fail_memory(err);
    return ss_study_read(study, category, ss_witness_positions, (size_t)stored[0],
                         witness->offset[count], witness->position, err);
}

ss_status ss_witness_read(ss_study *study, const char *category, size_t row, ss_witness *witness,
                          double *quality, ss_error *err)
{
    int64_t agents[2];
    *witness = (ss_witness){0};
    SS_TRY(ss_study_read(study, category, ss_witness_qualities, row, 1, quality, err));
    SS_TRY(find_agents(study, category, row, agents, err));
    witness->agent_count = (size_t)(agents[1] - agents[0]);
    witness->offset = calloc(witness->agent_count + 1, sizeof *witness->offset);
    int64_t *stored = calloc(witness->agent_count + 1, sizeof *stored);
    ss_status status = witness->offset && stored
                           ? read_run(study, category, (size_t)agents[0], stored, witness, err)
                           : ss_fail_memory(err);
    free(stored);
    return status;
}

ss_status ss_witness_read_valid(ss_study *study, const char *category, size_t row,
                                const ss_scenario *scenario, ss_witness *witness, ss_error *err)
{
    *witness = (ss_witness){0};
    if (!ss_has_witnesses(study, category))
        return SS_OK;
    SS_TRY(ss_witness_read(study, category, row, witness, &(double){0}, err));
    const ss_witness_fault fault = ss_witness_check(scenario, witness);
    if (fault.rule == SS_WITNESS_VALID)
        return SS_OK;
    char words[256];
    ss_witness_describe(&fault, words, sizeof words);
    return ss_fail(err, SS_EINPUT, "%s: the witness of %s/%lld is not valid: %s",
                   ss_study_path(study), category, (long long)scenario->index, words);
}

ss_status ss_copy_witnesses(const ss_copy *copy, ss_error *err)
{
    if (!ss_has_witnesses(copy->from, copy->category))
        return SS_OK;
    ss_status status = begin_witnesses(copy->to, copy->category, err);
    for (size_t i = 0; status == SS_OK && i < copy->count; i++) {
        ss_witness witness;
        double quality = 0;
        status = ss_witness_read(copy->from, copy->category, copy->rows ? copy->rows[i] : i,
                                 &witness, &quality, err);
        if (status == SS_OK)
            status = ss_witness_append(copy->to, copy->category, &witness, quality, err);
        ss_witness_free(&witness);
    }
    return status;
}
