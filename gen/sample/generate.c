/* Drawing whole scenarios until one keeps every rule and constraint. */
#include "gen/sample/generate.h"

#include "gen/sample/populate.h"

#include <inttypes.h>

/* In the units of a draft's work: about two seconds, and more for a large scenario. */
#define WORK_LIMIT UINT64_C(150000000)
#define WORK_PER_AGENT 20000
#define WORK_PER_AGENT_AND_OBSTACLE 200

/* Counts are redrawn after this many rejections, since some counts cannot meet a constraint. */
enum { REJECTIONS_PER_COUNT = 50 };

/* A constraint that was never met is reported as the cause only after this many rejections. */
enum { MIN_REJECTIONS = 10 };

static const char *const rule_texts[SS_RULES] = {
    [SS_RULE_OBSTACLE_GAP] = "obstacles keep their gap",
    [SS_RULE_START_CLEAR] = "no start overlaps an obstacle",
    [SS_RULE_STARTS_APART] = "no start overlaps another; is the region large enough?",
    [SS_RULE_GOAL_CLEAR] = "no goal overlaps an obstacle",
    [SS_RULE_GOALS_APART] = "no goal overlaps another; a point or area may be shared",
    [SS_RULE_REACHABLE] = "every goal can be reached",
    [SS_RULE_MEETING] = "agents can walk past the meeting place; is the radius too large?",
    [SS_RULE_INTERACTION] = ("each agent has an interaction; 'interaction = none' under [rules] "
                             "lifts this"),
    [SS_RULE_COLLISION] = ("some pair would collide without steering; 'collision = no' under "
                           "[rules] lifts this"),
};

typedef struct tally {
    uint64_t draws;
    uint64_t by_rule[SS_RULES], by_constraint[SS_MAX_CONSTRAINTS];
    uint64_t ever_met; /* a bit for each constraint */
    int rule_line[SS_RULES];
} tally;

typedef struct sampler {
    ss_draft draft;
    uint32_t counts[SS_SPEC_MAX_SECTIONS];
    double facts[SS_FACTS]; /* those that follow from the counts */
    uint64_t work_limit;
    tally of_counts, of_scenarios;
} sampler;

static void note_rule(tally *t, ss_rule broken, int line)
{
    t->by_rule[broken]++;
    t->rule_line[broken] = line;
}

static void note_verdict(tally *t, ss_verdict verdict)
{
    t->ever_met |= verdict.met;
    for (uint64_t broken = verdict.broken; broken; broken &= broken - 1)
        t->by_constraint[__builtin_ctzll(broken)]++;
}

/* Returns the index with the most rejections, or `count` if none has any. Skips those in the bit
 * set `excluded`. */
static size_t most_rejecting(const uint64_t *rejections, size_t count, uint64_t excluded)
{
    size_t worst = count;
    for (size_t i = 0; i < count; i++)
        if (!(excluded >> i & 1) && rejections[i] > (worst < count ? rejections[worst] : 0))
            worst = i;
    return worst;
}

/* A constraint that no draw ever met is the cause, even if an earlier check rejected more. */
static ss_status fail_unmet(const sampler *s, int64_t index, ss_error *err)
{
    const ss_category *category = s->draft.drawer.category;
    const tally *t = s->of_scenarios.draws ? &s->of_scenarios : &s->of_counts;
    size_t count = category->constraints.count, rule = SS_RULES;
    size_t constraint = most_rejecting(t->by_constraint, count, t->ever_met);
    if (constraint == count || t->by_constraint[constraint] < MIN_REJECTIONS) {
        constraint = most_rejecting(t->by_constraint, count, 0);
        rule = most_rejecting(t->by_rule, SS_RULES, 0);
    }
    if (rule < SS_RULES && (constraint == count || t->by_rule[rule] > t->by_constraint[constraint]))
        ss_error_set(err, "%" PRIu64 " broke the rule at %s:%d that %s", t->by_rule[rule],
                     category->origin, t->rule_line[rule], rule_texts[rule]);
    else
        ss_error_set(err, "%" PRIu64 " broke the constraint '%.500s'", t->by_constraint[constraint],
                     category->constraints.items[constraint].text);
    ss_error_prefix(err, "cannot make %s/%" PRId64 " in %" PRIu64 " draw%s", category->name, index,
                    t->draws, t->draws == 1 ? "" : "s");
    return SS_EINPUT;
}

