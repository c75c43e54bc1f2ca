#include "study/suite/run.h"

#include "analyze/metrics/run_warnings.h"
#include "core/base/array.h"
#include "core/text/expr_eval.h"
#include "core/text/number.h"
#include "study/parallel/dispatch.h"
#include "study/source/trajectory_input.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

void ss_suite_run_free(ss_suite_run *suite_run)
{
    for (size_t e = 0; e < suite_run->count; e++) {
        ss_suite_entry *entry = &suite_run->entries[e];
        for (size_t i = 0; entry->results && entry->files && i < suite_run->suite->case_count;
             i++) {
            ss_assessment_free(&entry->results[i].run);
            free(entry->results[i].agent_failures);
            free(entry->files[i]);
        }
        free(entry->results);
        free(entry->files);
        free(entry->name);
    }
    free(suite_run->entries);
    *suite_run = (ss_suite_run){0};
}

static ss_status add_entry(ss_suite_run *suite_run, const char *name, ss_suite_entry added,
                           ss_error *err)
{
    for (size_t e = 0; e < suite_run->count; e++)
        if (strcmp(suite_run->entries[e].name, name) == 0)
            return ss_fail(err, SS_EUSAGE, "'%s' is named twice; for a folder, try ./%s", name,
                           name);
    if (!SS_RESERVE(suite_run->entries, suite_run->capacity, suite_run->count + 1))
        return ss_fail_memory(err);
    added.name = strdup(name);
    added.files = calloc(suite_run->suite->case_count, sizeof *added.files);
    added.results = calloc(suite_run->suite->case_count, sizeof *added.results);
    suite_run->entries[suite_run->count++] = added;
    return added.name && added.files && added.results ? SS_OK : ss_fail_memory(err);
}

ss_status ss_suite_run_add_algorithm(ss_suite_run *suite_run, const ss_algorithm *algorithm,
                                     ss_error *err)
{
    return add_entry(suite_run, ss_algorithm_name(algorithm),
                     (ss_suite_entry){.algorithm = algorithm}, err);
}

/* The case that a file belongs to, or the case count. */
static size_t case_of_file(const ss_suite *suite, const char *file)
{
    char stem[NAME_MAX + 1];
    snprintf(stem, sizeof stem, "%.*s", (int)strcspn(file, "."), file);
    for (size_t i = 0; i < suite->case_count; i++)
        if (strcasecmp(stem, ss_case_name(&suite->cases[i])) == 0)
            return i;
    uint64_t index = 0;
    return ss_parse_unsigned(stem, &index) && index < suite->case_count ? index : suite->case_count;
}

static ss_status find_files(const ss_suite *suite, ss_suite_entry *entry, DIR *listing,
                            ss_error *err)
{
    bool any = false;
    for (const struct dirent *file; (file = readdir(listing));) {
        size_t place = case_of_file(suite, file->d_name);
        if (place == suite->case_count || !suite->cases[place].chosen)
            continue;
        char path[PATH_MAX + NAME_MAX + 2];
        snprintf(path, sizeof path, "%s/%s", entry->name, file->d_name);
        if (ss_has_scenario_extension(path)) /* an exported case */
            continue;
        if (entry->files[place])
            return ss_fail(err, SS_EINPUT, "%s and %s are both runs of the case %s",
                           entry->files[place], path, ss_case_name(&suite->cases[place]));
        entry->files[place] = strdup(path);
        if (!entry->files[place])
            return ss_fail_memory(err);
        any = true;
    }
    return any ? SS_OK
               : ss_fail(err, SS_EINPUT,
                         "%s has no trajectory of a chosen case; name each after its case, as "
                         "CASE.csv or CASE.rec",
                         entry->name);
}

ss_status ss_suite_run_add_folder(ss_suite_run *suite_run, const char *folder, ss_error *err)
{
    DIR *listing = opendir(folder);
    if (!listing)
        return ss_fail(err, SS_EIO, "cannot read the folder %s: %s%s", folder, strerror(errno),
                       errno == ENOENT ? " (cases are chosen with -c)" : "");
    char name[PATH_MAX];
    int length = (int)strlen(folder);
    while (length > 1 && folder[length - 1] == '/')
        length--;
    snprintf(name, sizeof name, "%.*s", length, folder);
    ss_status status = add_entry(suite_run, name, (ss_suite_entry){0}, err);
    if (status == SS_OK)
        status =
            find_files(suite_run->suite, &suite_run->entries[suite_run->count - 1], listing, err);
    closedir(listing);
    return status;
}

static void find_means(const ss_assessment *run, double *means)
{
    for (size_t metric = 0; metric < SS_METRIC_COUNT; metric++) {
        double sum = 0, known = 0;
        for (size_t i = 0; i < run->count; i++)
            if (!isnan(run->agents[i].of[metric])) {
                sum += run->agents[i].of[metric];
                known++;
            }
        means[metric] = known > 0 ? sum / known : NAN;
    }
}

