/* The parts of a step that are about one agent decide who is tried for a role at all. The others
 * are worked out in the order written, for batches of casts, each part only for the casts that
 * passed those before it. */
#include "analyze/behaviour/match/sequence.h"

#include "analyze/behaviour/pack.h"
#include "core/base/array.h"

#include <stdlib.h>
#include <string.h>

enum { BATCH = 512, SKIP = 4 };

/* The casts on trial. Each is a smaller cast, its stem, with one more agent in the same role. */
typedef struct ss_binding_batch {
    ss_role_binding stems[BATCH];
    int64_t began[BATCH]; /* of each stem */
    uint32_t stem_of[BATCH], newcomer[BATCH];
    size_t role; /* the newcomers' */
    size_t count, stem_count;
} batch;

typedef struct step {
    const ss_step *given;
    unsigned fresh_roles; /* bits: those that no earlier step fills */
    ss_lanes joint[SS_MAX_PARTS];
    ss_tracker tracker;
} step;

struct ss_sequence {
    ss_watch *watch;
    const ss_pattern *pattern;
    step *current;
    const double *fit[SS_MAX_ROLES]; /* the rows of its `own` terms, or NULL */
    step steps[];
};

static ss_status plan_step(ss_watch *watch, const ss_step *given, step *s, ss_error *err)
{
    for (size_t role = 0; role < SS_MAX_ROLES; role++)
        watch->wanted[given->own[role]] = true;
    for (size_t i = 0; i < given->joint_count; i++) {
        watch->wanted[given->joint[i]] = true;
        SS_TRY(ss_lanes_plan(&s->joint[i], &watch->rules->program, SS_SCOPE_BINDING, watch->wanted,
                             err));
        watch->wanted[given->joint[i]] = false;
    }
    return SS_OK;
}

ss_status ss_sequence_create(ss_watch *watch, const ss_pattern *pattern, ss_sequence **out,
                             ss_error *err)
{
    ss_sequence *sequence = *out = calloc(1, sizeof **out + pattern->step_count * sizeof(step));
    if (!sequence || (!watch->batch && !(watch->batch = calloc(1, sizeof(batch)))))
        return ss_fail_memory(err);
    sequence->watch = watch;
    sequence->pattern = pattern;
    unsigned filled = 0;
    int64_t span = 0; /* how long before its last step the behaviour may have begun */
    for (size_t i = 0; i < pattern->step_count; i++) {
        const ss_step *given = &pattern->steps[i];
        step *s = &sequence->steps[i];
        s->given = given;
        s->fresh_roles = watch->rules->program.terms[given->condition].roles & ~filled;
        filled |= s->fresh_roles;
        span += given->back + given->within + given->hold;
        bool is_last = i + 1 == pattern->step_count;
        s->tracker = (ss_tracker){.casts = {.role_count = pattern->role_count},
                                  .clock = &watch->world.clock,
                                  .hold = given->hold,
                                  .memory = is_last ? span + pattern->pause : given[1].within,
                                  .sink = is_last ? &watch->sink : NULL,
                                  .rule = pattern->rule,
                                  .pause = pattern->pause};
        SS_TRY(plan_step(watch, given, s, err));
    }
    return SS_OK;
}

void ss_sequence_free(ss_sequence *sequence)
{
    for (size_t i = 0; sequence && sequence->pattern && i < sequence->pattern->step_count; i++) {
        step *s = &sequence->steps[i];
        for (size_t part = 0; part < SS_MAX_PARTS; part++)
            ss_lanes_free(&s->joint[part]);
        ss_role_bindings_free(&s->tracker.casts);
    }
    free(sequence);
}

static inline bool suits(const ss_sequence *sequence, size_t role, uint32_t lane)
{
    return !sequence->fit[role] || fabs(sequence->fit[role][lane]) > 0;
}

static inline uint32_t lane_in(const batch *b, size_t place, size_t role)
{
    return role == b->role ? b->newcomer[place] : b->stems[b->stem_of[place]].lanes[role];
}

static void pick(void *context, const ss_lanes *lanes, const ss_rule_term *term, double *out)
{
    const ss_watch *watch = context;
    const batch *b = watch->batch;
    uint32_t source = term->operands[0];
    size_t role = (size_t)__builtin_ctz(term->roles), count = b->count;
    if (lanes->program->terms[source].scope == SS_SCOPE_PAIR) {
        size_t second = (size_t)__builtin_ctz(term->roles & (term->roles - 1));
        for (size_t i = 0; i < count; i++)
            out[i] = ss_agent_pairs_value(&watch->pairs, source, lane_in(b, i, role),
                                          lane_in(b, i, second));
        return;
    }
    const double *values = ss_lanes_row(&watch->world.agents, source);
    if (role == b->role)
        for (size_t i = 0; i < count; i++)
            out[i] = values[b->newcomer[i]];
    else
        for (size_t i = 0; i < count; i++)
            out[i] = values[b->stems[b->stem_of[i]].lanes[role]];
}

