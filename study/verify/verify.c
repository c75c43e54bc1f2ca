/* Checking a study by recomputing its contents (docs/verify.md). */
#include "core/base/arguments.h"
#include "core/base/array.h"
#include "core/text/number.h"
#include "io/study/rows/packed.h"
#include "study/source/predictions.h"
#include "study/stored/category_choice.h"
#include "study/stored/rerun.h"
#include "study/stored/revision.h"
#include "study/tables/behaviours.h"
#include "study/verify/audit.h"

#include <inttypes.h>
#include <stdlib.h>

/* A study from this version can hold no revision that is later than this program's. */
static void note_revision(ss_audit *audit, const char *algorithm)
{
    int64_t stored = ss_revision_stored(audit->study, audit->category, algorithm);
    int64_t built_in = ss_revision_built_in(algorithm);
    const char *version = ss_study_get_text(audit->study, audit->category, NULL, "version", "");
    if (stored < 1 || (stored > built_in && strcmp(version, ss_version()) == 0))
        ss_differences_add(&audit->found, ss_result_name(algorithm, NULL).text, -1,
                           "a revision that this version does not have", (double)stored,
                           (double)built_in);
    ss_table_add_note(audit->notes,
                      "%s was not run again: its results are from revision %" PRId64
                      ", and this steerspace has revision %" PRId64 ".",
                      algorithm, stored, built_in);
}

typedef struct verification {
    ss_table *summary, *differences;
    size_t count; /* of all differences */
} verification;

static void choose_algorithms(ss_audit *audit)
{
    const char *name;
    for (size_t i = 0; (name = ss_study_result(audit->study, audit->category, i)); i++)
        if (ss_is_namesake(audit->study, audit->category, name))
            ss_table_add_note(audit->notes,
                              "%s is not the built-in algorithm of that name, so its results were "
                              "not made again.",
                              name);
        else if (ss_revision_differs(audit->study, audit->category, name))
            note_revision(audit, name);
        else if (!ss_rerun_add(name, &audit->algorithms))
            ss_table_add_note(audit->notes,
                              "%s is not a built-in algorithm, so its results were not made again.",
                              name);
        else if (ss_has_behaviours(audit->study, audit->category, name) &&
                 !ss_audit_knows_rules(audit, name))
            ss_table_add_note(audit->notes, "Behaviours that were counted by other rules than the "
                                            "built-in ones were not counted again.");
}

static ss_status prepare(ss_audit *audit, ss_error *err)
{
    const char *version = ss_study_get_text(audit->study, audit->category, NULL, "version", "");
    if (*version && strcmp(version, ss_version()) != 0)
        ss_table_add_note(audit->notes,
                          "It was made by steerspace %s, and this is %s, whose "
                          "numbers may differ.",
                          version, ss_version());
    choose_algorithms(audit);
    audit->is_rated = ss_study_has(audit->study, audit->category, "complexity/features");
    if (audit->is_rated)
        SS_TRY(ss_rating_stored(audit->study, audit->category, &audit->rating, err));
    if (!(audit->indices = calloc(audit->count + 1, sizeof *audit->indices)))
        return ss_fail_memory(err);
    return ss_study_read(audit->study, audit->category, ss_fields[SS_FIELD_INDEX], 0, audit->count,
                         audit->indices, err);
}

static ss_status run_checks(ss_audit *audit, ss_error *err)
{
    SS_TRY(ss_audit_datasets(audit, err));
    if (audit->found.count > 0) {
        ss_table_add_note(audit->notes, "%s is damaged, and was checked no further.",
                          audit->category);
        return SS_OK;
    }
    SS_TRY(prepare(audit, err));
    SS_TRY(ss_audit_origin(audit, err));
    SS_TRY(ss_audit_scenarios(audit, err));
    if (audit->algorithms.count > 0 && audit->rerun < audit->count) {
        ss_table_add_note(audit->notes, "Only a sample was run again; --all runs every scenario.");
        ss_table_add_note(audit->notes, "Outside it, a changed result shows only if it is "
                                        "impossible, or a panel member's quality.");
    }
    return ss_audit_derived(audit, err);
}

static void put_number(ss_table *table, double value)
{
    char text[SS_NUMBER_BYTES];
    ss_format_exact(text, value);
    ss_table_put_text(table, isnan(value) ? NULL : text);
    ss_table_put_real(table, value);
}

