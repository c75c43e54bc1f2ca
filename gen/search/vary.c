#include "gen/search/vary.h"

#include "core/base/array.h"
#include "gen/sample/generate.h"
#include "gen/search/likeness.h"

#include <stdlib.h>
#include <string.h>

enum {
    TRIES = 36,
    STEP_SIZES = 12,     /* that a least step tries on one number; each is half as long again */
    SECOND_THOUGHTS = 4, /* on the choice of a parent */
    ONE_BLIND_IN = 8,    /* choices of a way ignore the record */
    VOTERS = 32,
    ONE_KIN_IN = 4, /* is taken, from the hardest down */
    LONG_CLIP = 24, /* draws; so many are a grid of cells, which changes a few cells at a time */
    ONE_CELL_IN = 16,
    PIECES_A_CHANGE = 32 /* one more change for each so many, or a crowd would barely move */
};

#define CLEAR_LEAN 0.1 /* of a range: twice what the mean of so many uniform draws strays by */
#define EDGE 4096      /* a millionth of a range: at its very end, rounding can overshoot */
#define MEMORY 0.7     /* what is left of a way's record after a round */

/* Nearly uniform, from 0 to count - 1. */
static size_t pick(ss_pcg *chance, size_t count)
{
    return (size_t)((uint64_t)ss_pcg_next(chance) * count >> 32);
}

/* Moves a draw by up to its range over 2^shift, and turns back at the range's ends. */
static uint32_t nudged(uint32_t draw, unsigned shift, ss_pcg *chance)
{
    int64_t step = ((int64_t)ss_pcg_next(chance) - INT32_MAX) / (INT64_C(1) << (shift - 1));
    int64_t moved = draw + step < 0 ? -(draw + step) : draw + step;
    return (uint32_t)(moved > UINT32_MAX ? 2 * (int64_t)UINT32_MAX - moved : moved);
}

static const unsigned step_shifts[SS_WAYS] = {
    [SS_WAY_LONG_STEP] = 2, [SS_WAY_SHORT_STEP] = 4, [SS_WAY_BLEND] = 6};

static void alter_clip(uint32_t *draws, size_t count, ss_way way, ss_pcg *chance)
{
    if (count >= LONG_CLIP || way == SS_WAY_REDRAW_ONE) {
        for (size_t i = 0; i < (count >= LONG_CLIP ? count / ONE_CELL_IN : 1); i++) {
            size_t place = pick(chance, count);
            draws[place] = ss_pcg_next(chance);
        }
        return;
    }
    for (size_t i = 0; i < count; i++)
        draws[i] = way == SS_WAY_REDRAW_ALL ? ss_pcg_next(chance)
                                            : nudged(draws[i], step_shifts[way], chance);
}

static ss_status alter(const ss_random_log *parent, ss_way way, ss_pcg *chance, ss_random_log *tape,
                       ss_error *err)
{
    SS_TRY(ss_random_log_copy(parent, tape, err));
    size_t pieces = 0;
    for (size_t i = 0; i < tape->clip_count; i++)
        pieces += tape->clips[i].count > 0;
    size_t changes = pieces > 0 ? 1 + pieces / PIECES_A_CHANGE : 0;
    while (changes < pieces && pick(chance, 4) == 0)
        changes++;
    /* Each piece is as likely as any other, and exactly `changes` are taken. */
    for (ss_random_span *clip = tape->clips; changes > 0; clip++)
        if (clip->count > 0 && pick(chance, pieces--) < changes) {
            alter_clip(tape->draws + clip->first, clip->count, way, chance);
            changes--;
        }
    return SS_OK;
}

