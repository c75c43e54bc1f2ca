#include "study/curate/choose.h"

#include "study/curate/trial.h"
#include "study/parallel/dispatch.h"
#include "study/parallel/pipeline.h"

#include <stdio.h>
#include <stdlib.h>

/* While the set is short and every stratum is spent, the persistence doubles, up to this. */
enum { MOST_PERSISTENCE = 8 };

/* Half of the planner's usual work: another hard scenario costs less than a long search. */
#define WITNESS_EFFORT 0.5

/* What a candidate or a witness is to be made from. */
typedef struct request {
    ss_stratum *stratum;
    int64_t index; /* of the scenario to draw, or -1; for a witness, the place in `hard` */
} request;

typedef struct chooser {
    const ss_choice_plan *plan;
    const ss_observer *observer;
    ss_hard_choice *choice;
    ss_trial_plan trial_plan;
    /* Of the current round: */
    request *requests;
    ss_candidate *candidates;
    ss_trial *trials;
} chooser;

static ss_status report_progress(const chooser *c, ss_error *err)
{
    return ss_progress(c->observer, "choosing", c->choice->kept, c->plan->size, err);
}

/* Reports the progress of the whole choice in place of that of one run. */
static bool pass_progress(void *context, const char *task, uint64_t done, uint64_t total)
{
    (void)task, (void)done, (void)total;
    return report_progress(context, NULL) == SS_OK;
}

static ss_status make_candidate(void *context, size_t place, ss_error *err)
{
    const chooser *c = context;
    const request *own = &c->requests[place];
    SS_TRY(report_progress(c, err));
    return ss_stratum_make(own->stratum, c->plan->seed, own->index, &c->candidates[place], err);
}

/* Sets each candidate's ease: the longer it lasted, the lower; then by its first run's quality. */
static ss_status try_candidates(chooser *c, size_t count, ss_error *err)
{
    size_t trial_count = 0;
    for (size_t i = 0; i < count; i++)
        if (c->candidates[i].scenario)
            c->trials[trial_count++] = (ss_trial){.scenario = c->candidates[i].scenario,
                                                  .category = c->requests[i].stratum->category};
    SS_TRY(ss_trials_run(&c->trial_plan, c->trials, trial_count, err));
    const ss_trial *trial = c->trials;
    for (ss_candidate *candidate = c->candidates; candidate < c->candidates + count; candidate++) {
        if (!candidate->scenario)
            continue;
        if (!(candidate->outcomes = malloc(sizeof *candidate->outcomes)))
            return ss_fail_memory(err);
        *candidate->outcomes = trial->first;
        candidate->ease = trial->is_hard ? -INFINITY : trial->first.quality - trial->runs;
        trial++;
    }
    return SS_OK;
}

static ss_status make_and_try(chooser *c, ss_error *err)
{
    ss_hard_choice *choice = c->choice;
    size_t count = 0;
    for (ss_stratum *s = choice->strata; s < choice->strata + choice->stratum_count; s++)
        for (size_t left = ss_stratum_next_attempts(s); left > 0; left--, count++) {
            c->candidates[count].number = s->attempts;
            c->requests[count] = (request){s, ss_stratum_next_index(s, c->plan->seed, s->attempts)};
            s->attempts++;
        }
    SS_TRY(ss_for_each(count, c->trial_plan.threads, make_candidate, c, err));
    SS_TRY(try_candidates(c, count, err));
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && c->requests[end].stratum == c->requests[first].stratum)
            end++;
        SS_TRY(
            ss_stratum_take(c->requests[first].stratum, c->candidates + first, end - first, err));
    }
    return SS_OK;
}

static ss_status find_hard(chooser *c, ss_error *err)
{
    size_t count = 0;
    for (size_t i = 0; i < c->choice->stratum_count; i++)
        count += ss_stratum_next_attempts(&c->choice->strata[i]);
    c->requests = calloc(count + 1, sizeof *c->requests);
    c->candidates = calloc(count + 1, sizeof *c->candidates);
    c->trials = calloc(count + 1, sizeof *c->trials);
    ss_status status =
        c->requests && c->candidates && c->trials ? make_and_try(c, err) : ss_fail_memory(err);
    for (size_t i = 0; c->candidates && i < count; i++)
        ss_candidate_free(&c->candidates[i]);
    free(c->requests);
    free(c->candidates);
    free(c->trials);
    return status;
}

static ss_status find_witness(void *context, size_t place, ss_error *err)
{
    const chooser *c = context;
    ss_hard_scenario *hard = &c->requests[place].stratum->hard[c->requests[place].index];
    SS_TRY(report_progress(c, err));
    ss_joint_run run;
    SS_TRY(ss_run_joint(hard->scenario, WITNESS_EFFORT, &run, err));
    if (run.verdict == SS_JOINT_TOO_LARGE)
        return ss_fail(
            err, SS_EINPUT, "%s: a scenario with %zu agents is too large for the witness planner",
            ss_category_name(c->requests[place].stratum->recipe), hard->scenario->agent_count);
    hard->witness = run.witness;
    hard->quality = run.outcome.quality;
    return SS_OK;
}

