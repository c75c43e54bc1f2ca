#include "study/stages/proportional.h"

#include "study/stored/panel.h"
#include "study/stored/repeats.h"
#include "study/stored/witnesses.h"

#include <stdlib.h>

typedef struct ranked_row {
    size_t row;
    int64_t agents;
    double quality; /* of the witness */
} ranked_row;

typedef struct picker {
    ss_study *study;
    ss_panel algorithms; /* those of the first category */
    double
        excess[SS_MAX_PANEL]; /* the picks' clean shares, less those of the rows they stand for */
    /* Of the current category: */
    ranked_row *ranked;
    double *clean[SS_MAX_PANEL]; /* by row; NULL where the algorithm's are not stored */
} picker;

static int by_agents_then_quality(const void *a, const void *b)
{
    const ranked_row *left = a, *right = b;
    if (left->agents != right->agents)
        return left->agents < right->agents ? -1 : 1;
    if (left->quality != right->quality)
        return left->quality < right->quality ? -1 : 1;
    return (left->row > right->row) - (left->row < right->row);
}

static ss_status read_category(picker *p, const char *category, size_t count, ss_error *err)
{
    if (!(p->ranked = calloc(count, sizeof *p->ranked)))
        return ss_fail_memory(err);
    for (ranked_row *own = p->ranked; own < p->ranked + count; own++) {
        int64_t agents[2];
        own->row = (size_t)(own - p->ranked);
        SS_TRY(ss_study_read(p->study, category, ss_fields[SS_FIELD_AGENT_END], own->row, 2, agents,
                             err));
        own->agents = (int64_t)((uint64_t)agents[1] - (uint64_t)agents[0]);
        SS_TRY(ss_study_read(p->study, category, ss_witness_qualities, own->row, 1, &own->quality,
                             err));
        SS_TRY(ss_study_check_values(p->study, category, ss_witness_qualities, own->row, 1,
                                     &own->quality, err));
    }
    qsort(p->ranked, count, sizeof *p->ranked, by_agents_then_quality);
    for (size_t a = 0; a < p->algorithms.count; a++)
        if (ss_has_result(p->study, category, p->algorithms.names[a], SS_RESULT_CLEAN))
            SS_TRY(ss_result_means(p->study, category, p->algorithms.names[a], SS_RESULT_CLEAN,
                                   SS_MAX_REPEATS, &p->clean[a], err));
    return SS_OK;
}

static double clean_share(const picker *p, size_t algorithm, size_t row)
{
    return p->clean[algorithm] ? p->clean[algorithm][row] : 0;
}

/* Picks the one of `count` rows that leaves the least squared excess. */
static size_t pick_one(picker *p, const ranked_row *rows, size_t count)
{
    for (size_t a = 0; a < p->algorithms.count; a++)
        for (size_t i = 0; i < count; i++)
            p->excess[a] -= clean_share(p, a, rows[i].row) / (double)count;
    size_t picked = rows->row;
    double least = INFINITY;
    for (size_t i = 0; i < count; i++) {
        double sum = 0;
        for (size_t a = 0; a < p->algorithms.count; a++) {
            double excess = p->excess[a] + clean_share(p, a, rows[i].row);
            sum += excess * excess;
        }
        if (sum < least) {
            least = sum;
            picked = rows[i].row;
        }
    }
    for (size_t a = 0; a < p->algorithms.count; a++)
        p->excess[a] += clean_share(p, a, picked);
    return picked;
}

static ss_status pick_from(picker *p, const ss_job_part *part, size_t wanted, ss_picks *picks,
                           ss_error *err)
{
    picks->rows = calloc(wanted, sizeof *picks->rows);
    ss_status status =
        picks->rows ? read_category(p, part->name, part->count, err) : ss_fail_memory(err);
    for (; status == SS_OK && picks->count < wanted; picks->count++) {
        size_t first = picks->count * part->count / wanted;
        size_t end = (picks->count + 1) * part->count / wanted;
        picks->rows[picks->count] = pick_one(p, p->ranked + first, end - first);
    }
    free(p->ranked);
    p->ranked = NULL;
    for (size_t a = 0; a < p->algorithms.count; a++) {
        free(p->clean[a]);
        p->clean[a] = NULL;
    }
    return status;
}

ss_status ss_pick_proportional(const ss_job *job, ss_study *study, ss_picks *picks, ss_error *err)
{
    picker p = {.study = study, .algorithms = ss_panel_of_all(study, job->parts->name)};
    size_t total = 0, passed = 0, picked = 0;
    for (size_t i = 0; i < job->part_count; i++)
        total += job->parts[i].count;
    size_t wanted = job->options.diverse < total ? job->options.diverse : total;
    for (size_t i = 0; i < job->part_count && total > 0; i++) {
        passed += job->parts[i].count;
        size_t share = (passed * wanted + total / 2) / total - picked;
        if (share > 0)
            SS_TRY(pick_from(&p, &job->parts[i], share, &picks[i], err));
        picked += share;
    }
    return SS_OK;
}
