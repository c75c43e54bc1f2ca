/* Storing the outcomes of runs as the datasets of results/ALGORITHM. */
#include "io/study/rows/scenarios.h"

#include <stdio.h>

enum { VALUES_AT_ONCE = 1024 };
_Static_assert((int)SS_MAX_REPEATS <= (int)VALUES_AT_ONCE, "a row of repeats must fit");

typedef union value_buffer {
    double reals[VALUES_AT_ONCE];
    int64_t longs[VALUES_AT_ONCE];
    int32_t ints[VALUES_AT_ONCE];
    uint8_t bytes[VALUES_AT_ONCE];
} value_buffer;

ss_name ss_repeat_result_name(const char *algorithm, ss_result result)
{
    char column[32];
    snprintf(column, sizeof column, "repeat_%s", ss_results[result].column.name);
    return ss_result_name(algorithm, column);
}

size_t ss_study_repeat_count(ss_study *study, const char *category, const char *algorithm)
{
    const ss_name name = ss_repeat_result_name(algorithm, SS_RESULT_QUALITY);
    ss_dataset dataset;
    size_t rows = 0;
    bool is_stored = ss_study_describe(study, category, name.text, &dataset, &rows, NULL) == SS_OK;
    return is_stored && dataset.width > 1 ? dataset.width : 1;
}

static ss_type stored_type(const ss_result_kind *kind)
{
    if (kind->column.type == SS_COLUMN_REAL)
        return SS_REAL;
    return kind->stored_bytes == 8 ? SS_INT64 : kind->stored_bytes == 4 ? SS_INT32 : SS_BYTE;
}

static void put_value(value_buffer *values, ss_type type, size_t place, double value)
{
    if (type == SS_REAL)
        values->reals[place] = value;
    else if (type == SS_INT64)
        values->longs[place] = (int64_t)value;
    else if (type == SS_INT32)
        values->ints[place] = (int32_t)value;
    else
        values->bytes[place] = (uint8_t)value;
}

/* Appends one result of outcomes[repeats][count]. A `width` of 0 takes only repeat 0. */
static ss_status append_result(ss_study *study, const char *category, ss_name name,
                               ss_result result, size_t width, const ss_outcome *outcomes,
                               size_t count, ss_error *err)
{
    const ss_dataset dataset = {name.text, stored_type(&ss_results[result]), width,
                                result == SS_RESULT_DEEPEST ? "m" : NULL};
    size_t columns = width ? width : 1, most = VALUES_AT_ONCE / columns, done = 0;
    do { /* This runs once even with no rows, to make the dataset. */
        size_t rows = count - done < most ? count - done : most;
        value_buffer values;
        for (size_t row = 0; row < rows; row++)
            for (size_t k = 0; k < columns; k++)
                put_value(&values, dataset.type, row * columns + k,
                          ss_outcome_value(&outcomes[k * count + done + row], result));
        SS_TRY(ss_study_append(study, category, dataset, rows, &values, err));
        done += rows;
    } while (done < count);
    return SS_OK;
}

ss_status ss_study_append_repeats(ss_study *study, const char *category, const char *algorithm,
                                  const ss_outcome *outcomes, size_t count, size_t repeats,
                                  ss_error *err)
{
    SS_TRY(ss_study_check_name("algorithm", algorithm, err));
    for (ss_result result = 0; result < SS_RESULT_COUNT; result++) {
        SS_TRY(append_result(study, category,
                             ss_result_name(algorithm, ss_results[result].column.name), result, 0,
                             outcomes, count, err));
        if (repeats > 1 && ss_results[result].repeated)
            SS_TRY(append_result(study, category, ss_repeat_result_name(algorithm, result), result,
                                 repeats, outcomes, count, err));
    }
    return SS_OK;
}

ss_status ss_study_append_outcomes(ss_study *study, const char *category, const char *algorithm,
                                   const ss_outcome *outcomes, size_t count, ss_error *err)
{
    return ss_study_append_repeats(study, category, algorithm, outcomes, count, 1, err);
}
