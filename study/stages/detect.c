#include "study/stages/detect.h"

#include "sim/simulate.h"
#include "study/parallel/pipeline.h"
#include "study/source/features.h"
#include "study/source/source.h"
#include "study/stored/category_choice.h"
#include "study/stored/revision.h"
#include "study/tables/behaviours.h"
#include "study/tables/robot_behaviours.h"

#include <stdlib.h>
#include <string.h>

/* The state of counting in one category. */
typedef struct category_job {
    const ss_rules *rules;
    const ss_detect_options *options;
    const ss_observer *observer;
    ss_study *study;
    const char *category;
    struct {
        const ss_algorithm *items[SS_MAX_PANEL];
        size_t count;
    } algorithms; /* those still to be counted */
    size_t scenario_count, rule_count;
    int32_t *counts; /* [algorithm][scenario][rule] */
    ss_source_block block;
    _Atomic uint64_t done;
    uint64_t total;
} category_job;

static ss_status count_run(const category_job *c, size_t algorithm, size_t place, ss_error *err)
{
    int32_t *row =
        c->counts + (algorithm * c->scenario_count + c->block.rows[place]) * c->rule_count;
    const ss_stored_at at = {c->study, c->category, c->block.rows[place]};
    return ss_behaviours_count(c->rules, at, c->block.scenarios[place],
                               c->algorithms.items[algorithm], row, err);
}

static ss_status count_scenario(void *context, size_t place, ss_error *err)
{
    category_job *c = context;
    SS_TRY(ss_scenario_plan(c->block.scenarios[place], err));
    for (size_t algorithm = 0; algorithm < c->algorithms.count; algorithm++)
        SS_TRY(count_run(c, algorithm, place, err));
    ss_name task;
    snprintf(task.text, sizeof task.text, "detecting in %s", c->category);
    return ss_progress(c->observer, task.text, ++c->done, c->total, err);
}

static ss_status count_set(category_job *c, ss_source *source, int set, ss_error *err)
{
    ss_name selection;
    snprintf(selection.text, sizeof selection.text, "%s/%s", c->category, ss_set_names[set]);
    SS_TRY(ss_source_select(source, selection.text, err));
    do {
        SS_TRY(ss_source_next(source, &c->block, err));
        SS_TRY(ss_for_each(c->block.count, c->options->threads, count_scenario, c, err));
    } while (c->block.count > 0);
    return SS_OK;
}

/* Stored counts cannot be reused, or verified, for rules other than the built-in ones. */
static bool has_custom_rules(const ss_detect_options *options)
{
    return options->rules || options->sketch || options->built_in || options->only ||
           options->except || options->let;
}

static ss_status store_counts(const category_job *c, const char **names, ss_error *err)
{
    for (size_t rule = 0; rule < c->rule_count; rule++)
        names[rule] = ss_rules_name(c->rules, rule);
    const ss_attribute columns = {"names", c->rule_count, true, .texts = names};
    for (size_t i = 0; i < c->algorithms.count; i++) {
        ss_name name = ss_behaviours_name(ss_algorithm_name(c->algorithms.items[i]));
        const ss_dataset dataset = {.name = name.text, .type = SS_INT32, .width = c->rule_count};
        SS_TRY(ss_study_write(c->study, c->category, dataset, c->scenario_count,
                              c->counts + i * c->scenario_count * c->rule_count, err));
        SS_TRY(ss_study_set(c->study, c->category, name.text, columns, err));
        if (has_custom_rules(c->options))
            SS_TRY(ss_study_set_integer(c->study, c->category, name.text, "custom_rules", 1, err));
    }
    return SS_OK;
}

static ss_status count_sets(category_job *c, ss_source *source, const ss_sets *sets, ss_error *err)
{
    size_t cells = c->algorithms.count * c->scenario_count * c->rule_count;
    if (!(c->counts = malloc((cells + 1) * sizeof *c->counts)))
        return ss_fail_memory(err);
    memset(c->counts, 0xff, cells * sizeof *c->counts);
    c->total = sets->count[SS_SET_FAILURE] + sets->count[SS_SET_CHALLENGE];
    for (int set = 0; set < SS_SET_REST; set++)
        if (sets->count[set] > 0)
            SS_TRY(count_set(c, source, set, err));
    const char **names = calloc(c->rule_count, sizeof *names);
    ss_status status = names ? store_counts(c, names, err) : ss_fail_memory(err);
    free(names);
    return status;
}

/* Lists the stored algorithms that are built in or have kept runs. A plug-in cannot be run from its
 * name alone. */
static void parse_stored(ss_study *study, const char *category, const ss_observer *observer,
                         ss_algorithm_list *list)
{
    for (size_t i = 0; i < ss_study_result_count(study, category); i++) {
        const char *name = ss_study_result(study, category, i);
        if (!ss_stored_algorithm_add(study, category, name, list) &&
            !ss_has_behaviours(study, category, name))
            ss_warn(observer,
                    "%s: %s is not built in, and has no kept runs; give a plug-in's path with -a, "
                    "or store its results again",
                    category, name);
    }
}

static ss_status find_uncounted(category_job *c, const ss_algorithm_list *list,
                                const ss_observer *observer, ss_error *err)
{
    if (list->count > SS_MAX_PANEL)
        return ss_fail(err, SS_EUSAGE, "name at most %d algorithms with -a", SS_MAX_PANEL);
    for (size_t i = 0; i < list->count; i++) {
        const char *name = ss_algorithm_name(list->items[i]);
        if (ss_algorithm_is_name_only(list->items[i]) &&
            !ss_study_has_results(c->study, c->category, name))
            continue; /* It is a robot, or has no results in this category. */
        bool wanted = c->options->force || !ss_has_behaviours(c->study, c->category, name);
        if (wanted && ss_algorithm_is_built_in(list->items[i]) &&
            ss_revision_differs(c->study, c->category, name))
            ss_warn(observer,
                    "%s: %s is not counted, as its results are from another revision; 'steerspace "
                    "simulate --force' replaces them",
                    c->category, name);
        else if (wanted)
            c->algorithms.items[c->algorithms.count++] = list->items[i];
        else if (has_custom_rules(c->options))
            return ss_fail(err, SS_EINPUT, "%s: %s has counts for %s; --force replaces them",
                           ss_study_path(c->study), c->category, name);
    }
    return SS_OK;
}

