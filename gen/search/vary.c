#include "gen/search/vary.h"

#include "core/base/array.h"
#include "gen/sample/generate.h"
#include "gen/search/likeness.h"

#include <stdlib.h>
#include <string.h>

enum {
    TRIES = 36,
    STEP_SIZES = 12,    /* that a least step tries on one number; each is 1.5 times the last */
    PARENT_RETRIES = 4, /* times that a parent from a full lineage is picked again */
    ONE_UNIFORM_IN = 8, /* one variation in this many is chosen uniformly */
    BIAS_SAMPLES = 32,
    ONE_RELATIVE_IN = 4, /* each relative, hardest first, is taken with a chance of 1 in this */
    LONG_SPAN = 24,      /* draws; a span this long is a grid, and changes a few cells at a time */
    ONE_CELL_IN = 16,
    PARTS_PER_CHANGE = 32 /* one more change per this many parts, so that a crowd changes enough */
};

#define CLEAR_BIAS 0.1 /* of the range: twice the standard error of BIAS_SAMPLES uniform draws */
#define EDGE 4096      /* 1e-6 of the range; closer to its ends, rounding can overshoot */
#define DECAY 0.7      /* factor on a variation's counts after each round */

/* Nearly uniform, from 0 to count - 1. */
static size_t pick(ss_pcg *pcg, size_t count)
{
    return (size_t)((uint64_t)ss_pcg_next(pcg) * count >> 32);
}

/* Moves a draw by up to its range divided by 2^shift, reflecting at the ends of the range. */
static uint32_t perturbed(uint32_t draw, unsigned shift, ss_pcg *pcg)
{
    int64_t step = ((int64_t)ss_pcg_next(pcg) - INT32_MAX) / (INT64_C(1) << (shift - 1));
    int64_t moved = draw + step < 0 ? -(draw + step) : draw + step;
    return (uint32_t)(moved > UINT32_MAX ? 2 * (int64_t)UINT32_MAX - moved : moved);
}

static const unsigned step_shifts[SS_VARIATIONS] = {
    [SS_VARY_LONG_STEP] = 2, [SS_VARY_SHORT_STEP] = 4, [SS_VARY_BLEND] = 6};

static void mutate_span(uint32_t *draws, size_t count, ss_variation variation, ss_pcg *pcg)
{
    if (count >= LONG_SPAN || variation == SS_VARY_REDRAW_ONE) {
        for (size_t i = 0; i < (count >= LONG_SPAN ? count / ONE_CELL_IN : 1); i++) {
            size_t place = pick(pcg, count);
            draws[place] = ss_pcg_next(pcg);
        }
        return;
    }
    for (size_t i = 0; i < count; i++)
        draws[i] = variation == SS_VARY_REDRAW_ALL
                       ? ss_pcg_next(pcg)
                       : perturbed(draws[i], step_shifts[variation], pcg);
}

static ss_status mutate(const ss_random_log *parent, ss_variation variation, ss_pcg *pcg,
                        ss_random_log *log, ss_error *err)
{
    SS_TRY(ss_random_log_copy(parent, log, err));
    size_t parts = 0;
    for (size_t i = 0; i < log->span_count; i++)
        parts += log->spans[i].count > 0;
    size_t changes = parts > 0 ? 1 + parts / PARTS_PER_CHANGE : 0;
    while (changes < parts && pick(pcg, 4) == 0)
        changes++;
    /* Selection sampling: picks exactly `changes` parts, each with the same probability. */
    for (ss_random_span *span = log->spans; changes > 0; span++)
        if (span->count > 0 && pick(pcg, parts--) < changes) {
            mutate_span(log->draws + span->first, span->count, variation, pcg);
            changes--;
        }
    return SS_OK;
}

/* Moves the one number that `choice` selects: in a random direction, or toward the middle of its
 * range if the step is long. */
