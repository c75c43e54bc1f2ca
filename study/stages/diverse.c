#include "study/stages/diverse.h"

#include "study/stages/proportional.h"
#include "study/stored/witnesses.h"
#include "study/tables/families.h"

#include <stdlib.h>

typedef struct chooser {
    const ss_job *job;
    ss_study *study;
    const bool *wanted;
    ss_picks *picks; /* one for each part */
} chooser;

static ss_status order_sample(const chooser *c, const ss_category_results *results,
                              const ss_hard_sample *hard, ss_picks *picks, ss_error *err)
{
    size_t count = hard->clustered.count;
    bool *allowed = calloc(count + 1, sizeof *allowed);
    if (!allowed)
        return ss_fail_memory(err);
    for (size_t i = 0; i < count; i++)
        allowed[i] = c->wanted[results->labels[hard->rows[i]]];
    picks->rows = calloc(count + 1, sizeof *picks->rows);
    ss_status status = picks->rows
                           ? ss_pick_diverse(&hard->clustered, allowed, c->job->options.diverse,
                                             picks->rows, &picks->count, &picks->families, err)
                           : ss_fail_memory(err);
    for (size_t i = 0; status == SS_OK && i < picks->count; i++)
        picks->rows[i] = hard->rows[picks->rows[i]];
    free(allowed);
    return status;
}

/* Picks the full requested number from one part. trim_picks then divides it among the parts. */
static ss_status order_part(void *context, size_t place, ss_error *err)
{
    const chooser *c = context;
    const char *category = c->job->parts[place].name;
    SS_TRY(ss_progress(c->job->observer, "picking", place, c->job->part_count, err));
    if (!ss_has_sets(c->study, category))
        return ss_fail(err, SS_EINPUT, "%s: %s has no sets yet; run 'steerspace analyze' first",
                       ss_study_path(c->study), category);
    ss_category_results results;
    ss_hard_sample hard = {0};
    ss_status status = ss_category_results_open(c->study, category, &results, err);
    if (status == SS_OK)
        status = ss_hard_sample_open(&results, &hard, err);
    if (status == SS_OK)
        status = order_sample(c, &results, &hard, &c->picks[place], err);
    ss_hard_sample_close(&hard);
    ss_category_results_close(&results);
    return status;
}

/* Gives picks to the parts in rotation: first one per family, then the rest. Returns the total. */
static size_t allot_picks(const ss_picks *picks, size_t parts, size_t wanted, size_t *shares)
{
    size_t allotted = 0;
    for (int filling = 0; filling < 2; filling++)
        for (size_t before = SIZE_MAX; allotted != before;) {
            before = allotted;
            for (size_t i = 0; i < parts && allotted < wanted; i++)
                if (shares[i] < picks[i].count && (filling || shares[i] < picks[i].families)) {
                    shares[i]++;
                    allotted++;
                }
        }
    return allotted;
}

static ss_status trim_picks(ss_job *job, ss_study *study, ss_picks *picks, ss_error *err)
{
    size_t parts = job->part_count, wanted = job->options.diverse, families = 0;
    size_t *shares = calloc(parts + 1, sizeof *shares);
    if (!shares)
        return ss_fail_memory(err);
    size_t allotted = allot_picks(picks, parts, wanted, shares);
    job->part_count = 0;
    for (size_t i = 0; i < parts; i++) {
        ss_picks own = picks[i];
        picks[i] = (ss_picks){0};
        families += own.families;
        own.count = shares[i];
        if (own.count == 0) {
            free(own.rows);
            continue;
        }
        job->parts[job->part_count] = job->parts[i];
        picks[job->part_count++] = own;
    }
    free(shares);
    if (allotted == 0)
        return ss_fail(err, SS_EINPUT, "%s: the chosen sets are empty", ss_study_path(study));
    if (allotted < wanted)
        ss_warn(job->observer, "the chosen sets hold only %zu scenarios; all are taken", allotted);
    if (allotted < families)
        ss_warn(job->observer, "there are %zu families; --diverse %zu would cover them all",
                families, families);
    return SS_OK;
}

bool ss_diverse_takes_whole(const ss_job *job, ss_study *study)
{
    bool whole = job->options.diverse > 0 && !job->options.sets;
    for (size_t i = 0; i < job->part_count; i++)
        whole &= ss_is_curated(study, job->parts[i].name);
    return whole;
}

ss_status ss_diverse_choose(ss_job *job, ss_study *study, const bool wanted[SS_SET_REST],
                            ss_picks **picks, ss_error *err)
{
    *picks = NULL;
    if (job->options.diverse > SS_MAX_DIVERSE)
        return ss_fail(err, SS_EUSAGE, "a diverse extract has at most %d scenarios",
                       SS_MAX_DIVERSE);
    if (!(*picks = calloc(job->part_count + 1, sizeof **picks)))
        return ss_fail_memory(err);
    chooser c = {job, study, wanted, *picks};
    ss_status status =
        ss_diverse_takes_whole(job, study)
            ? ss_pick_proportional(job, study, *picks, err)
            : ss_for_each(job->part_count, job->options.threads, order_part, &c, err);
    return status == SS_OK ? trim_picks(job, study, *picks, err) : status;
}

void ss_picks_free(ss_picks *picks, size_t count)
{
    for (size_t i = 0; picks && i < count; i++)
        free(picks[i].rows);
    free(picks);
}
