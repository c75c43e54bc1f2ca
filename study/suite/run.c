#include "study/suite/run.h"

#include "core/base/array.h"
#include "core/text/expr_eval.h"
#include "core/text/number.h"
#include "sim/simulate.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

void ss_suite_run_free(ss_suite_run *contest)
{
    for (size_t e = 0; e < contest->count; e++) {
        ss_suite_entry *entrant = &contest->entrants[e];
        for (size_t i = 0; entrant->trials && entrant->files && i < contest->suite->case_count;
             i++) {
            ss_assessment_free(&entrant->trials[i].run);
            free(entrant->trials[i].agent_failures);
            free(entrant->files[i]);
        }
        free(entrant->trials);
        free(entrant->files);
        free(entrant->name);
    }
    free(contest->entrants);
    *contest = (ss_suite_run){0};
}

static ss_status add_entrant(ss_suite_run *contest, const char *name, ss_suite_entry added,
                             ss_error *err)
{
    for (size_t e = 0; e < contest->count; e++)
        if (strcmp(contest->entrants[e].name, name) == 0)
            return ss_fail(err, SS_EUSAGE, "'%s' is named twice; for a folder, try ./%s", name,
                           name);
    if (!SS_RESERVE(contest->entrants, contest->capacity, contest->count + 1))
        return ss_fail_memory(err);
    added.name = strdup(name);
    added.files = calloc(contest->suite->case_count, sizeof *added.files);
    added.trials = calloc(contest->suite->case_count, sizeof *added.trials);
    contest->entrants[contest->count++] = added;
    return added.name && added.files && added.trials ? SS_OK : ss_fail_memory(err);
}

ss_status ss_suite_run_add_algorithm(ss_suite_run *contest, const ss_algorithm *algorithm,
                                     ss_error *err)
{
    return add_entrant(contest, ss_algorithm_name(algorithm),
                       (ss_suite_entry){.algorithm = algorithm}, err);
}

/* The case that a file is a run of, or the case count. The cases' own files may lie among runs. */
static size_t case_of_file(const ss_suite *suite, const char *file)
{
    const char *extension = strrchr(file, '.');
    if (extension && (strcasecmp(extension, ".xml") == 0 || strcasecmp(extension, ".json") == 0))
        return suite->case_count;
    char stem[NAME_MAX + 1];
    snprintf(stem, sizeof stem, "%.*s", (int)strcspn(file, "."), file);
    for (size_t i = 0; i < suite->case_count; i++)
        if (strcasecmp(stem, ss_case_name(&suite->cases[i])) == 0)
            return i;
    uint64_t index = 0;
    return ss_parse_unsigned(stem, &index) && index < suite->case_count ? index : suite->case_count;
}

static ss_status find_files(const ss_suite *suite, ss_suite_entry *entrant, DIR *listing,
                            ss_error *err)
{
    bool any = false;
    for (const struct dirent *file; (file = readdir(listing));) {
        size_t place = case_of_file(suite, file->d_name);
        if (place == suite->case_count || !suite->cases[place].chosen)
            continue;
        char path[PATH_MAX + NAME_MAX + 2];
        snprintf(path, sizeof path, "%s/%s", entrant->name, file->d_name);
        if (entrant->files[place])
            return ss_fail(err, SS_EINPUT, "%s and %s are both runs of the case %s",
                           entrant->files[place], path, ss_case_name(&suite->cases[place]));
        entrant->files[place] = strdup(path);
        if (!entrant->files[place])
            return ss_fail_memory(err);
        any = true;
    }
    return any ? SS_OK
               : ss_fail(err, SS_EINPUT,
                         "%s has no trajectory of a chosen case; name each after its case, as "
                         "CASE.csv or CASE.rec",
                         entrant->name);
}

ss_status ss_suite_run_add_folder(ss_suite_run *contest, const char *folder, ss_error *err)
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
    ss_status status = add_entrant(contest, name, (ss_suite_entry){0}, err);
    if (status == SS_OK)
        status = find_files(contest->suite, &contest->entrants[contest->count - 1], listing, err);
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

/* What cannot be known breaks no constraint. */
static uint32_t broken_constraints(const ss_suite_agents *cast, const double *terms)
{
    uint32_t broken = 0;
    for (unsigned slot = 0; slot < SS_SUITE_MAX_CONSTRAINTS; slot++)
        if (cast->conditions[slot] && ss_expr_value(cast->conditions[slot], terms) == 0)
            broken |= 1U << slot;
    return broken;
}