static ss_status step_one(const ss_random_log *parent, ss_pcg choice, int size, ss_random_log *log,
                          ss_error *err)
{
    SS_TRY(ss_random_log_copy(parent, log, err));
    if (log->draw_count == 0)
        return SS_OK;
    double step = UINT32_MAX / 128.0;
    while (size-- > 0)
        step *= 1.5;
    uint32_t *draw = &log->draws[pick(&choice, log->draw_count)];
    bool outward = step < UINT32_MAX / 4.0 && pick(&choice, 2) == 0;
    bool up = (*draw > INT32_MAX) == outward;
    *draw = (uint32_t)ss_clamp(*draw + (up ? step : -step), EDGE, UINT32_MAX - EDGE);
    return SS_OK;
}

/* Picks another member of the same lineage, favouring hard ones, or else the member itself. */
static const ss_candidate *pick_relative(const ss_pool *pool, const ss_candidate *member,
                                         ss_pcg *pcg)
{
    const ss_candidate *relative = member;
    for (const ss_candidate *other = pool->members; other < pool->members + pool->count; other++)
        if (other->lineage == member->lineage && other != member) {
            relative = other;
            if (pick(pcg, ONE_RELATIVE_IN) == 0)
                break;
        }
    return relative;
}

static ss_status cross(const ss_random_log *parent, const ss_random_log *relative, ss_pcg *pcg,
                       ss_random_log *log, ss_error *err)
{
    SS_TRY(ss_random_log_copy(parent, log, err));
    for (size_t i = 0; i < log->span_count; i++)
        if (log->spans[i].count > 0 && log->spans[i].count == relative->spans[i].count &&
            pick(pcg, 2) == 0)
            memcpy(log->draws + log->spans[i].first, relative->draws + relative->spans[i].first,
                   log->spans[i].count * sizeof *log->draws);
    return SS_OK;
}

/* Samples this draw from several members. If their mean is clearly toward one end of the range,
 * hard scenarios probably lie there, so this returns the sample nearest to that end. */
static uint32_t follow_bias(const ss_pool *pool, size_t span, size_t place, uint32_t draw,
                            ss_pcg *pcg)
{
    uint32_t least = draw, most = draw;
    double bias = 0;
    for (int i = 0; i < BIAS_SAMPLES; i++) {
        const ss_random_log *sampled = &ss_pool_pick(pool, pcg)->log;
        if (place >= sampled->spans[span].count)
            continue;
        uint32_t value = sampled->draws[sampled->spans[span].first + place];
        least = value < least ? value : least;
        most = value > most ? value : most;
        bias += (value * 0x1p-32 - 0.5) / BIAS_SAMPLES;
    }
    return bias < -CLEAR_BIAS ? least : bias > CLEAR_BIAS ? most : draw;
}

static ss_status blend(const ss_pool *pool, ss_pcg *pcg, ss_random_log *log, ss_error *err)
{
    log->span_count = pool->members->log.span_count;
    if (!(log->spans = calloc(log->span_count, sizeof *log->spans)))
        return ss_fail_memory(err);
    for (size_t i = 0; i < log->span_count; i++) {
        const ss_random_log *donor = &ss_pool_pick(pool, pcg)->log;
        size_t count = donor->spans[i].count, first = log->draw_count;
        if (count == 0)
            continue;
        if (!SS_RESERVE(log->draws, log->draw_capacity, first + count))
            return ss_fail_memory(err);
        memcpy(log->draws + first, donor->draws + donor->spans[i].first, count * sizeof(uint32_t));
        for (size_t k = 0; k < count && count < LONG_SPAN; k++)
            log->draws[first + k] = follow_bias(pool, i, k, log->draws[first + k], pcg);
        mutate_span(log->draws + first, count, SS_VARY_BLEND, pcg);
        log->spans[i] = (ss_random_span){.first = first, .count = count};
        log->draw_count += count;
    }
    return SS_OK;
}