/* Here and below, each is written and then counted or not: a branch could not be predicted. */
static void keep_true(batch *b, const double *truths)
{
    size_t kept = 0;
    for (size_t i = 0, count = b->count; i < count; i++) {
        b->stem_of[kept] = b->stem_of[i];
        b->newcomer[kept] = b->newcomer[i];
        kept += fabs(truths[i]) > 0;
    }
    b->count = kept;
}

static ss_status judge_batch(ss_sequence *sequence, ss_error *err)
{
    step *s = sequence->current;
    batch *b = sequence->watch->batch;
    for (size_t i = 0; i < s->given->joint_count && b->count > 0; i++) {
        SS_TRY(ss_lanes_reserve(&s->joint[i], b->count, err));
        ss_lanes_run(&s->joint[i], b->count, pick, sequence->watch);
        keep_true(b, ss_lanes_row(&s->joint[i], s->given->joint[i]));
    }
    for (size_t i = 0; i < b->count; i++) {
        ss_role_binding cast = b->stems[b->stem_of[i]];
        cast.lanes[b->role] = b->newcomer[i];
        SS_TRY(ss_tracker_note(&s->tracker, &cast, b->began[b->stem_of[i]], err));
    }
    b->count = b->stem_count = 0;
    return SS_OK;
}

/* Afterwards there is room for at least one cast. */
static ss_status add_stem(ss_sequence *sequence, const ss_role_binding *stem, int64_t began,
                          ss_error *err)
{
    batch *b = sequence->watch->batch;
    if (b->count == BATCH || b->stem_count == BATCH)
        SS_TRY(judge_batch(sequence, err));
    b->stems[b->stem_count] = *stem;
    b->began[b->stem_count++] = began;
    return SS_OK;
}

static ss_status offer(ss_sequence *sequence, const ss_role_binding *cast, int64_t began,
                       ss_error *err)
{
    batch *b = sequence->watch->batch;
    if (sequence->current->given->joint_count == 0)
        return ss_tracker_note(&sequence->current->tracker, cast, began, err);
    SS_TRY(add_stem(sequence, cast, began, err));
    b->stem_of[b->count] = (uint32_t)b->stem_count - 1;
    b->newcomer[b->count++] = cast->lanes[b->role];
    return SS_OK;
}

/* Offers the cast with each who is near one of its members in its last open role. */
static ss_status offer_near(ss_sequence *sequence, const ss_role_binding *cast, uint32_t member,
                            int64_t began, ss_error *err)
{
    const ss_neighbours *near = &sequence->watch->world.near;
    batch *b = sequence->watch->batch;
    const double range = sequence->pattern->near, *fit = sequence->fit[b->role];
    const ss_neighbour_link *links = near->links;
    bool is_plain = fit && range >= near->reach && sequence->pattern->role_count == 2;
    for (size_t i = near->of[member].first, end = near->of[member].end; i < end;) {
        SS_TRY(add_stem(sequence, cast, began, err));
        size_t count = b->count, stop = end - i < BATCH - count ? end : i + BATCH - count;
        uint32_t stem = (uint32_t)b->stem_count - 1;
        if (is_plain) /* the loop in which a crowd's time goes */
            for (; i < stop; i++) {
                b->stem_of[count] = stem;
                b->newcomer[count] = links[i].lane;
                count += fabs(fit[links[i].lane]) > 0;
            }
        for (; i < stop; i++) {
            b->stem_of[count] = stem;
            b->newcomer[count] = links[i].lane;
            count += ss_link_within(near, member, links[i], range * range) &&
                     suits(sequence, b->role, links[i].lane) &&
                     !ss_role_binding_has(cast, SS_MAX_ROLES, links[i].lane);
        }
        b->count = count;
    }
    return SS_OK;
}

static ss_status fill_roles(ss_sequence *sequence, const ss_role_binding *cast, unsigned open,
                            int64_t began, ss_error *err);

/* Tries in the first of several open roles all who are near one member of the cast. */
static ss_status fill_from(ss_sequence *sequence, const ss_role_binding *cast, uint32_t member,
                           unsigned open, int64_t began, ss_error *err)
{
    const ss_neighbours *near = &sequence->watch->world.near;
    double range = sequence->pattern->near;
    size_t role = (size_t)__builtin_ctz(open);
    ss_role_binding wider = *cast;
    for (size_t i = near->of[member].first; i < near->of[member].end; i++) {
        ss_neighbour_link link = near->links[i];
        wider.lanes[role] = link.lane;
        if (suits(sequence, role, link.lane) && ss_link_within(near, member, link, range * range) &&
            !ss_role_binding_has(cast, SS_MAX_ROLES, link.lane))
            SS_TRY(fill_roles(sequence, &wider, open & (open - 1), began, err));
    }
    return SS_OK;
}

