#include "study/stored/copy.h"

#include "core/base/array.h"
#include "io/study/rows/packed.h"
#include "io/study/rows/scenarios.h"

#include <fnmatch.h>
#include <stdlib.h>
#include <sys/stat.h>

static size_t row_at(const ss_copy *copy, size_t place)
{
    return copy->rows ? copy->rows[place] : place;
}

/* Counts the consecutive rows that start at `place`, up to `most`. */
static size_t run_length(const ss_copy *copy, size_t place, size_t most)
{
    size_t length = 1;
    while (length < most && place + length < copy->count &&
           row_at(copy, place + length) == row_at(copy, place) + length)
        length++;
    return length;
}

static ss_status copy_runs(const ss_copy *copy, ss_packed *packed, ss_error *err)
{
    SS_TRY(ss_study_append_packed(copy->to, copy->category, packed, err));
    for (size_t place = 0, count = 0; place < copy->count; place += count) {
        size_t first = row_at(copy, place);
        if ((count = run_length(copy, place, SS_BLOCK_SCENARIOS)) > 1) {
            size_t fitting = 0;
            SS_TRY(ss_study_block_size(copy->from, copy->category, first, &fitting, err));
            count = fitting < count ? fitting : count;
        }
        SS_TRY(ss_study_read_checked(copy->from, copy->category, first, count, packed, err));
        SS_TRY(ss_study_append_packed(copy->to, copy->category, packed, err));
        SS_TRY(ss_study_compress(copy->to, err));
        SS_TRY(ss_progress(copy->observer, "copying", 0, 0, err));
    }
    return SS_OK;
}

ss_status ss_copy_scenarios(const ss_copy *copy, ss_error *err)
{
    SS_TRY(ss_study_inherit(copy->to, copy->from, copy->category, copy->rows, copy->count, err));
    ss_packed packed = {0};
    ss_status status = copy_runs(copy, &packed, err);
    ss_packed_free(&packed);
    return status;
}

static ss_status copy_values(const ss_copy *copy, ss_dataset dataset, void *values, size_t most,
                             ss_error *err)
{
    SS_TRY(ss_study_append(copy->to, copy->category, dataset, 0, values, err));
    for (size_t place = 0, count = 0; place < copy->count; place += count) {
        size_t first = row_at(copy, place);
        count = run_length(copy, place, most);
        SS_TRY(ss_study_read(copy->from, copy->category, dataset, first, count, values, err));
        SS_TRY(
            ss_study_check_values(copy->from, copy->category, dataset, first, count, values, err));
        SS_TRY(ss_study_append(copy->to, copy->category, dataset, count, values, err));
        SS_TRY(ss_study_compress(copy->to, err));
    }
    return SS_OK;
}

ss_status ss_copy_column(const ss_copy *copy, const char *name, ss_error *err)
{
    enum { BYTES_AT_ONCE = 1 << 16 }; /* at least one row */
    ss_dataset dataset;
    size_t rows = 0;
    SS_TRY(ss_study_describe(copy->from, copy->category, name, &dataset, &rows, err));
    size_t row_bytes = ss_type_bytes(dataset.type) * (dataset.width ? dataset.width : 1);
    void *values = malloc(BYTES_AT_ONCE);
    ss_status status = values ? copy_values(copy, dataset, values, BYTES_AT_ONCE / row_bytes, err)
                              : ss_fail_memory(err);
    free(values);
    return status == SS_OK ? ss_copy_attributes(copy, name, NULL, err) : status;
}

ss_status ss_copy_attributes(const ss_copy *copy, const char *name, const char *except,
                             ss_error *err)
{
    ss_attribute attribute;
    for (size_t i = 0; (attribute = ss_study_attribute(copy->from, copy->category, name, i)).key;
         i++)
        if (!except || strncmp(attribute.key, except, strlen(except)) != 0)
            SS_TRY(ss_study_set(copy->to, copy->category, name, attribute, err));
    return SS_OK;
}

bool ss_is_column(ss_study *study, const char *category, const char *name)
{
    /* These are not indexed by scenario, even if their length equals the number of scenarios. */
    static const char *const others[] = {"complexity/weights", "complexity/eigenvalues",
                                         "results/*/step_time", "analysis/failure",
                                         "analysis/challenge"};
    for (size_t i = 0; i < SS_COUNT(others); i++)
        if (fnmatch(others[i], name, FNM_PATHNAME) == 0)
            return false;
    ss_dataset dataset;
    size_t rows = 0;
    return ss_study_describe(study, category, name, &dataset, &rows, NULL) == SS_OK &&
           rows == ss_study_scenario_count(study, category);
}

ss_status ss_refuse_same_file(const char *output, const char *input, ss_error *err)
{
    struct stat written, read;
    if (stat(output, &written) == 0 && S_ISREG(written.st_mode) && stat(input, &read) == 0 &&
        written.st_dev == read.st_dev && written.st_ino == read.st_ino)
        return ss_fail(err, SS_EUSAGE, "%s is an input too; give the output another name", output);
    return SS_OK;
}