/* Chooses in proportion to the sixth power of the success rate, or now and then uniformly. */
static ss_variation choose_variation(const ss_variation_record *record, ss_pcg *pcg)
{
    if (pick(pcg, ONE_UNIFORM_IN) == 0)
        return (ss_variation)pick(pcg, SS_VARIATIONS);
    double up_to[SS_VARIATIONS], total = 0;
    for (int variation = 0; variation < SS_VARIATIONS; variation++) {
        double rate = (record->successes[variation] + 1) / (record->tries[variation] + 2);
        double cube = rate * rate * rate;
        up_to[variation] = total += cube * cube;
    }
    double drawn = total * (ss_pcg_next(pcg) * 0x1p-32);
    ss_variation variation = 0;
    while (variation + 1 < SS_VARIATIONS && drawn >= up_to[variation])
        variation++;
    return variation;
}

/** The state of the tries to make one candidate. */
typedef struct attempt {
    const ss_pool *pool;
    const ss_candidate *parent;
    ss_pcg *pcg;
    ss_pcg choice; /* of the number that a least step moves */
    int tries;
} attempt;

static ss_status propose(attempt *a, ss_variation variation, ss_random_log *draws, ss_error *err)
{
    const ss_random_log *parent = &a->parent->log;
    switch (variation) {
    case SS_VARY_BLEND:
        return blend(a->pool, a->pcg, draws, err);
    case SS_VARY_CROSS:
        return cross(parent, &pick_relative(a->pool, a->parent, a->pcg)->log, a->pcg, draws, err);
    case SS_VARY_LEAST_STEP:
        if (a->tries % STEP_SIZES == 0)
            a->choice = ss_pcg_for_item(ss_pcg_next(a->pcg), "step", 0);
        return step_one(parent, a->choice, a->tries % STEP_SIZES, draws, err);
    default:
        return mutate(parent, variation, a->pcg, draws, err);
    }
}

static ss_status try_once(const ss_category *category, attempt *a, ss_candidate *made,
                          ss_error *err)
{
    ss_random_log draws = {0};
    made->lineage = made->variation == SS_VARY_BLEND ? made->number : a->parent->lineage;
    ss_status status = propose(a, (ss_variation)made->variation, &draws, err);
    if (status == SS_OK)
        status = ss_category_replay(category, &draws, a->pcg, &made->scenario, &made->log, err);
    ss_random_log_free(&draws);
    return status;
}

static bool duplicates_relative(const ss_pool *pool, const ss_candidate *made)
{
    for (size_t i = 0; i < pool->count; i++)
        if (pool->members[i].lineage == made->lineage &&
            ss_scenarios_alike(pool->members[i].scenario, made->scenario))
            return true;
    return false;
}

ss_status ss_vary(const ss_category *category, const ss_pool *pool,
                  const ss_variation_record *record, ss_pcg *pcg, ss_candidate *made, ss_error *err)
{
    const ss_candidate *parent = ss_pool_pick(pool, pcg);
    /* Avoid a parent from a full lineage, whose children could only replace their relatives. */
    for (int again = 0; again < PARENT_RETRIES && parent->has_full_lineage; again++)
        parent = ss_pool_pick(pool, pcg);
    made->variation = (uint8_t)choose_variation(record, pcg);
    for (attempt a = {.pool = pool, .parent = parent, .pcg = pcg}; a.tries < TRIES; a.tries++) {
        if (made->variation == SS_VARY_CROSS &&
            a.tries == STEP_SIZES) /* crossing gave nothing new */
            made->variation = SS_VARY_LEAST_STEP;
        SS_TRY(try_once(category, &a, made, err));
        if (made->scenario && !duplicates_relative(pool, made))
            break;
        ss_scenario_free(made->scenario);
        made->scenario = NULL;
        ss_random_log_free(&made->log);
    }
    return SS_OK;
}

void ss_variation_record_tries(ss_variation_record *record, const ss_candidate *round, size_t count)
{
    for (int variation = 0; variation < SS_VARIATIONS; variation++) {
        record->tries[variation] *= DECAY;
        record->successes[variation] *= DECAY;
    }
    for (size_t i = 0; i < count; i++)
        record->tries[round[i].variation]++;
}

void ss_variation_record_successes(ss_variation_record *record, const ss_pool *pool,
                                   size_t first_number)
{
    for (size_t i = 0; 2 * i < pool->count; i++)
        record->successes[pool->members[i].variation] += pool->members[i].number >= first_number;
}