/* The same `choice` moves the same number: either way, or inward if the step is long. */
static ss_status step_one(const ss_random_log *parent, ss_pcg choice, int size, ss_random_log *tape,
                          ss_error *err)
{
    SS_TRY(ss_random_log_copy(parent, tape, err));
    if (tape->draw_count == 0)
        return SS_OK;
    double step = UINT32_MAX / 128.0;
    while (size-- > 0)
        step *= 1.5;
    uint32_t *draw = &tape->draws[pick(&choice, tape->draw_count)];
    bool outward = step < UINT32_MAX / 4.0 && pick(&choice, 2) == 0;
    bool up = (*draw > INT32_MAX) == outward;
    *draw = (uint32_t)ss_clamp(*draw + (up ? step : -step), EDGE, UINT32_MAX - EDGE);
    return SS_OK;
}

/* The harder, the likelier; the member itself if it has no kin. */
static const ss_candidate *pick_kin(const ss_pool *pool, const ss_candidate *member, ss_pcg *chance)
{
    const ss_candidate *kin = member;
    for (const ss_candidate *other = pool->members; other < pool->members + pool->count; other++)
        if (other->lineage == member->lineage && other != member) {
            kin = other;
            if (pick(chance, ONE_KIN_IN) == 0)
                break;
        }
    return kin;
}

static ss_status cross(const ss_random_log *parent, const ss_random_log *kin, ss_pcg *chance,
                       ss_random_log *tape, ss_error *err)
{
    SS_TRY(ss_random_log_copy(parent, tape, err));
    for (size_t i = 0; i < tape->clip_count; i++)
        if (tape->clips[i].count > 0 && tape->clips[i].count == kin->clips[i].count &&
            pick(chance, 2) == 0)
            memcpy(tape->draws + tape->clips[i].first, kin->draws + kin->clips[i].first,
                   tape->clips[i].count * sizeof *tape->draws);
    return SS_OK;
}

/* Where some members' draws clearly lean to one end of their range, hard scenarios are likely to
 * lie at that end: this then gives the draw that is nearest to it. */
static uint32_t leaning(const ss_pool *pool, size_t clip, size_t place, uint32_t draw,
                        ss_pcg *chance)
{
    uint32_t least = draw, most = draw;
    double lean = 0;
    for (int i = 0; i < VOTERS; i++) {
        const ss_random_log *voter = &ss_pool_pick(pool, chance)->tape;
        if (place >= voter->clips[clip].count)
            continue;
        uint32_t vote = voter->draws[voter->clips[clip].first + place];
        least = vote < least ? vote : least;
        most = vote > most ? vote : most;
        lean += (vote * 0x1p-32 - 0.5) / VOTERS;
    }
    return lean < -CLEAR_LEAN ? least : lean > CLEAR_LEAN ? most : draw;
}

static ss_status blend(const ss_pool *pool, ss_pcg *chance, ss_random_log *tape, ss_error *err)
{
    tape->clip_count = pool->members->tape.clip_count;
    if (!(tape->clips = calloc(tape->clip_count, sizeof *tape->clips)))
        return ss_fail_memory(err);
    for (size_t i = 0; i < tape->clip_count; i++) {
        const ss_random_log *donor = &ss_pool_pick(pool, chance)->tape;
        size_t count = donor->clips[i].count, first = tape->draw_count;
        if (count == 0)
            continue;
        if (!SS_RESERVE(tape->draws, tape->draw_capacity, first + count))
            return ss_fail_memory(err);
        memcpy(tape->draws + first, donor->draws + donor->clips[i].first, count * sizeof(uint32_t));
        for (size_t k = 0; k < count && count < LONG_CLIP; k++)
            tape->draws[first + k] = leaning(pool, i, k, tape->draws[first + k], chance);
        alter_clip(tape->draws + first, count, SS_WAY_BLEND, chance);
        tape->clips[i] = (ss_random_span){.first = first, .count = count};
        tape->draw_count += count;
    }
    return SS_OK;
}