typedef struct study_pass {
    const ss_rules *rules;
    const ss_detect_options *options;
    const ss_observer *observer;
    ss_algorithm_list named;
    ss_study *study;
    ss_source *source; /* NULL in the first pass, which only checks what is missing */
    bool any_sets, any_robots, any_uncounted;
} study_pass;

static ss_status visit_category(study_pass *p, const char *category, ss_error *err)
{
    p->any_sets = true;
    if (!ss_is_rated(p->study, category))
        return SS_OK; /* the table needs families, and rating later would drop the counts */
    category_job c = {p->rules,
                      p->options,
                      p->observer,
                      p->study,
                      category,
                      .scenario_count = ss_study_scenario_count(p->study, category),
                      .rule_count = ss_rules_count(p->rules)};
    ss_algorithm_list stored = {0};
    if (!p->options->algorithms)
        parse_stored(p->study, category, p->source ? NULL : p->observer, &stored);
    ss_category_results results;
    ss_status status = ss_category_results_open(p->study, category, &results, err);
    if (status == SS_OK)
        status = find_uncounted(&c, p->options->algorithms ? &p->named : &stored,
                                p->source ? NULL : p->observer, err);
    if (status == SS_OK && p->source && c.algorithms.count > 0)
        status = count_sets(&c, p->source, &results.sets, err);
    p->any_uncounted |= c.algorithms.count > 0;
    free(c.counts);
    ss_category_results_close(&results);
    ss_algorithms_free(&stored);
    return status;
}

/* Closes the study. */
static ss_status visit_study(study_pass *p, ss_error *err)
{
    bool *chosen = NULL;
    ss_status status = ss_choose_categories(p->study, p->options->categories, &chosen, err);
    const char *category;
    for (size_t i = 0; status == SS_OK && (category = ss_study_category(p->study, i)); i++) {
        ss_kept_robot robot;
        p->any_robots |= chosen[i] && ss_kept_robot_at(p->study, category, 0, &robot);
        if (chosen[i] && ss_has_sets(p->study, category))
            status = visit_category(p, category, err);
    }
    free(chosen);
    return ss_study_close(p->study, status, err);
}

/* Checks what is missing before taking the lock, so that a complete study may be read-only. */
static ss_status detect(study_pass *p, const char *path, ss_error *err)
{
    SS_TRY(ss_study_open(path, &p->study, err));
    const char *named = p->options->algorithms;
    ss_status status = named ? ss_stored_algorithms_parse(p->study, named, &p->named, err) : SS_OK;
    if (status != SS_OK)
        return ss_study_close(p->study, status, err);
    SS_TRY(visit_study(p, err));
    bool needs_sets = !p->any_robots;
    for (size_t i = 0; i < p->named.count; i++)
        needs_sets |= !ss_algorithm_is_name_only(p->named.items[i]);
    if (needs_sets && !p->any_sets)
        return ss_fail(err, SS_EINPUT,
                       "%s has no failure or challenge set; run 'steerspace analyze %s' first",
                       path, path);
    if (!p->any_uncounted)
        return SS_OK;
    SS_TRY(ss_study_edit(path, p->options->threads, &p->study, err));
    status = ss_source_open(path, p->observer, &p->source, err);
    return status == SS_OK ? visit_study(p, err) : ss_study_close(p->study, status, err);
}

static bool has_counts(ss_study *study, const bool *chosen)
{
    for (size_t i = 0; i < ss_study_category_count(study); i++)
        if (chosen[i] && ss_has_behaviours(study, ss_study_category(study, i), NULL))
            return true;
    return false;
}

/* The stored counts, and then the robots' rows. */
static ss_status tabulate(const study_pass *p, ss_study *study, ss_table **table, ss_error *err)
{
    bool *chosen = NULL;
    ss_status status = ss_choose_categories(study, p->options->categories, &chosen, err);
    if (status == SS_OK && (!p->any_robots || has_counts(study, chosen)))
        status = ss_table_kind_make(&ss_behaviours_table, study, p->options->categories,
                                    p->observer, table, err);
    else if (status == SS_OK)
        ss_behaviours_table.begin(*table = ss_table_create(NULL, 0));
    const char *category;
    for (size_t i = 0; status == SS_OK && (category = ss_study_category(study, i)); i++)
        if (chosen[i])
            status = ss_robot_behaviours_add(study, category, p->rules,
                                             p->options->algorithms ? &p->named : NULL, p->observer,
                                             *table, err);
    free(chosen);
    return status;
}

ss_status ss_detect_in_study(const char *path, const ss_rules *rules,
                             const ss_detect_options *options, const ss_observer *observer,
                             ss_table **table, ss_error *err)
{
    study_pass p = {.rules = rules, .options = options, .observer = observer};
    ss_status status = detect(&p, path, err);
    ss_source_close(p.source);
    ss_study *study = NULL;
    ss_table *made = NULL;
    if (status == SS_OK)
        status = ss_study_open(path, &study, err);
    if (status == SS_OK)
        status = tabulate(&p, study, &made, err);
    ss_algorithms_free(&p.named);
    return ss_table_finish(made, ss_study_close(study, status, err), table, err);
}