static void put_category(const ss_audit *audit, verification *found)
{
    ss_table_put_text(found->summary, audit->category);
    ss_table_put_integer(found->summary, (int64_t)audit->count);
    int64_t made_again = 0;
    for (size_t row = 0; audit->indices && row < audit->count; row++)
        made_again += ss_origin_makes(&audit->origin, audit->indices[row]);
    ss_table_put_integer(found->summary, made_again);
    ss_table_put_integer(found->summary, (int64_t)audit->rerun);
    ss_table_put_integer(found->summary, (int64_t)audit->found.count);
    found->count += audit->found.count;
    for (size_t i = 0; i < audit->found.listed; i++) {
        const ss_difference *difference = &audit->found.items[i];
        ss_table_put_text(found->differences, audit->category);
        if (difference->index >= 0)
            ss_table_put_format(found->differences, "%s/%" PRId64, audit->category,
                                difference->index);
        else
            ss_table_put_empty(found->differences);
        ss_table_put_text(found->differences, difference->dataset.text);
        put_number(found->differences, difference->stored);
        put_number(found->differences, difference->expected);
        ss_table_put_text(found->differences, difference->detail);
    }
    if (audit->found.count > audit->found.listed)
        ss_table_add_note(found->summary, "Only the first %d differences of a category are listed.",
                          SS_LISTED_DIFFERENCES);
}

/* `audit` arrives with only the fields that all categories share. */
static ss_status verify_category(ss_audit audit, size_t place, verification *found, ss_error *err)
{
    audit.category = ss_study_category(audit.study, place);
    audit.count = ss_study_scenario_count(audit.study, audit.category);
    ss_model *model = NULL;
    SS_TRY(ss_predictions_builtin(audit.study, audit.category, &model, err));
    audit.model = model;
    ss_error cause;
    ss_status status = ss_differences_absorb(&audit.found, run_checks(&audit, &cause), &cause, err);
    put_category(&audit, found);
    ss_origin_free(&audit.origin);
    ss_algorithms_free(&audit.algorithms);
    free(audit.found.items);
    free(audit.indices);
    free(model);
    return status;
}

static ss_status verify_study(ss_audit shared, verification *found, ss_error *err)
{
    ss_rules *rules = NULL;
    bool *chosen = NULL;
    ss_status status = ss_choose_categories(shared.study, shared.options->categories, &chosen, err);
    if (status == SS_OK)
        status = ss_rules_default(&rules, err);
    shared.rules = rules;
    for (size_t i = 0; status == SS_OK && i < ss_study_category_count(shared.study); i++)
        if (chosen[i])
            status = verify_category(shared, i, found, err);
    ss_rules_free(rules);
    free(chosen);
    return status;
}

ss_status ss_verify(const char *study, const ss_verify_options *options,
                    const ss_observer *observer, ss_table **summary, ss_table **differences,
                    ss_error *err)
{
    static const ss_column summary_columns[] = {
        {.name = "category"},
        {.name = "scenarios", .type = SS_COLUMN_INTEGER},
        {"made_again", SS_COLUMN_INTEGER, .heading = "made again"},
        {"run_again", SS_COLUMN_INTEGER, .heading = "run again"},
        {.name = "differences", .type = SS_COLUMN_INTEGER}};
    /* Aligned text would round the numbers, so it shows them as exact texts. */
    static const ss_column difference_columns[] = {{"category", .section = true},
                                                   {.name = "scenario"},
                                                   {.name = "dataset"},
                                                   {"stored_text", .heading = "stored"},
                                                   {"stored", SS_COLUMN_REAL, .data_only = true},
                                                   {"expected_text", .heading = "expected"},
                                                   {"expected", SS_COLUMN_REAL, .data_only = true},
                                                   {.name = "detail"}};
    SS_NEED_OUTPUT(summary);
    SS_NEED_OUTPUT(differences);
    SS_NEED(study);
    ss_verify_options chosen = ss_verify_defaults();
    SS_TAKE_OPTIONS(chosen, options);
    SS_TRY(ss_threads_begin(&chosen.threads, err));
    verification found = {ss_table_create(summary_columns, SS_COUNT(summary_columns)),
                          ss_table_create(difference_columns, SS_COUNT(difference_columns)), 0};
    ss_audit shared = {.options = &chosen, .observer = observer, .notes = found.summary};
    ss_status status = ss_study_open(study, &shared.study, err);
    if (status == SS_OK)
        status = verify_study(shared, &found, err);
    status = ss_study_close(shared.study, status, err);
    status = ss_table_finish(found.differences, status, differences, err);
    SS_TRY(ss_table_finish(found.summary, status, summary, err));
    if (found.count > 0)
        return ss_fail(err, SS_EINPUT, "%s: %zu difference%s", study, found.count,
                       found.count == 1 ? "" : "s");
    return SS_OK;
}