/* Draws each section's count. Returns false if no scenario with these counts can be accepted. */
static bool draw_counts(sampler *s)
{
    const ss_category *category = s->draft.drawer.category;
    double agents = 0, groups = 0, obstacles = 0;
    for (size_t i = 0; i < category->section_count; i++) {
        const ss_spec_section *section = &category->sections[i];
        uint32_t count = section->least, choices = section->most - section->least + 1;
        ss_recorder_select(s->draft.drawer.recorder, section, SS_FOR_COUNT, 0);
        if (choices > 1)
            count += (uint32_t)gsl_rng_uniform_int(s->draft.drawer.rng, choices);
        s->counts[i] = count;
        if (ss_section_has_agents(section)) {
            agents += count;
            groups += section->kind == SS_SECTION_GROUP ? count > 0 : count;
        }
        if (section->kind == SS_SECTION_CELLS)
            obstacles = NAN; /* known only once the cells are drawn */
        if (section->settings[SS_KEY_OUTLINE] || category->plan)
            obstacles = NAN;
        for (const ss_setting *shape = section->settings[SS_KEY_SHAPE]; shape;
             shape = shape->next) {
            obstacles += shape->form == SS_FORM_WALL ? NAN : (double)count;
            s->draft.work++;
        }
    }
    ss_facts_forget(s->facts);
    s->facts[SS_FACT_AGENTS] = agents;
    s->facts[SS_FACT_GROUPS] = groups;
    s->facts[SS_FACT_OBSTACLES] = obstacles;
    ss_verdict verdict = ss_constraints_test(&category->constraints, s->facts);
    s->of_counts.draws++;
    note_verdict(&s->of_counts, verdict);
    s->draft.work += 50 + 2 * category->section_count + 20 * category->constraints.count;
    /* Counts that start at 0 can leave a group with no other to meet. */
    bool lone_group = groups == 1 && agents > 1 && category->partner == SS_PARTNER_OTHER_GROUP;
    if (lone_group)
        note_rule(&s->of_counts, SS_RULE_INTERACTION, category->sections->line);
    return !verdict.broken && !lone_group;
}

static void raise_work_limit(sampler *s)
{
    const ss_scenario *scenario = s->draft.scenario;
    uint64_t each = WORK_PER_AGENT + WORK_PER_AGENT_AND_OBSTACLE * scenario->map->obstacle_count;
    uint64_t limit = WORK_LIMIT + each * scenario->agent_count;
    if (limit > s->work_limit)
        s->work_limit = limit;
}

/* Draws one scenario. It is good if it breaks neither a rule nor a constraint. */
static ss_status attempt(sampler *s, ss_verdict *verdict)
{
    ss_draft *draft = &s->draft;
    const ss_constraints *constraints = &draft->drawer.category->constraints;
    SS_TRY(ss_draft_begin(draft, s->counts));
    if (draft->broken)
        return SS_OK;
    s->facts[SS_FACT_OBSTACLES] = (double)draft->scenario->map->obstacle_count;
    *verdict = ss_constraints_test(constraints, s->facts);
    if (verdict->broken)
        return SS_OK;
    SS_TRY(ss_draft_add_agents(draft, s->counts));
    raise_work_limit(s);
    SS_TRY(ss_draft_populate(draft, s->work_limit));
    if (draft->broken || constraints->count == 0)
        return SS_OK;
    double facts[SS_FACTS];
    SS_TRY(ss_constraints_judge(constraints, draft->scenario, facts, verdict, draft->drawer.err));
    const double *features = facts + SS_FACT_FEATURES;
    if (!isnan(features[SS_F_I]))
        draft->work +=
            (uint64_t)(200 * facts[SS_FACT_AGENTS] + 20 * features[SS_F_I] + features[SS_F_CI] / 8);
    return SS_OK;
}

