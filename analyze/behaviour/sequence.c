/* A step's condition is cut at its `and`s. The parts about one agent decide who is tried for a
 * role at all. The others are worked out in the order written, for batches of casts, each part
 * only for the casts that passed those before it. */
#include "analyze/behaviour/sequence.h"

#include <stdlib.h>
#include <string.h>

enum { BATCH = 512, MOST_PARTS = 16 };

typedef struct ss_batch_of_casts {
    uint32_t lanes[SS_MAX_ROLES][BATCH];
    int64_t began[BATCH];
    size_t count;
} batch;

typedef struct joint_part {
    uint32_t term;
    ss_lanes lanes;
} joint_part;

typedef struct step {
    unsigned fresh_roles; /* bits: those that no earlier step fills */
    bool impossible;
    uint32_t own[SS_MAX_ROLES][MOST_PARTS]; /* terms of agents */
    size_t own_count[SS_MAX_ROLES];
    joint_part joint[MOST_PARTS];
    size_t joint_count;
    ss_tracker tracker;
} step;

struct ss_sequence {
    ss_watch *watch;
    const ss_pattern *pattern;
    step *current;
    step steps[];
};

static ss_status add_part(ss_watch *watch, step *s, uint32_t index, ss_error *err)
{
    const ss_program *program = &watch->rules->program;
    const ss_term *term = &program->terms[index];
    if (term->op == SS_OP_CONSTANT) {
        s->impossible |= !(fabs(term->number) > 0);
        return SS_OK;
    }
    if (term->op == SS_OP_PICK && __builtin_popcount(term->roles) == 1) {
        int role = __builtin_ctz(term->roles);
        s->own[role][s->own_count[role]++] = term->operands[0];
        watch->wanted[term->operands[0]] = true;
        return SS_OK;
    }
    joint_part *part = &s->joint[s->joint_count++];
    part->term = index;
    watch->wanted[index] = true;
    SS_TRY(ss_lanes_plan(&part->lanes, program, SS_SCOPE_CAST, watch->wanted, err));
    watch->wanted[index] = false;
    return SS_OK;
}

static ss_status split_condition(ss_watch *watch, step *s, uint32_t condition, ss_error *err)
{
    uint32_t parts[MOST_PARTS] = {condition};
    for (size_t i = 0, count = 1; i < count;) {
        const ss_term *term = &watch->rules->program.terms[parts[i]];
        if (term->op != SS_OP_AND || count == MOST_PARTS) {
            SS_TRY(add_part(watch, s, parts[i++], err));
            continue;
        }
        memmove(parts + i + 1, parts + i, (count++ - i) * sizeof *parts);
        memcpy(parts + i, term->operands, 2 * sizeof *parts);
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
        SS_TRY(split_condition(watch, s, given->condition, err));
    }
    return SS_OK;
}

void ss_sequence_free(ss_sequence *sequence)
{
    for (size_t i = 0; sequence && sequence->pattern && i < sequence->pattern->step_count; i++) {
        step *s = &sequence->steps[i];
        for (size_t part = 0; part < s->joint_count; part++)
            ss_lanes_free(&s->joint[part].lanes);
        ss_casts_free(&s->tracker.casts);
    }
    free(sequence);
}

static inline bool suits(const ss_sequence *sequence, size_t role, uint32_t lane)
{
    const step *s = sequence->current;
    bool passes = true;
    for (size_t i = 0; i < s->own_count[role]; i++)
        passes &= fabs(ss_lanes_row(&sequence->watch->world.agents, s->own[role][i])[lane]) > 0;
    return passes;
}

static void pick(void *context, const ss_lanes *lanes, const ss_term *term, double *out)
{
    const ss_watch *watch = context;
    const batch *b = watch->batch;
    uint32_t source = term->operands[0];
    const uint32_t *first = b->lanes[__builtin_ctz(term->roles)];
    if (lanes->program->terms[source].scope == SS_SCOPE_AGENT) {
        const double *values = ss_lanes_row(&watch->world.agents, source);
        for (size_t i = 0; i < b->count; i++)
            out[i] = values[first[i]];
        return;
    }
    const uint32_t *second = b->lanes[__builtin_ctz(term->roles & (term->roles - 1))];
    for (size_t i = 0; i < b->count; i++)
        out[i] = ss_pairs_value(&watch->pairs, source, first[i], second[i]);
}

static void keep_true(batch *b, size_t role_count, const double *truths)
{
    uint16_t places[BATCH];
    size_t kept = 0;
    for (size_t i = 0; i < b->count; i++) {
        places[kept] = (uint16_t)i;
        kept += fabs(truths[i]) > 0;
    }
    for (size_t i = 0; i < kept; i++) {
        for (size_t role = 0; role < role_count; role++)
            b->lanes[role][i] = b->lanes[role][places[i]];
        b->began[i] = b->began[places[i]];
    }
    b->count = kept;
}

