/* The parts of a step's condition that concern one agent select the candidates for a role. The
 * other parts are evaluated in written order on batches of bindings, each part only for the
 * bindings that passed the earlier ones. */
#include "analyze/behaviour/match/sequence.h"

#include "analyze/behaviour/pack.h"
#include "core/base/array.h"

#include <stdlib.h>
#include <string.h>

enum { BATCH = 512, SKIP = 4 };

/* The bindings to be tested. Each is a partial binding plus a candidate agent for `role`. */
typedef struct ss_binding_batch {
    ss_role_binding partials[BATCH];
    int64_t began[BATCH]; /* of each partial binding */
    uint32_t partial_of[BATCH], candidate[BATCH];
    size_t role; /* the role that the candidates fill */
    size_t count, partial_count;
} batch;

typedef struct step {
    const ss_step *given;
    unsigned new_roles; /* bits: those that no earlier step fills */
    ss_lanes joint[SS_MAX_PARTS];
    ss_tracker tracker;
} step;

struct ss_sequence {
    ss_detect_context *shared;
    const ss_pattern *pattern;
    step *current;
    const double *eligible[SS_MAX_ROLES]; /* the rows of its `own` terms, or NULL */
    step steps[];
};

static ss_status plan_step(ss_detect_context *shared, const ss_step *given, step *s, ss_error *err)
{
    for (size_t role = 0; role < SS_MAX_ROLES; role++)
        shared->wanted[given->own[role]] = true;
    for (size_t i = 0; i < given->joint_count; i++) {
        shared->wanted[given->joint[i]] = true;
        SS_TRY(ss_lanes_plan(&s->joint[i], &shared->rules->program, SS_SCOPE_BINDING,
                             shared->wanted, err));
        shared->wanted[given->joint[i]] = false;
    }
    return SS_OK;
}

ss_status ss_sequence_create(ss_detect_context *shared, const ss_pattern *pattern,
                             ss_sequence **out, ss_error *err)
{
    ss_sequence *sequence = *out = calloc(1, sizeof **out + pattern->step_count * sizeof(step));
    if (!sequence || (!shared->batch && !(shared->batch = calloc(1, sizeof(batch)))))
        return ss_fail_memory(err);
    sequence->shared = shared;
    sequence->pattern = pattern;
    unsigned filled = 0;
    int64_t span = 0; /* how long before its last step the behaviour may have begun */
    for (size_t i = 0; i < pattern->step_count; i++) {
        const ss_step *given = &pattern->steps[i];
        step *s = &sequence->steps[i];
        s->given = given;
        s->new_roles = shared->rules->program.terms[given->condition].roles & ~filled;
        filled |= s->new_roles;
        span += given->back + given->within + given->hold;
        bool is_last = i + 1 == pattern->step_count;
        s->tracker = (ss_tracker){.bindings = {.role_count = pattern->role_count},
                                  .clock = &shared->state.clock,
                                  .hold = given->hold,
                                  .memory = is_last ? span + pattern->pause : given[1].within,
                                  .sink = is_last ? &shared->sink : NULL,
                                  .rule = pattern->rule,
                                  .pause = pattern->pause};
        SS_TRY(plan_step(shared, given, s, err));
    }
    return SS_OK;
}

void ss_sequence_free(ss_sequence *sequence)
{
    for (size_t i = 0; sequence && sequence->pattern && i < sequence->pattern->step_count; i++) {
        step *s = &sequence->steps[i];
        for (size_t part = 0; part < SS_MAX_PARTS; part++)
            ss_lanes_free(&s->joint[part]);
        ss_role_bindings_free(&s->tracker.bindings);
    }
    free(sequence);
}

static inline bool is_eligible(const ss_sequence *sequence, size_t role, uint32_t lane)
{
    return !sequence->eligible[role] || fabs(sequence->eligible[role][lane]) > 0;
}

static inline uint32_t lane_in(const batch *b, size_t place, size_t role)
{
    return role == b->role ? b->candidate[place] : b->partials[b->partial_of[place]].lanes[role];
}

static void pick(void *context, const ss_lanes *lanes, const ss_rule_term *term, double *out)
{
    const ss_detect_context *shared = context;
    const batch *b = shared->batch;
    uint32_t source = term->operands[0];
    size_t role = (size_t)__builtin_ctz(term->roles), count = b->count;
    if (lanes->program->terms[source].scope == SS_SCOPE_PAIR) {
        size_t second = (size_t)__builtin_ctz(term->roles & (term->roles - 1));
        for (size_t i = 0; i < count; i++)
            out[i] = ss_agent_pairs_value(&shared->pairs, source, lane_in(b, i, role),
                                          lane_in(b, i, second));
        return;
    }
    const double *values = ss_lanes_row(&shared->state.agents, source);
    if (role == b->role)
        for (size_t i = 0; i < count; i++)
            out[i] = values[b->candidate[i]];
    else
        for (size_t i = 0; i < count; i++)
            out[i] = values[b->partials[b->partial_of[i]].lanes[role]];
}

