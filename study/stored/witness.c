#include "study/stored/witness.h"

#include "io/study/rows/scenarios.h"

#include <stdlib.h>

bool ss_has_witnesses(ss_study *study, const char *category)
{
    return ss_study_has(study, category, "witness/offset");
}

bool ss_is_hard_set(ss_study *study)
{
    const char *category;
    for (size_t i = 0; (category = ss_study_category(study, i)); i++)
        if (ss_has_witnesses(study, category))
            return true;
    return false;
}

ss_status ss_witness_read_quality(ss_study *study, const char *category, double **quality,
                                  ss_error *err)
{
    return ss_study_read_column(study, category, "witness/quality", 0, quality, err);
}

/* Reads entries `place` and place + 1 of a dataset of offsets. They must span 1 to `most` rows. */
static ss_status read_span(ss_study *study, const char *category, const char *name, size_t place,
                           int64_t most, int64_t span[2], ss_error *err)
{
    SS_TRY(ss_study_read(study, category, (ss_dataset){.name = name, .type = SS_INT64}, place, 2,
                         span, err));
    if (span[0] < 0 || span[1] <= span[0] || span[1] - span[0] > most)
        return ss_fail(err, SS_EINPUT, "%s: %s/%s: row %zu and the next do not span 1 to %lld rows",
                       ss_study_path(study), category, name, place, (long long)most);
    return SS_OK;
}

static ss_status read_positions(ss_study *study, const char *category, size_t first,
                                ss_witness *witness, ss_error *err)
{
    const ss_dataset dataset = {.name = "witness/position", .type = SS_REAL, .width = 2};
    size_t count = witness->offset[witness->agent_count];
    if (!(witness->position = calloc(count + 1, sizeof *witness->position)))
        return ss_fail_memory(err);
    SS_TRY(ss_study_read(study, category, dataset, first, count, witness->position, err));
    for (size_t i = 0; i < count; i++)
        if (!(fabs(witness->position[i].x) <= SS_MAX_COORDINATE &&
              fabs(witness->position[i].y) <= SS_MAX_COORDINATE))
            return ss_fail(err, SS_EINPUT, "%s: %s/%s: row %zu is out of range",
                           ss_study_path(study), category, dataset.name, first + i);
    return SS_OK;
}

ss_status ss_witness_read(ss_study *study, const char *category, size_t row, ss_witness *witness,
                          ss_error *err)
{
    int64_t agents[2], rows[2] = {0, 0};
    SS_TRY(read_span(study, category, ss_fields[SS_FIELD_AGENT_END].name, row, SS_MAX_AGENTS,
                     agents, err));
    size_t count = (size_t)(agents[1] - agents[0]), *offset = calloc(count + 1, sizeof *offset);
    if (!offset)
        return ss_fail_memory(err);
    *witness = (ss_witness){count, offset, NULL};
    for (size_t i = 0; i < count; i++) {
        SS_TRY(read_span(study, category, "witness/offset", (size_t)agents[0] + i,
                         SS_MAX_SAMPLES - (int64_t)offset[i], rows, err));
        offset[i + 1] = offset[i] + (size_t)(rows[1] - rows[0]);
    }
    return read_positions(study, category, (size_t)rows[1] - offset[count], witness, err);
}