static ss_status judge_batch(ss_sequence *sequence, ss_error *err)
{
    step *s = sequence->current;
    batch *b = sequence->watch->batch;
    size_t role_count = sequence->pattern->role_count;
    for (size_t i = 0; i < s->joint_count && b->count > 0; i++) {
        joint_part *part = &s->joint[i];
        SS_TRY(ss_lanes_reserve(&part->lanes, b->count, err));
        ss_lanes_run(&part->lanes, b->count, pick, sequence->watch);
        keep_true(b, role_count, ss_lanes_row(&part->lanes, part->term));
    }
    for (size_t i = 0; i < b->count; i++) {
        ss_cast cast = {{0}};
        for (size_t role = 0; role < role_count; role++)
            cast.lanes[role] = b->lanes[role][i];
        SS_TRY(ss_tracker_note(&s->tracker, &cast, b->began[i], err));
    }
    b->count = 0;
    return SS_OK;
}

/* Writes the cast in any case, as a branch on `wanted` could not be predicted. */
static inline ss_status offer(ss_sequence *sequence, const ss_cast *cast, int64_t began,
                              bool wanted, ss_error *err)
{
    batch *b = sequence->watch->batch;
    for (size_t role = 0; role < SS_MAX_ROLES; role++)
        b->lanes[role][b->count] = cast->lanes[role];
    b->began[b->count] = began;
    b->count += wanted;
    return b->count == BATCH ? judge_batch(sequence, err) : SS_OK;
}

static ss_status fill_roles(ss_sequence *sequence, ss_cast cast, unsigned open, int64_t began,
                            ss_error *err);

/* Tries in the first open role all who are near one member of the cast. */
static ss_status fill_from(ss_sequence *sequence, const ss_cast *cast, uint32_t member,
                           unsigned open, int64_t began, ss_error *err)
{
    const ss_neighbours *near = &sequence->watch->world.near;
    double range_squared = sequence->pattern->near * sequence->pattern->near;
    size_t role = (size_t)__builtin_ctz(open);
    unsigned rest = open & (open - 1);
    bool may_repeat = sequence->pattern->role_count > 2;
    ss_cast wider = *cast;
    for (size_t i = near->of[member].first, end = near->of[member].end; i < end; i++) {
        ss_link link = near->links[i];
        bool wanted = ss_link_within(near, member, link, range_squared);
        wanted &= suits(sequence, role, link.lane);
        if (may_repeat && ss_cast_has(cast, SS_MAX_ROLES, link.lane))
            continue;
        wider.lanes[role] = link.lane;
        if (!rest)
            SS_TRY(offer(sequence, &wider, began, wanted, err));
        else if (wanted)
            SS_TRY(fill_roles(sequence, wider, rest, began, err));
    }
    return SS_OK;
}

static ss_status fill_roles(ss_sequence *sequence, ss_cast cast, unsigned open, int64_t began,
                            ss_error *err)
{
    if (!open)
        return offer(sequence, &cast, began, true, err);
    for (size_t role = 0; role < sequence->pattern->role_count; role++)
        if (cast.lanes[role] != SS_NOBODY)
            SS_TRY(fill_from(sequence, &cast, cast.lanes[role], open, began, err));
    return SS_OK;
}

static ss_status try_newcomers(ss_sequence *sequence, ss_error *err)
{
    const ss_clock *clock = &sequence->watch->world.clock;
    unsigned open = sequence->current->fresh_roles;
    size_t role = (size_t)__builtin_ctz(open);
    int64_t began = clock->now - sequence->pattern->steps[0].back;
    ss_cast cast = {{SS_NOBODY, SS_NOBODY, SS_NOBODY, SS_NOBODY}};
    for (uint32_t lane = 0; lane < clock->lane_count; lane++) {
        if (!suits(sequence, role, lane) || !clock->present[lane])
            continue;
        cast.lanes[role] = lane;
        SS_TRY(fill_roles(sequence, cast, open & (open - 1), began, err));
    }
    return SS_OK;
}

static ss_status try_cast(ss_sequence *sequence, ss_cast cast, unsigned open, int64_t began,
                          ss_error *err)
{
    for (size_t role = 0; role < SS_MAX_ROLES; role++)
        if (role >= sequence->pattern->role_count)
            cast.lanes[role] = SS_NOBODY;
        else if (cast.lanes[role] != SS_NOBODY && !suits(sequence, role, cast.lanes[role]))
            return SS_OK;
    return fill_roles(sequence, cast, open, began, err);
}

/* Those in the midst of a later step, and those who have done the one before it in time. */
static ss_status try_followers(ss_sequence *sequence, int64_t within, ss_error *err)
{
    const step *s = sequence->current;
    const ss_casts *going = &s->tracker.casts, *waiting = &s[-1].tracker.casts;
    int64_t now = sequence->watch->world.clock.now;
    for (size_t i = 0; i < going->count; i++)
        if (going->items[i].last == now - 1)
            SS_TRY(try_cast(sequence, going->items[i].cast, 0, going->items[i].run_began, err));
    for (size_t i = 0; i < waiting->count; i++)
        if (now - waiting->items[i].done <= (within > 0 ? within : 1))
            SS_TRY(try_cast(sequence, waiting->items[i].cast, s->fresh_roles,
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
        if (sequence->current->impossible)
            continue;
        SS_TRY(i == 0 ? try_newcomers(sequence, err)
                      : try_followers(sequence, pattern->steps[i].within, err));
        SS_TRY(judge_batch(sequence, err));
    }
    return SS_OK;
}