/* Here and below, each entry is written first and counted if it passes, which avoids a branch that
 * the processor could not predict. */
static void keep_true(batch *b, const double *truths)
{
    size_t kept = 0;
    for (size_t i = 0, count = b->count; i < count; i++) {
        b->partial_of[kept] = b->partial_of[i];
        b->candidate[kept] = b->candidate[i];
        kept += fabs(truths[i]) > 0;
    }
    b->count = kept;
}

static ss_status evaluate_batch(ss_sequence *sequence, ss_error *err)
{
    step *s = sequence->current;
    batch *b = sequence->shared->batch;
    for (size_t i = 0; i < s->given->joint_count && b->count > 0; i++) {
        SS_TRY(ss_lanes_reserve(&s->joint[i], b->count, err));
        ss_lanes_run(&s->joint[i], b->count, pick, sequence->shared);
        keep_true(b, ss_lanes_row(&s->joint[i], s->given->joint[i]));
    }
    for (size_t i = 0; i < b->count; i++) {
        ss_role_binding binding = b->partials[b->partial_of[i]];
        binding.lanes[b->role] = b->candidate[i];
        SS_TRY(ss_tracker_note(&s->tracker, &binding, b->began[b->partial_of[i]], err));
    }
    b->count = b->partial_count = 0;
    return SS_OK;
}

/* Adds a partial binding, first evaluating the batch if it is full. */
static ss_status add_partial(ss_sequence *sequence, const ss_role_binding *partial, int64_t began,
                             ss_error *err)
{
    batch *b = sequence->shared->batch;
    if (b->count == BATCH || b->partial_count == BATCH)
        SS_TRY(evaluate_batch(sequence, err));
    b->partials[b->partial_count] = *partial;
    b->began[b->partial_count++] = began;
    return SS_OK;
}

static ss_status enqueue(ss_sequence *sequence, const ss_role_binding *binding, int64_t began,
                         ss_error *err)
{
    batch *b = sequence->shared->batch;
    if (sequence->current->given->joint_count == 0)
        return ss_tracker_note(&sequence->current->tracker, binding, began, err);
    SS_TRY(add_partial(sequence, binding, began, err));
    b->partial_of[b->count] = (uint32_t)b->partial_count - 1;
    b->candidate[b->count++] = binding->lanes[b->role];
    return SS_OK;
}

/* Queues the binding once for each neighbour of `member`, who fills the last open role. */
static ss_status enqueue_neighbours(ss_sequence *sequence, const ss_role_binding *binding,
                                    uint32_t member, int64_t began, ss_error *err)
{
    const ss_neighbours *near = &sequence->shared->state.near;
    batch *b = sequence->shared->batch;
    const double range = sequence->pattern->near, *eligible = sequence->eligible[b->role];
    const ss_neighbour_link *links = near->links;
    bool is_plain = eligible && range >= near->reach && sequence->pattern->role_count == 2;
    for (size_t i = near->of[member].first, end = near->of[member].end; i < end;) {
        SS_TRY(add_partial(sequence, binding, began, err));
        size_t count = b->count, stop = end - i < BATCH - count ? end : i + BATCH - count;
        uint32_t partial = (uint32_t)b->partial_count - 1;
        if (is_plain) /* in a crowd, most time is spent in this loop */
            for (; i < stop; i++) {
                b->partial_of[count] = partial;
                b->candidate[count] = links[i].lane;
                count += fabs(eligible[links[i].lane]) > 0;
            }
        for (; i < stop; i++) {
            b->partial_of[count] = partial;
            b->candidate[count] = links[i].lane;
            count += ss_link_within(near, member, links[i], range * range) &&
                     is_eligible(sequence, b->role, links[i].lane) &&
                     !ss_role_binding_has(binding, SS_MAX_ROLES, links[i].lane);
        }
        b->count = count;
    }
    return SS_OK;
}

static ss_status fill_roles(ss_sequence *sequence, const ss_role_binding *binding, unsigned open,
                            int64_t began, ss_error *err);