static size_t wanted_end(const ss_stratum *stratum)
{
    return stratum->hard_count < stratum->quota ? stratum->hard_count : stratum->quota;
}

/* Keeps the scenarios that got a witness, and drops those for which the planner found none. */
static void keep_proved(ss_hard_choice *choice, ss_stratum *stratum)
{
    size_t end = wanted_end(stratum), left = stratum->kept;
    for (size_t i = stratum->kept; i < stratum->hard_count; i++) {
        ss_hard_scenario hard = stratum->hard[i];
        if (i < end && !hard.witness.position) {
            stratum->counts.unproved++;
            ss_hard_scenario_free(&hard);
            continue;
        }
        stratum->hard[left++] = hard;
        stratum->kept += i < end;
        choice->kept += i < end;
    }
    stratum->hard_count = left;
}

static ss_status prove_hard(chooser *c, ss_error *err)
{
    ss_hard_choice *choice = c->choice;
    if (!(c->requests = calloc(c->plan->size, sizeof *c->requests)))
        return ss_fail_memory(err);
    size_t count = 0;
    for (ss_stratum *s = choice->strata; s < choice->strata + choice->stratum_count; s++)
        for (size_t i = s->kept; i < wanted_end(s); i++)
            c->requests[count++] = (request){s, (int64_t)i};
    ss_status status = ss_for_each(count, c->trial_plan.threads, find_witness, c, err);
    free(c->requests);
    for (size_t i = 0; status == SS_OK && i < choice->stratum_count; i++)
        keep_proved(choice, &choice->strata[i]);
    return status;
}

/* Every round keeps a scenario or adds to a stratum's cost, so the rounds come to an end. */
static ss_status run_rounds(chooser *c, ss_error *err)
{
    ss_hard_choice *choice = c->choice;
    size_t size = c->plan->size;
    for (unsigned persistence = 1; choice->kept < size && persistence <= MOST_PERSISTENCE;) {
        if (ss_strata_allot(choice->strata, choice->stratum_count, size, persistence) ==
            choice->kept) {
            persistence *= 2;
            continue;
        }
        SS_TRY(find_hard(c, err));
        SS_TRY(prove_hard(c, err));
    }
    return report_progress(c, err);
}

/* Draws one scenario, so that a constraint that cannot be met is reported as by `generate`. */
static ss_status check_recipe(const ss_category *recipe, uint64_t seed, ss_error *err)
{
    ss_scenario *scenario = NULL;
    ss_status status = ss_category_generate(recipe, seed, 0, &scenario, err);
    ss_scenario_free(scenario);
    return status;
}

static ss_status begin_strata(const ss_choice_plan *plan, ss_hard_choice *choice, ss_error *err)
{
    for (size_t i = 0; i < plan->recipe_count; i++) {
        SS_TRY(check_recipe(plan->recipes[i], plan->seed, err));
        snprintf(choice->names[i].text, sizeof choice->names[i].text, "%s",
                 ss_category_name(plan->recipes[i]));
        choice->stratum_count +=
            ss_strata_begin(plan->recipes[i], i, choice->strata + choice->stratum_count);
    }
    return SS_OK;
}

ss_status ss_hard_choose(const ss_choice_plan *plan, int threads, const ss_observer *observer,
                         ss_hard_choice *choice, ss_error *err)
{
    size_t categories = plan->recipe_count;
    ss_clean_tally *tallies = calloc(categories * plan->algorithms->count, sizeof *tallies);
    *choice = (ss_hard_choice){.names = calloc(categories, sizeof(ss_name)),
                               .category_count = categories,
                               .strata = calloc(categories * SS_MOST_STRATA, sizeof(ss_stratum))};
    chooser c = {.plan = plan, .observer = observer, .choice = choice};
    const ss_observer of_runs = {.progress = pass_progress, .context = &c};
    c.trial_plan = (ss_trial_plan){plan->algorithms, choice->names, categories, tallies,
                                   plan->seed,       threads,       &of_runs};
    ss_status status = choice->names && choice->strata && tallies ? begin_strata(plan, choice, err)
                                                                  : ss_fail_memory(err);
    if (status == SS_OK)
        status = run_rounds(&c, err);
    free(tallies);
    return status;
}

void ss_hard_choice_free(ss_hard_choice *choice)
{
    for (size_t i = 0; i < choice->stratum_count; i++)
        ss_stratum_free(&choice->strata[i]);
    free(choice->strata);
    free(choice->names);
    *choice = (ss_hard_choice){0};
}

ss_stratum_counts ss_hard_choice_counts(const ss_hard_choice *choice, size_t category)
{
    ss_stratum_counts sum = {0};
    for (const ss_stratum *s = choice->strata; s < choice->strata + choice->stratum_count; s++)
        if (category == SIZE_MAX || s->category == category) {
            sum.drawn += s->counts.drawn;
            sum.searched += s->counts.searched;
            sum.hard += s->counts.hard;
            sum.twins += s->counts.twins;
            sum.unproved += s->counts.unproved;
        }
    return sum;
}