static ss_status fill_roles(ss_sequence *sequence, const ss_role_binding *cast, unsigned open,
                            int64_t began, ss_error *err)
{
    if (!open)
        return offer(sequence, cast, began, err);
    for (size_t role = 0; role < sequence->pattern->role_count; role++)
        if (cast->lanes[role] != SS_NOBODY)
            SS_TRY(open & (open - 1)
                       ? fill_from(sequence, cast, cast->lanes[role], open, began, err)
                       : offer_near(sequence, cast, cast->lanes[role], began, err));
    return SS_OK;
}

static inline bool none_true(const double truths[SKIP])
{
    ss_pack values[SKIP / SS_PACK];
    ss_pack_bits any = {0};
    memcpy(values, truths, sizeof values);
    for (size_t i = 0; i < SS_COUNT(values); i++)
        any |= (ss_pack_bits)(ss_pack_abs(values[i]) > ss_pack_of(0));
    return !(any[0] | any[2]);
}

static ss_status try_newcomers(ss_sequence *sequence, ss_error *err)
{
    const ss_clock *clock = &sequence->watch->world.clock;
    unsigned open = sequence->current->fresh_roles;
    size_t role = (size_t)__builtin_ctz(open);
    int64_t began = clock->now - sequence->pattern->steps[0].back;
    const double *fit = sequence->fit[role];
    ss_role_binding cast = {{SS_NOBODY, SS_NOBODY, SS_NOBODY, SS_NOBODY}};
    for (size_t lane = 0, count = clock->lane_count; lane < count; lane++) {
        while (fit && lane + SKIP < count && none_true(fit + lane))
            lane += SKIP;
        if ((fit && !(fabs(fit[lane]) > 0)) || !clock->present[lane])
            continue;
        cast.lanes[role] = (uint32_t)lane;
        SS_TRY(fill_roles(sequence, &cast, open & (open - 1), began, err));
    }
    return SS_OK;
}

static ss_status try_cast(ss_sequence *sequence, const ss_role_binding *cast, unsigned open,
                          int64_t began, ss_error *err)
{
    for (size_t role = 0; role < sequence->pattern->role_count; role++)
        if (cast->lanes[role] != SS_NOBODY && !suits(sequence, role, cast->lanes[role]))
            return SS_OK;
    return fill_roles(sequence, cast, open, began, err);
}

/* Those in the midst of a later step, and those who have done the one before it in time. */
static ss_status try_followers(ss_sequence *sequence, int64_t within, ss_error *err)
{
    const step *s = sequence->current;
    const ss_role_bindings *going = &s->tracker.casts, *waiting = &s[-1].tracker.casts;
    int64_t now = sequence->watch->world.clock.now;
    for (size_t i = 0; i < going->count; i++)
        if (going->items[i].last == now - 1)
            SS_TRY(try_cast(sequence, &going->items[i].cast, 0, going->items[i].run_began, err));
    for (size_t i = 0; i < waiting->count; i++)
        if (now - waiting->items[i].done <= (within > 0 ? within : 1))
            SS_TRY(try_cast(sequence, &waiting->items[i].cast, s->fresh_roles,
                            waiting->items[i].began, err));
    return SS_OK;
}

ss_status ss_sequence_tick(ss_sequence *sequence, ss_error *err)
{
    const ss_pattern *pattern = sequence->pattern;
    for (size_t i = 0; i < pattern->step_count; i++)
        SS_TRY(ss_tracker_sweep(&sequence->steps[i].tracker, err));
    /* Backwards, so that a cast takes one step in a tick. */
    for (size_t i = pattern->step_count; i-- > 0;) {
        sequence->current = &sequence->steps[i];
        for (size_t role = 0; role < SS_MAX_ROLES; role++) {
            uint32_t own = pattern->steps[i].own[role];
            sequence->fit[role] = own ? ss_lanes_row(&sequence->watch->world.agents, own) : NULL;
        }
        unsigned fresh = sequence->current->fresh_roles;
        sequence->watch->batch->role = fresh ? (size_t)(31 - __builtin_clz(fresh)) : 0;
        SS_TRY(i == 0 ? try_newcomers(sequence, err)
                      : try_followers(sequence, pattern->steps[i].within, err));
        SS_TRY(judge_batch(sequence, err));
    }
    return SS_OK;
}
