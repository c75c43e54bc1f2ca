/* The extract stage: copies a study's failure and challenge scenarios into a new study. */
#include "analyze/sets/sets.h"
#include "core/base/array.h"
#include "study/job/stage_tables.h"
#include "study/parallel/options.h"
#include "study/runs/kept.h"
#include "study/stages/diverse.h"
#include "study/stored/category_results.h"
#include "study/stored/witnesses.h"

#include <stdio.h>
#include <stdlib.h>

enum { SETS = SS_SET_REST }; /* failure and challenge */

typedef struct extraction {
    ss_job *job;
    ss_study *from;
    bool wanted[SETS];
    ss_picks *picks;  /* for each part, if only some of its sets' members are wanted */
    bool takes_whole; /* the picks are from all of a hard set, so some are in neither set */
} extraction;

/* One category's sets; one that is not wanted is empty. */
typedef struct choice {
    size_t *members[SETS], counts[SETS];
    size_t *rows, row_count; /* those to copy, ascending */
    bool is_partial;
} choice;

static ss_status parse_sets(const char *list, bool wanted[SETS], ss_error *err)
{
    for (size_t set = 0; set < SETS; set++)
        wanted[set] = !list;
    return ss_choose_names(list, "set", ss_set_names, SETS, wanted, err);
}

static int by_row(const void *a, const void *b)
{
    size_t left = *(const size_t *)a, right = *(const size_t *)b;
    return (left > right) - (left < right);
}

/* Removes the members that were not picked, and returns whether there were any. */
static bool keep_picked(ss_picks *picks, size_t *members, size_t *count)
{
    size_t kept = 0, before = *count;
    qsort(picks->rows, picks->count, sizeof *picks->rows, by_row);
    for (size_t i = 0; i < *count; i++)
        if (bsearch(&members[i], picks->rows, picks->count, sizeof *picks->rows, by_row))
            members[kept++] = members[i];
    *count = kept;
    return kept < before;
}

static ss_status choose(const extraction *e, size_t place, choice *chosen, ss_error *err)
{
    const char *category = e->job->parts[place].name;
    size_t total = 0;
    for (size_t set = 0; set < SETS; set++) {
        if (e->wanted[set])
            SS_TRY(ss_study_read_set(e->from, category, ss_set_names[set], &chosen->members[set],
                                     &chosen->counts[set], err));
        if (e->wanted[set] && e->picks)
            chosen->is_partial |=
                keep_picked(&e->picks[place], chosen->members[set], &chosen->counts[set]);
        total += chosen->counts[set];
    }
    if (e->takes_whole) {
        total = e->picks[place].count;
        chosen->is_partial = true;
    }
    if (!(chosen->rows = calloc(total + 1, sizeof *chosen->rows)))
        return ss_fail_memory(err);
    for (size_t i = 0; e->takes_whole && i < total; i++)
        chosen->rows[chosen->row_count++] = e->picks[place].rows[i];
    for (size_t set = 0; !e->takes_whole && set < SETS; set++)
        for (size_t i = 0; i < chosen->counts[set]; i++)
            chosen->rows[chosen->row_count++] = chosen->members[set][i];
    qsort(chosen->rows, total, sizeof *chosen->rows, by_row);
    for (size_t i = 1; i < total; i++)
        if (chosen->rows[i] == chosen->rows[i - 1])
            return ss_fail(err, SS_EINPUT, "%s: %s/analysis: row %zu is in both sets",
                           ss_study_path(e->from), category, chosen->rows[i]);
    return SS_OK;
}

/* Copies the chosen rows of per-scenario datasets, and all rows of other datasets. */
static ss_status copy_group(const ss_copy *copy, const char *name, ss_error *err)
{
    ss_dataset dataset;
    ss_copy whole = *copy;
    whole.rows = NULL;
    if (ss_is_kept_runs_group(name))
        return SS_OK; /* ss_copy_kept_runs renumbers their rows */
    if (ss_is_column(copy->from, copy->category, name))
        return ss_copy_column(copy, name, err);
    if (ss_study_describe(copy->from, copy->category, name, &dataset, &whole.count, NULL) == SS_OK)
        return ss_copy_column(&whole, name, err);
    const char *member;
    for (size_t i = 0; (member = ss_study_member(copy->from, copy->category, name, i)); i++) {
        ss_name path;
        if (snprintf(path.text, sizeof path.text, "%s/%s", name, member) < (int)sizeof path.text)
            SS_TRY(copy_group(copy, path.text, err));
    }
    return ss_copy_attributes(copy, name, NULL, err);
}