/* A condition whose value is unknown (NAN) does not count as broken. */
static uint32_t broken_constraints(const ss_suite_agents *agents, const double *terms)
{
    uint32_t broken = 0;
    for (unsigned slot = 0; slot < SS_SUITE_MAX_CONSTRAINTS; slot++)
        if (agents->conditions[slot] && ss_expr_value(agents->conditions[slot], terms) == 0)
            broken |= 1U << slot;
    return broken;
}

static ss_status score_case(const ss_suite_case *test, const ss_scenario *scenario,
                            ss_case_result *result, ss_error *err)
{
    ss_score_weights *weights = calloc(test->agent_count, sizeof *weights);
    result->agent_failures = calloc(test->agent_count, sizeof *result->agent_failures);
    if (!weights || !result->agent_failures) {
        free(weights);
        return ss_fail_memory(err);
    }
    double terms[SS_TERM_COUNT];
    find_means(&result->run, result->means.of);
    memcpy(terms + SS_TERM_MEANS, result->means.of, sizeof result->means.of);
    for (size_t agent = 0; agent < test->agent_count; agent++) {
        const ss_suite_agents *agents = ss_case_agents(test, agent);
        memcpy(terms, result->run.agents[agent].of, sizeof result->run.agents->of);
        terms[SS_TERM_WALK_TIME] = scenario->routes[agent].duration;
        terms[SS_TERM_LEAST_DISTANCE] = ss_least_walk(scenario, agent);
        terms[SS_TERM_DESIRED_SPEED] = scenario->agents[agent].speed;
        result->failures |= result->agent_failures[agent] = broken_constraints(agents, terms);
        weights[agent] = agents->weights;
    }
    result->score = ss_case_score(&result->run, weights, test->weights);
    free(weights);
    return SS_OK;
}

/* Progress is counted in agents, which predict the run time better than cases do. */
typedef struct progress {
    const ss_observer *observer;
    uint64_t done, total;
} progress;

/* These two run under the lock of ss_progress and ss_warn, and so must not call them. */
static bool pass_progress(void *context, const char *task, uint64_t done, uint64_t total)
{
    (void)task, (void)done, (void)total; /* they describe only one simulation */
    const progress *overall = context;
    const ss_observer *outer = overall->observer;
    return !outer || !outer->progress ||
           outer->progress(outer->context, "running the suite", overall->done, overall->total);
}

static void pass_warning(void *context, const char *message)
{
    const ss_observer *outer = ((const progress *)context)->observer;
    if (outer && outer->warn)
        outer->warn(outer->context, message);
}

static ss_status run_case(const ss_suite_run *suite_run, const ss_suite_entry *entry,
                          ss_scenario *scenario, progress *overall, ss_error *err)
{
    const ss_observer observer = {pass_warning, pass_progress, overall};
    size_t place = (size_t)scenario->index;
    SS_TRY(ss_progress(&observer, "", 0, 0, err));
    overall->done += scenario->agent_count;
    if (!entry->algorithm && !entry->files[place])
        return SS_OK;
    ss_trajectory_options reading = suite_run->reading;
    reading.scenario = scenario;
    ss_trajectory trajectory = {0};
    ss_case_result *result = &entry->results[place];
    ss_status status = entry->algorithm
                           ? ss_run_trace(scenario, entry->algorithm, suite_run->threads, &observer,
                                          &trajectory, NULL, err)
                           : ss_trajectory_read(entry->files[place], &reading, &trajectory, err);
    if (status == SS_OK)
        status = ss_assess(&trajectory, scenario, &result->run, err);
    if (status == SS_OK && !entry->algorithm)
        ss_warn_of_run(entry->files[place], &trajectory, scenario, &result->run, reading.observer);
    ss_trajectory_free(&trajectory);
    return status == SS_OK ? score_case(&suite_run->suite->cases[place], scenario, result, err)
                           : status;
}

ss_status ss_suite_run_cases(ss_suite_run *suite_run, ss_error *err)
{
    const ss_suite *suite = suite_run->suite;
    progress overall = {.observer = suite_run->reading.observer};
    for (size_t i = 0; i < suite->case_count; i++)
        overall.total +=
            suite->cases[i].chosen ? suite->cases[i].agent_count * suite_run->count : 0;
    ss_status status = SS_OK;
    for (size_t i = 0; i < suite->case_count && status == SS_OK; i++) {
        if (!suite->cases[i].chosen)
            continue;
        ss_scenario *scenario = NULL;
        status = ss_suite_lay_out(suite, i, &scenario, err);
        for (size_t e = 0; e < suite_run->count && status == SS_OK; e++)
            status = run_case(suite_run, &suite_run->entries[e], scenario, &overall, err);
        ss_scenario_free(scenario);
    }
    SS_TRY(status);
    return ss_progress(overall.observer, "running the suite", overall.total, overall.total, err);
}
