#include "analyze/behaviour/language/rules.h"

#include "analyze/behaviour/language/compile.h"
#include "core/base/builtin.h"
#include "core/text/name_list.h"
#include "core/text/suggest.h"
#include "io/file/text.h"

#include <stdlib.h>
#include <string.h>

#define DEFAULT_NEAR 3.0  /* m */
#define DEFAULT_PAUSE 1.0 /* s */
#define SHORTEST_TICK 0.001
#define LONGEST_TICK 1.0

static ss_status parse_built_in(ss_script *script, const char *path, ss_author author,
                                ss_error *err)
{
    const ss_builtin *file = ss_builtins;
    while (strcmp(file->path, path) != 0)
        file++;
    return ss_script_parse(script, file->text, path, author, err);
}

static ss_status parse_all(ss_script *script, const ss_rules_options *options, ss_error *err)
{
    SS_TRY(parse_built_in(script, "rules/metrics.rules", SS_BY_LIBRARY, err));
    SS_TRY(parse_built_in(script, "rules/default.rules", SS_BY_DEFAULTS, err));
    for (size_t i = 0; i < options->file_count; i++) {
        ss_text text;
        SS_TRY(ss_text_read(options->files[i], SS_MAX_RULES_BYTES, &text, err));
        ss_status status = ss_script_parse(script, text.bytes, options->files[i], SS_BY_USER, err);
        ss_text_free(&text);
        SS_TRY(status);
    }
    if (options->settings && ss_script_set(script, options->settings, "--let", err) != SS_OK)
        return SS_EUSAGE;
    return SS_OK;
}

static size_t index_of(const char *const *names, size_t count, const char *name)
{
    size_t place = 0;
    while (place < count && !ss_same_name(names[place], name))
        place++;
    return place;
}

ss_status ss_rules_choose(const ss_rules *rules, const char *names, bool *chosen, ss_error *err)
{
    for (ss_name name; ss_next_name(&names, SS_BLANKS_SEPARATE, &name);) {
        size_t rule = index_of(rules->names, rules->count, name.text);
        if (rule == rules->count)
            return ss_fail_unknown(err, SS_EUSAGE, "rule", name.text, rules->names, rules->count);
        chosen[rule] = true;
    }
    return SS_OK;
}

/* A user's rule replaces the built-in rule of the same name. */
static bool is_active(const ss_script *script, const ss_statement *s)
{
    return s->kind != SS_LET && ss_script_find(script, s->name.text, false)->author == s->author;
}

static ss_status list_rules(ss_rules *rules, ss_error *err)
{
    size_t patterns = 0;
    for (size_t i = 0; i < rules->script.count; i++) {
        const ss_statement *s = &rules->script.items[i];
        if (!is_active(&rules->script, s))
            continue;
        if (++patterns > SS_MAX_RULES)
            return ss_fail_at(&s->place, err, "there may be %d rules and sketches", SS_MAX_RULES);
        if (index_of(rules->names, rules->count, s->name.text) == rules->count) {
            rules->names[rules->count] = s->name.text;
            rules->abouts[rules->count++] = s->about;
        }
    }
    return SS_OK;
}

static ss_status select_rules(ss_rules *rules, const ss_rules_options *options, ss_error *err)
{
    bool wanted[SS_MAX_RULES] = {0}, unwanted[SS_MAX_RULES] = {0}, any_wanted = false;
    for (size_t i = 0; !options->only && i < rules->count; i++) {
        wanted[i] = ss_script_find(&rules->script, rules->names[i], false)->author == SS_BY_USER;
        any_wanted |= wanted[i];
    }
    bool all = !options->only && (options->with_built_in || !any_wanted);
    SS_TRY(ss_rules_choose(rules, options->only ? options->only : "", wanted, err));
    SS_TRY(ss_rules_choose(rules, options->except ? options->except : "", unwanted, err));
    size_t kept = 0;
    for (size_t i = 0; i < rules->count; i++)
        if ((all || wanted[i]) && !unwanted[i]) {
            rules->names[kept] = rules->names[i];
            rules->abouts[kept++] = rules->abouts[i];
        }
    rules->count = kept;
    return kept > 0 ? SS_OK : ss_fail(err, SS_EUSAGE, "no rule is left to detect");
}

static ss_status compile_ticks(ss_compiler *c, const ss_statement *s, const ss_expr *expr,
                               double seconds, int64_t *ticks)
{
    SS_TRY(ss_compile_constant(c, s, expr, 0, SS_LONGEST_WINDOW, &seconds));
    *ticks = (int64_t)floor(seconds / c->tick + 0.5);
    return SS_OK;
}

static void add_part(ss_rule_program *program, uint32_t part, ss_step *step)
{
    const ss_rule_term *term = &program->terms[part];
    if (term->op != SS_OP_PICK || __builtin_popcount(term->roles) > 1) {
        step->joint[step->joint_count++] = part;
        return;
    }
    uint32_t *own = &step->own[__builtin_ctz(term->roles)];
    const ss_quantity both[3] = {{*own, 0}, {term->operands[0], 0}};
    *own = *own ? ss_rule_program_apply(program, SS_OP_AND, both, 0, 0).term : term->operands[0];
}