static ss_status store_set(const ss_copy *copy, const choice *chosen, size_t set, ss_error *err)
{
    int64_t *rows = calloc(chosen->counts[set] + 1, sizeof *rows);
    if (!rows)
        return ss_fail_memory(err);
    for (size_t i = 0; i < chosen->counts[set]; i++) {
        const size_t *found = bsearch(&chosen->members[set][i], chosen->rows, chosen->row_count,
                                      sizeof *chosen->rows, by_row);
        rows[i] = found - chosen->rows;
    }
    ss_name name = ss_set_dataset((int)set);
    ss_status status =
        ss_study_write(copy->to, copy->category, (ss_dataset){.name = name.text, .type = SS_INT64},
                       chosen->counts[set], rows, err);
    free(rows);
    return status;
}

static ss_status copy_chosen(const extraction *e, const char *category, const choice *chosen,
                             ss_error *err)
{
    static const char *const derived[] = {"complexity", "results", "robots", "analysis"};
    const ss_copy copy = {e->from,      e->job->study,     category,
                          chosen->rows, chosen->row_count, e->job->observer};
    int64_t whole = (int64_t)ss_study_scenario_count(e->from, category);
    SS_TRY(ss_study_set_integer(copy.to, category, NULL, "extracted_from", whole, err));
    SS_TRY(ss_copy_attributes(&copy, NULL, NULL, err)); /* keeps a source's extracted_from */
    if (ss_study_is_extract(e->from, category) && (int64_t)chosen->row_count < whole)
        SS_TRY(ss_study_set_integer(copy.to, category, NULL, "extracted_again", 1, err));
    if (chosen->is_partial)
        SS_TRY(ss_study_set_integer(copy.to, category, NULL, "diverse",
                                    (int64_t)e->job->options.diverse, err));
    SS_TRY(ss_copy_scenarios(&copy, err));
    SS_TRY(ss_copy_witnesses(&copy, err));
    for (size_t i = 0; i < SS_COUNT(derived); i++)
        SS_TRY(copy_group(&copy, derived[i], err));
    SS_TRY(ss_copy_kept_runs(&copy, err));
    for (size_t set = 0; set < SETS; set++)
        SS_TRY(store_set(&copy, chosen, set, err));
    ss_study_seal(copy.to, category);
    return ss_study_compress(copy.to, err);
}

static ss_status extract_part(void *context, size_t place, ss_error *err)
{
    const extraction *e = context;
    const char *category = e->job->parts[place].name;
    choice chosen = {0};
    ss_status status = choose(e, place, &chosen, err);
    if (status == SS_OK)
        status = copy_chosen(e, category, &chosen, err);
    for (size_t set = 0; set < SETS; set++)
        free(chosen.members[set]);
    free(chosen.rows);
    return status;
}

static ss_status extract_sets(extraction *e, const char *path, const char *source, ss_table **table,
                              ss_error *err)
{
    ss_job *job = e->job;
    SS_TRY(parse_sets(job->options.sets, e->wanted, err));
    SS_TRY(ss_refuse_same_file(path, source, err));
    SS_TRY(ss_study_open(source, &e->from, err));
    SS_TRY(ss_job_add_stored_parts(job, e->from, err));
    e->takes_whole = ss_diverse_takes_whole(job, e->from);
    if (job->options.diverse > 0)
        SS_TRY(ss_diverse_choose(job, e->from, e->wanted, &e->picks, err));
    SS_TRY(ss_study_create(path, job->options.force, job->options.threads, &job->study, err));
    for (size_t i = 0; i < job->part_count; i++)
        SS_TRY(ss_study_add_category(job->study, job->parts[i].name, err));
    SS_TRY(ss_for_each(job->part_count, job->options.threads, extract_part, e, err));
    return ss_contents_table(job, table, err);
}

ss_status ss_extract(const char *extract, const char *study, const ss_study_options *options,
                     const ss_observer *observer, ss_table **table, ss_error *err)
{
    SS_TRY(ss_check_stage(options, table, err));
    SS_NEED(extract);
    SS_NEED(study);
    ss_job job = ss_job_begin(options, observer, table);
    extraction e = {.job = &job};
    ss_status status = extract_sets(&e, extract, study, table, err);
    ss_picks_free(e.picks, job.part_count);
    status = ss_job_end(&job, status, table, err);
    return ss_study_close(e.from, status, err);
}