static ss_status judge(const ss_suite_case *test, const ss_scenario *scenario,
                       ss_case_result *trial, ss_error *err)
{
    ss_score_weights *weights = calloc(test->agent_count, sizeof *weights);
    trial->agent_failures = calloc(test->agent_count, sizeof *trial->agent_failures);
    if (!weights || !trial->agent_failures) {
        free(weights);
        return ss_fail_memory(err);
    }
    double terms[SS_TERM_COUNT];
    find_means(&trial->run, trial->means.of);
    memcpy(terms + SS_TERM_MEANS, trial->means.of, sizeof trial->means.of);
    for (size_t agent = 0; agent < test->agent_count; agent++) {
        const ss_suite_agents *cast = ss_case_agents(test, agent);
        memcpy(terms, trial->run.agents[agent].of, sizeof trial->run.agents->of);
        terms[SS_TERM_WALK_TIME] = scenario->routes[agent].duration;
        terms[SS_TERM_LEAST_DISTANCE] = ss_least_walk(scenario, agent);
        terms[SS_TERM_DESIRED_SPEED] = scenario->agents[agent].speed;
        trial->failures |= trial->agent_failures[agent] = broken_constraints(cast, terms);
        weights[agent] = cast->weights;
    }
    trial->score = ss_case_score(&trial->run, weights, test->weights);
    free(weights);
    return SS_OK;
}

/* Counts agents, which the time follows far better than it does cases. */
typedef struct progress {
    const ss_observer *observer;
    uint64_t done, total;
} progress;

/* These two run under the lock of ss_progress and ss_warn, and so must not call them. */
static bool tell_progress(void *context, const char *task, uint64_t done, uint64_t total)
{
    (void)task, (void)done, (void)total; /* those of one crowd */
    const progress *whole = context;
    const ss_observer *outer = whole->observer;
    return !outer || !outer->progress ||
           outer->progress(outer->context, "running the suite", whole->done, whole->total);
}

static void pass_warning(void *context, const char *message)
{
    const ss_observer *outer = ((const progress *)context)->observer;
    if (outer && outer->warn)
        outer->warn(outer->context, message);
}

static ss_status run_trial(const ss_suite_run *contest, const ss_suite_entry *entrant,
                           ss_scenario *scenario, progress *whole, ss_error *err)
{
    const ss_observer observer = {pass_warning, tell_progress, whole};
    size_t place = (size_t)scenario->index;
    SS_TRY(ss_progress(&observer, "", 0, 0, err));
    whole->done += scenario->agent_count;
    if (!entrant->algorithm && !entrant->files[place])
        return SS_OK;
    ss_trajectory_options reading = contest->reading;
    reading.scenario = scenario;
    ss_trajectory trajectory = {0};
    ss_case_result *trial = &entrant->trials[place];
    ss_status status = entrant->algorithm
                           ? ss_simulate_trace(scenario, entrant->algorithm, contest->threads,
                                               &observer, &trajectory, NULL, err)
                           : ss_trajectory_read(entrant->files[place], &reading, &trajectory, err);
    if (status == SS_OK)
        status = ss_assess(&trajectory, scenario, &trial->run, err);
    ss_trajectory_free(&trajectory);
    return status == SS_OK ? judge(&contest->suite->cases[place], scenario, trial, err) : status;
}

ss_status ss_suite_run_cases(ss_suite_run *contest, ss_error *err)
{
    const ss_suite *suite = contest->suite;
    progress whole = {.observer = contest->reading.observer};
    for (size_t i = 0; i < suite->case_count; i++)
        whole.total += suite->cases[i].chosen ? suite->cases[i].agent_count * contest->count : 0;
    ss_status status = SS_OK;
    for (size_t i = 0; i < suite->case_count && status == SS_OK; i++) {
        if (!suite->cases[i].chosen)
            continue;
        ss_scenario *scenario = NULL;
        status = ss_suite_lay_out(suite, i, &scenario, err);
        for (size_t e = 0; e < contest->count && status == SS_OK; e++)
            status = run_trial(contest, &contest->entrants[e], scenario, &whole, err);
        ss_scenario_free(scenario);
    }
    SS_TRY(status);
    return ss_progress(whole.observer, "running the suite", whole.total, whole.total, err);
}
