#include "study/stored/witness.h"

#include "io/study/rows/scenarios.h"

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

static ss_status read_track(ss_study *study, const char *category, size_t first, size_t count,
                            ss_track *track, ss_error *err)
{
    enum { ROWS_AT_ONCE = 512 };
    const ss_dataset dataset = {.name = "witness/position", .type = SS_REAL, .width = 2};
    ss_vec2 places[ROWS_AT_ONCE];
    for (size_t step = 0; step < count; step++) {
        if (step % ROWS_AT_ONCE == 0)
            SS_TRY(ss_study_read(study, category, dataset, first + step,
                                 count - step < ROWS_AT_ONCE ? count - step : ROWS_AT_ONCE, places,
                                 err));
        ss_vec2 place = places[step % ROWS_AT_ONCE];
        if (!(fabs(place.x) <= SS_MAX_COORDINATE && fabs(place.y) <= SS_MAX_COORDINATE))
            return ss_fail(err, SS_EINPUT, "%s: %s/%s: row %zu is out of range",
                           ss_study_path(study), category, dataset.name, first + step);
        SS_TRY(ss_track_add(track, (ss_sample){(double)step / (1 / SS_TIME_STEP), place}, err));
    }
    return SS_OK;
}

ss_status ss_witness_read(ss_study *study, const char *category, size_t row,
                          ss_trajectory *trajectory, ss_error *err)
{
    int64_t agents[2], rows[2], room = SS_MAX_SAMPLES;
    SS_TRY(read_span(study, category, ss_fields[SS_FIELD_AGENT_END].name, row, SS_MAX_AGENTS,
                     agents, err));
    for (int64_t agent = agents[0]; agent < agents[1]; agent++) {
        SS_TRY(read_span(study, category, "witness/offset", (size_t)agent, room, rows, err));
        room -= rows[1] - rows[0];
        SS_TRY(ss_trajectory_add_track(trajectory, agent - agents[0], err));
        SS_TRY(read_track(study, category, (size_t)rows[0], (size_t)(rows[1] - rows[0]),
                          &trajectory->tracks[trajectory->count - 1], err));
    }
    return SS_OK;
}