/* In proportion to the sixth power of its rate of success, but none is ever given up. */
static ss_way choose_way(const ss_way_record *record, ss_pcg *chance)
{
    if (pick(chance, ONE_BLIND_IN) == 0)
        return (ss_way)pick(chance, SS_WAYS);
    double up_to[SS_WAYS], total = 0;
    for (int way = 0; way < SS_WAYS; way++) {
        double rate = (record->successes[way] + 1) / (record->tries[way] + 2);
        double cube = rate * rate * rate;
        up_to[way] = total += cube * cube;
    }
    double drawn = total * (ss_pcg_next(chance) * 0x1p-32);
    ss_way way = 0;
    while (way + 1 < SS_WAYS && drawn >= up_to[way])
        way++;
    return way;
}

/** The tries at one candidate. */
typedef struct attempt {
    const ss_pool *pool;
    const ss_candidate *parent;
    ss_pcg *chance;
    ss_pcg choice; /* of the number that a least step moves */
    int tries;
} attempt;

static ss_status propose(attempt *a, ss_way way, ss_random_log *draws, ss_error *err)
{
    const ss_random_log *parent = &a->parent->tape;
    switch (way) {
    case SS_WAY_BLEND:
        return blend(a->pool, a->chance, draws, err);
    case SS_WAY_CROSS:
        return cross(parent, &pick_kin(a->pool, a->parent, a->chance)->tape, a->chance, draws, err);
    case SS_WAY_LEAST_STEP:
        if (a->tries % STEP_SIZES == 0)
            a->choice = ss_pcg_for_item(ss_pcg_next(a->chance), "step", 0);
        return step_one(parent, a->choice, a->tries % STEP_SIZES, draws, err);
    default:
        return alter(parent, way, a->chance, draws, err);
    }
}

static ss_status try_once(const ss_category *category, attempt *a, ss_candidate *made,
                          ss_error *err)
{
    ss_random_log draws = {0};
    made->lineage = made->way == SS_WAY_BLEND ? made->number : a->parent->lineage;
    ss_status status = propose(a, (ss_way)made->way, &draws, err);
    if (status == SS_OK)
        status = ss_category_replay(category, &draws, a->chance, &made->scenario, &made->tape, err);
    ss_random_log_free(&draws);
    return status;
}

static bool repeats_kin(const ss_pool *pool, const ss_candidate *made)
{
    for (size_t i = 0; i < pool->count; i++)
        if (pool->members[i].lineage == made->lineage &&
            ss_scenarios_alike(pool->members[i].scenario, made->scenario))
            return true;
    return false;
}

ss_status ss_vary(const ss_category *category, const ss_pool *pool, const ss_way_record *record,
                  ss_pcg *chance, ss_candidate *made, ss_error *err)
{
    const ss_candidate *parent = ss_pool_pick(pool, chance);
    /* The children of a full lineage can only take their kin's places. */
    for (int again = 0; again < SECOND_THOUGHTS && parent->has_full_lineage; again++)
        parent = ss_pool_pick(pool, chance);
    made->way = (uint8_t)choose_way(record, chance);
    for (attempt a = {.pool = pool, .parent = parent, .chance = chance}; a.tries < TRIES;
         a.tries++) {
        if (made->way == SS_WAY_CROSS && a.tries == STEP_SIZES) /* its kin have nothing new */
            made->way = SS_WAY_LEAST_STEP;
        SS_TRY(try_once(category, &a, made, err));
        if (made->scenario && !repeats_kin(pool, made))
            break;
        ss_scenario_free(made->scenario);
        made->scenario = NULL;
        ss_random_log_free(&made->tape);
    }
    return SS_OK;
}

void ss_way_record_tries(ss_way_record *record, const ss_candidate *round, size_t count)
{
    for (int way = 0; way < SS_WAYS; way++) {
        record->tries[way] *= MEMORY;
        record->successes[way] *= MEMORY;
    }
    for (size_t i = 0; i < count; i++)
        record->tries[round[i].way]++;
}

void ss_way_record_successes(ss_way_record *record, const ss_pool *pool, size_t first_number)
{
    for (size_t i = 0; 2 * i < pool->count; i++)
        record->successes[pool->members[i].way] += pool->members[i].number >= first_number;
}