static void split_condition(ss_rule_program *program, ss_step *step)
{
    uint32_t parts[SS_MAX_PARTS] = {step->condition};
    for (size_t i = 0, count = 1; i < count;) {
        const ss_rule_term *term = &program->terms[parts[i]];
        if (term->op != SS_OP_AND || count == SS_MAX_PARTS) {
            add_part(program, parts[i++], step);
            continue;
        }
        memmove(parts + i + 1, parts + i, (count++ - i) * sizeof *parts);
        memcpy(parts + i, term->operands, 2 * sizeof *parts);
    }
}

static ss_status compile_steps(ss_compiler *c, const ss_statement *s, ss_pattern *pattern)
{
    unsigned roles = 0;
    pattern->role_count = s->parameter_count ? s->parameter_count : 1;
    pattern->step_count = s->step_count;
    for (size_t i = 0; i < s->step_count; i++) {
        const ss_written_step *written = &s->steps[i];
        ss_step *step = &pattern->steps[i];
        ss_quantity condition;
        SS_TRY(ss_compile_condition(c, s, written->condition, &condition));
        step->condition = ss_rule_program_for_binding(c->program, condition);
        split_condition(c->program, step);
        roles |= c->program->terms[step->condition].roles;
        pattern->needs |= c->program->terms[step->condition].needs;
        if (roles == 0)
            return ss_fail_at(&s->place, c->err, "the first condition is about no agent");
        SS_TRY(compile_ticks(c, s, written->hold, 0, &step->hold));
        SS_TRY(compile_ticks(c, s, written->within, 0, &step->within));
        SS_TRY(compile_ticks(c, s, written->back, 0, &step->back));
    }
    for (size_t role = 0; role < s->parameter_count; role++)
        if (!(roles >> role & 1))
            return ss_fail_at(&s->place, c->err, "no condition is about the role '%s'",
                              s->parameters[role].text);
    return SS_OK;
}

static ss_status compile_pattern(ss_compiler *c, const ss_statement *s, ss_pattern *pattern)
{
    *pattern = (ss_pattern){.near = DEFAULT_NEAR, .sketch = s->sketch};
    SS_TRY(ss_compile_constant(c, s, s->near, 0, SS_LONGEST_RANGE, &pattern->near));
    SS_TRY(compile_ticks(c, s, s->pause, DEFAULT_PAUSE, &pattern->pause));
    if (!s->sketch)
        return compile_steps(c, s, pattern);
    pattern->role_count = s->sketch->stroke_count;
    if (!s->body)
        return SS_OK;
    ss_quantity metric;
    SS_TRY(ss_compile_number(c, s, s->body, &metric));
    pattern->curve = metric.term;
    pattern->needs = c->program->terms[metric.term].needs;
    if (c->program->terms[metric.term].scope != SS_SCOPE_AGENT)
        return ss_fail_at(&s->place, c->err, "the curve's metric never changes");
    return SS_OK;
}

/* All of a user's statements are compiled, so that errors in unused ones are reported too. */
static ss_status compile_all(ss_rules *rules, ss_error *err)
{
    ss_compiler c = {.script = &rules->script, .program = &rules->program, .tick = 1, .err = err};
    const ss_statement *tick = ss_script_find(&rules->script, "tick", true);
    ss_rule_program_begin(&rules->program);
    SS_TRY(ss_compile_constant(&c, tick, tick->body, SHORTEST_TICK, LONGEST_TICK, &rules->tick));
    c.tick = rules->tick;
    for (size_t i = 0; i < rules->script.count; i++)
        if (rules->script.items[i].kind == SS_LET && rules->script.items[i].author == SS_BY_USER)
            SS_TRY(ss_compile_check(&c, &rules->script.items[i]));
    for (size_t i = 0; i < rules->script.count; i++) {
        const ss_statement *s = &rules->script.items[i];
        size_t rule = index_of(rules->names, rules->count, s->name.text);
        if (!is_active(&rules->script, s) || (rule == rules->count && s->author != SS_BY_USER))
            continue;
        ss_pattern *pattern = &rules->patterns[rules->pattern_count];
        SS_TRY(compile_pattern(&c, s, pattern));
        if (rules->program.full)
            return ss_fail_at(&s->place, err, "the rules have over %d terms", SS_MAX_TERMS);
        pattern->rule = (uint32_t)rule;
        rules->pattern_count += rule < rules->count;
    }
    return SS_OK;
}

static ss_status load(ss_rules *rules, const ss_rules_options *options, ss_error *err)
{
    SS_TRY(parse_all(&rules->script, options, err));
    SS_TRY(list_rules(rules, err));
    SS_TRY(select_rules(rules, options, err));
    return compile_all(rules, err);
}

ss_status ss_rules_load(const ss_rules_options *options, ss_rules **out, ss_error *err)
{
    *out = calloc(1, sizeof **out);
    ss_status status = *out ? load(*out, options, err) : ss_fail_memory(err);
    if (status != SS_OK) {
        ss_rules_free(*out);
        *out = NULL;
    }
    return status;
}

ss_status ss_rules_default(ss_rules **out, ss_error *err)
{
    return ss_rules_load(&(ss_rules_options){0}, out, err);
}

void ss_rules_free(ss_rules *rules)
{
    if (rules)
        ss_script_free(&rules->script);
    free(rules);
}

size_t ss_rules_count(const ss_rules *rules)
{
    return rules->count;
}

const char *ss_rules_name(const ss_rules *rules, size_t rule)
{
    return rules->names[rule];
}

const char *ss_rules_about(const ss_rules *rules, size_t rule)
{
    return rules->abouts[rule];
}