static ss_status sample(sampler *s, int64_t index)
{
    const ss_draft *draft = &s->draft;
    int rejections_left = 0;
    while (draft->work <= s->work_limit) {
        if (rejections_left == 0) {
            if (!draw_counts(s))
                continue;
            rejections_left = REJECTIONS_PER_COUNT;
        }
        ss_verdict verdict = {0};
        SS_TRY(attempt(s, &verdict));
        if (!draft->broken && !verdict.broken)
            return SS_OK;
        s->of_scenarios.draws++;
        note_verdict(&s->of_scenarios, verdict);
        rejections_left -= verdict.broken != 0;
        if (draft->broken)
            note_rule(&s->of_scenarios, draft->broken, draft->broken_line);
        /* A large crowd's extra work limit is for paths and interactions. If its agents do not fit,
         * more draws will not help. */
        if (draft->work > WORK_LIMIT &&
            (draft->broken == SS_RULE_STARTS_APART || draft->broken == SS_RULE_GOALS_APART))
            break;
    }
    return fail_unmet(s, index, draft->drawer.err);
}

/* Clears the draft. Returns its scenario if `keep` is set, and otherwise NULL. */
static ss_scenario *finish(ss_draft *draft, bool keep)
{
    ss_scenario *kept = keep ? draft->scenario : NULL;
    if (keep)
        draft->scenario = NULL;
    ss_draft_clear(draft);
    return kept;
}

static ss_status generate(ss_drawer drawer, int64_t index, ss_scenario **out)
{
    sampler s = {.draft.drawer = drawer, .work_limit = WORK_LIMIT};
    ss_status status = sample(&s, index);
    *out = finish(&s.draft, status == SS_OK);
    if (*out)
        (*out)->index = index;
    return status;
}

static ss_status generate_once(ss_drawer drawer, ss_scenario **out)
{
    sampler s = {.draft.drawer = drawer, .work_limit = WORK_LIMIT};
    if (!draw_counts(&s))
        return SS_OK;
    ss_verdict verdict = {0};
    ss_status status = attempt(&s, &verdict);
    *out = finish(&s.draft, status == SS_OK && !s.draft.broken && !verdict.broken);
    return status;
}

ss_status ss_category_generate(const ss_category *category, uint64_t seed, int64_t index,
                               ss_scenario **out, ss_error *err)
{
    ss_pcg pcg = ss_pcg_for_item(seed, category->name, (uint64_t)index);
    gsl_rng rng = ss_pcg_rng(&pcg);
    return generate((ss_drawer){.category = category, .rng = &rng, .err = err}, index, out);
}

size_t ss_category_first_agent_count(const ss_category *category, uint64_t seed, int64_t index)
{
    enum { MOST_DRAWS = 1000 };
    ss_pcg pcg = ss_pcg_for_item(seed, category->name, (uint64_t)index);
    gsl_rng rng = ss_pcg_rng(&pcg);
    sampler s = {.draft.drawer = {.category = category, .rng = &rng}};
    for (int draws = 0; draws < MOST_DRAWS; draws++)
        if (draw_counts(&s))
            return (size_t)s.facts[SS_FACT_AGENTS];
    return 0;
}

ss_status ss_category_record(const ss_category *category, uint64_t seed, int64_t index,
                             ss_scenario **out, ss_random_log *log, ss_error *err)
{
    ss_pcg pcg = ss_pcg_for_item(seed, category->name, (uint64_t)index);
    ss_recorder recorder = {.category = category, .pcg = &pcg};
    gsl_rng rng;
    *out = NULL;
    ss_status status = ss_recorder_begin(&recorder, &rng, err);
    if (status == SS_OK)
        status = generate((ss_drawer){category, &rng, &recorder, .err = err}, index, out);
    return ss_recorder_end(&recorder, status, log, err);
}

ss_status ss_category_replay(const ss_category *category, const ss_random_log *draws, ss_pcg *pcg,
                             ss_scenario **out, ss_random_log *log, ss_error *err)
{
    ss_recorder recorder = {.category = category, .replay = draws, .pcg = pcg};
    gsl_rng rng;
    *out = NULL;
    ss_status status = ss_recorder_begin(&recorder, &rng, err);
    if (status == SS_OK)
        status = generate_once((ss_drawer){category, &rng, &recorder, .err = err}, out);
    return ss_recorder_end(&recorder, status, *out ? log : NULL, err);
}
