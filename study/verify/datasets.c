/* Reading every dataset in full, and noting those that no other check covers. */
#include "core/base/array.h"
#include "io/study/rows/packed.h"
#include "study/runs/kept.h"
#include "study/verify/audit.h"

#include <fnmatch.h>
#include <stdlib.h>

enum { BYTES_AT_ONCE = 1 << 18 };

static bool is_checked(const char *name)
{
    static const char *const patterns[] = {
        "complexity/features",      "complexity/weights",
        "complexity/eigenvalues",   "complexity/score",
        "complexity/predicted",     "complexity/unlike",
        "results/*/quality",        "results/*/path_ratio",
        "results/*/solved",         "results/*/collisions",
        "results/*/arrived",        "results/*/clean",
        "results/*/deepest",        "results/*/repeat_quality",
        "results/*/repeat_solved",  "results/*/repeat_collisions",
        "results/*/repeat_arrived", "results/*/repeat_clean",
        "analysis/quality",         "analysis/cluster",
        "analysis/failure",         "analysis/challenge",
        "analysis/behaviours/*",    "witness/offset",
        "witness/position",         "witness/quality",
        "results/*/runs/*",         "robots/*/*/*",
        "robots/*/*/runs/*"};
    for (size_t i = 0; i < SS_COUNT(patterns); i++)
        if (fnmatch(patterns[i], name, FNM_PATHNAME) == 0)
            return true;
    for (ss_field field = 0; field < SS_FIELD_COUNT; field++)
        if (strcmp(ss_fields[field].name, name) == 0)
            return true;
    return false;
}

static ss_status read_all(const ss_audit *audit, ss_dataset dataset, size_t rows, ss_error *err)
{
    size_t row_bytes = ss_type_bytes(dataset.type) * (dataset.width ? dataset.width : 1);
    size_t most = BYTES_AT_ONCE / row_bytes + 1;
    void *values = calloc(most, row_bytes);
    ss_status status = values ? SS_OK : ss_fail_memory(err);
    for (size_t first = 0; status == SS_OK && first < rows; first += most) {
        size_t count = rows - first < most ? rows - first : most;
        status = ss_study_read(audit->study, audit->category, dataset, first, count, values, err);
        if (status == SS_OK)
            status = ss_study_check_values(audit->study, audit->category, dataset, first, count,
                                           values, err);
        if (status == SS_OK)
            status = ss_progress(audit->observer, "reading", 0, 0, err);
    }
    free(values);
    return status;
}

/* `group` is results/ALGORITHM/runs or robots/PROTOCOL/NAME/runs. */
static ss_status read_kept_runs(const ss_audit *audit, const char *group, ss_error *err)
{
    const char *first = fnmatch("results/*", group, 0) == 0 ? strchr(group, '/') + 1 : group;
    ss_name owner, name;
    snprintf(owner.text, sizeof owner.text, "%.*s", (int)(strrchr(group, '/') - first), first);
    snprintf(name.text, sizeof name.text, "%s/row", group);
    ss_dataset rows;
    size_t count = 0;
    SS_TRY(ss_study_describe(audit->study, audit->category, name.text, &rows, &count, err));
    rows = (ss_dataset){.name = name.text, .type = SS_INT64};
    int64_t row = -1;
    for (size_t i = 0; i < count; i++) {
        int64_t previous = row;
        SS_TRY(ss_study_read(audit->study, audit->category, rows, i, 1, &row, err));
        if (row <= previous || (uint64_t)row >= audit->count)
            return ss_fail(err, SS_EINPUT, "%s must hold rising rows of the category", name.text);
        ss_trajectory run = {0};
        ss_status status =
            ss_kept_read(audit->study, audit->category, owner.text, (size_t)row, &run, err);
        ss_trajectory_free(&run);
        SS_TRY(status);
        SS_TRY(ss_progress(audit->observer, "reading", 0, 0, err));
    }
    return SS_OK;
}

/* `name` is NULL for the category itself. */
static ss_status walk(ss_audit *audit, const char *name, ss_error *err)
{
    ss_dataset dataset;
    size_t rows = 0;
    if (name &&
        ss_study_describe(audit->study, audit->category, name, &dataset, &rows, NULL) == SS_OK) {
        if (!is_checked(name))
            ss_table_add_note(audit->notes,
                              "%s cannot be made again: only its checksums were "
                              "tested.",
                              name);
        ss_error cause;
        return ss_differences_absorb(&audit->found, read_all(audit, dataset, rows, &cause), &cause,
                                     err);
    }
    const char *member;
    for (size_t i = 0; (member = ss_study_member(audit->study, audit->category, name, i)); i++) {
        ss_name path;
        if (snprintf(path.text, sizeof path.text, "%s%s%s", name ? name : "", name ? "/" : "",
                     member) < (int)sizeof path.text)
            SS_TRY(walk(audit, path.text, err));
    }
    if (!name || !ss_is_kept_runs_group(name))
        return SS_OK;
    ss_error cause;
    return ss_differences_absorb(&audit->found, read_kept_runs(audit, name, &cause), &cause, err);
}

ss_status ss_audit_datasets(ss_audit *audit, ss_error *err)
{
    return walk(audit, NULL, err);
}