/* Tries each neighbour of `member` in the first of several open roles. */
static ss_status fill_from(ss_sequence *sequence, const ss_role_binding *binding, uint32_t member,
                           unsigned open, int64_t began, ss_error *err)
{
    const ss_neighbours *near = &sequence->shared->state.near;
    double range = sequence->pattern->near;
    size_t role = (size_t)__builtin_ctz(open);
    ss_role_binding extended = *binding;
    for (size_t i = near->of[member].first; i < near->of[member].end; i++) {
        ss_neighbour_link link = near->links[i];
        extended.lanes[role] = link.lane;
        if (is_eligible(sequence, role, link.lane) &&
            ss_link_within(near, member, link, range * range) &&
            !ss_role_binding_has(binding, SS_MAX_ROLES, link.lane))
            SS_TRY(fill_roles(sequence, &extended, open & (open - 1), began, err));
    }
    return SS_OK;
}

static ss_status fill_roles(ss_sequence *sequence, const ss_role_binding *binding, unsigned open,
                            int64_t began, ss_error *err)
{
    if (!open)
        return enqueue(sequence, binding, began, err);
    for (size_t role = 0; role < sequence->pattern->role_count; role++)
        if (binding->lanes[role] != SS_NOBODY)
            SS_TRY(open & (open - 1)
                       ? fill_from(sequence, binding, binding->lanes[role], open, began, err)
                       : enqueue_neighbours(sequence, binding, binding->lanes[role], began, err));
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

static ss_status try_first_step(ss_sequence *sequence, ss_error *err)
{
    const ss_clock *clock = &sequence->shared->state.clock;
    unsigned open = sequence->current->new_roles;
    size_t role = (size_t)__builtin_ctz(open);
    int64_t began = clock->now - sequence->pattern->steps[0].back;
    const double *eligible = sequence->eligible[role];
    ss_role_binding binding = {{SS_NOBODY, SS_NOBODY, SS_NOBODY, SS_NOBODY}};
    for (size_t lane = 0, count = clock->lane_count; lane < count; lane++) {
        while (eligible && lane + SKIP < count && none_true(eligible + lane))
            lane += SKIP;
        if ((eligible && !(fabs(eligible[lane]) > 0)) || !clock->present[lane])
            continue;
        binding.lanes[role] = (uint32_t)lane;
        SS_TRY(fill_roles(sequence, &binding, open & (open - 1), began, err));
    }
    return SS_OK;
}

static ss_status try_binding(ss_sequence *sequence, const ss_role_binding *binding, unsigned open,
                             int64_t began, ss_error *err)
{
    for (size_t role = 0; role < sequence->pattern->role_count; role++)
        if (binding->lanes[role] != SS_NOBODY && !is_eligible(sequence, role, binding->lanes[role]))
            return SS_OK;
    return fill_roles(sequence, binding, open, began, err);
}

/* Tries the bindings that met this step on the previous tick, and those that completed the step
 * before it at most `within` ticks ago. */
static ss_status try_later_step(ss_sequence *sequence, int64_t within, ss_error *err)
{
    const step *s = sequence->current;
    const ss_role_bindings *active = &s->tracker.bindings, *waiting = &s[-1].tracker.bindings;
    int64_t now = sequence->shared->state.clock.now;
    for (size_t i = 0; i < active->count; i++)
        if (active->items[i].last == now - 1)
            SS_TRY(try_binding(sequence, &active->items[i].binding, 0, active->items[i].run_began,
                               err));
    for (size_t i = 0; i < waiting->count; i++)
        if (now - waiting->items[i].done <= (within > 0 ? within : 1))
            SS_TRY(try_binding(sequence, &waiting->items[i].binding, s->new_roles,
                               waiting->items[i].began, err));
    return SS_OK;
}

ss_status ss_sequence_tick(ss_sequence *sequence, ss_error *err)
{
    const ss_pattern *pattern = sequence->pattern;
    for (size_t i = 0; i < pattern->step_count; i++)
        SS_TRY(ss_tracker_expire(&sequence->steps[i].tracker, err));
    /* Go backwards, so that a binding advances by at most one step in a tick. */
    for (size_t i = pattern->step_count; i-- > 0;) {
        sequence->current = &sequence->steps[i];
        for (size_t role = 0; role < SS_MAX_ROLES; role++) {
            uint32_t own = pattern->steps[i].own[role];
            sequence->eligible[role] =
                own ? ss_lanes_row(&sequence->shared->state.agents, own) : NULL;
        }
        unsigned new_roles = sequence->current->new_roles;
        sequence->shared->batch->role = new_roles ? (size_t)(31 - __builtin_clz(new_roles)) : 0;
        SS_TRY(i == 0 ? try_first_step(sequence, err)
                      : try_later_step(sequence, pattern->steps[i].within, err));
        SS_TRY(evaluate_batch(sequence, err));
    }
    return SS_OK;
}
