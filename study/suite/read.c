/* A suite file is a series of category specs with a few more keys. This file handles those keys,
 * and passes the rest of each case to the spec parser with its line numbers unchanged. */
#include "study/suite/suite.h"

#include "core/base/array.h"
#include "core/base/builtin.h"
#include "core/text/expr_eval.h"
#include "core/text/name_list.h"
#include "core/text/number.h"
#include "gen/spec/spec.h"
#include "io/file/text.h"
#include "io/syntax/ini.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MOST_VALUES = 9, VALUE_BYTES = 40 };

/* A section's header, whose `key` is NULL, or a pair. */
typedef struct entry {
    char *key;
    ss_cursor value; /* owns its text */
} entry;

typedef struct suite_reader {
    ss_suite *suite;
    const char *origin;
    ss_error *err;
    entry *entries;
    size_t entry_count, entry_capacity;
    ss_label term_texts[SS_METRIC_COUNT];
    const char *terms[SS_TERM_COUNT];
    ss_suite_agents defaults;
    ss_score_weights case_weights;
} suite_reader;

/* One case being read. */
typedef struct case_reader {
    suite_reader *reader;
    ss_suite_case *test;
    char values[MOST_VALUES][VALUE_BYTES]; /* for $1 to $9 */
    size_t value_count, values_used;       /* the second is the highest N of any $N */
    ss_suite_agents shared;                /* the [scenario] section's */
    ss_suite_agents *agents;               /* of this section; NULL if it has no agents */
    bool has_rules;
    FILE *spec;
    int spec_line;
} case_reader;

#define fail_at(r, at, format, ...)                                                                \
    ss_fail((r)->err, SS_EINPUT, "%s:%d: " format, (r)->origin, (at).line, __VA_ARGS__)

static ss_status add_line(void *context, const char *key, ss_cursor value, ss_error *err)
{
    suite_reader *r = context;
    if (!SS_RESERVE(r->entries, r->entry_capacity, r->entry_count + 1))
        return ss_fail_memory(err);
    value.at = strdup(value.at);
    entry *added = &r->entries[r->entry_count++];
    *added = (entry){key ? strdup(key) : NULL, value};
    return value.at && (added->key || !key) ? SS_OK : ss_fail_memory(err);
}

/* What follows `word` and its blanks at the start of a text, or NULL if it begins otherwise. */
static const char *after(const char *word, const char *text)
{
    size_t length = strlen(word);
    if (!text || strncasecmp(text, word, length) != 0 || !strchr(" \t", text[length]))
        return NULL;
    return text + length + strspn(text + length, " \t");
}

static const char *section_label(const entry *line, const char *kind)
{
    return line->key ? NULL : after(kind, line->value.at);
}

static ss_status read_label(suite_reader *r, const char *text, ss_cursor at, ss_label *label)
{
    size_t length = strspn(text, SS_SPEC_NAME_LETTERS);
    if (length == 0 || length >= sizeof label->text || text[length])
        return fail_at(r, at,
                       "expected a name of 1 to %zu letters, digits, '-' and '_', not '%.80s'",
                       sizeof label->text - 1, text);
    memcpy(label->text, text, length + 1);
    return SS_OK;
}

static ss_status read_weights(suite_reader *r, ss_cursor value, ss_score_weights *weights)
{
    ss_status status = ss_score_weights_parse(value.at, weights, r->err);
    if (status != SS_OK)
        ss_error_prefix(r->err, "%s:%d", r->origin, value.line);
    return status;
}

static ss_status read_heading(suite_reader *r, ss_cursor value, double *heading)
{
    double degrees = 0;
    if (!ss_parse_real(value.at, &degrees) || fabs(degrees) > 360)
        return fail_at(r, value, "a heading is -360 to 360 degrees, not '%.40s'", value.at);
    *heading = degrees * (M_PI / 180);
    return SS_OK;
}

static ss_status read_constraint(suite_reader *r, const char *name, ss_cursor value,
                                 ss_suite_agents *agents)
{
    ss_suite *suite = r->suite;
    ss_label label;
    SS_TRY(read_label(r, name, value, &label));
    size_t slot = 0;
    while (slot < suite->constraint_count &&
           strcasecmp(suite->constraint_names[slot].text, name) != 0)
        slot++;
    if (slot == SS_SUITE_MAX_CONSTRAINTS)
        return fail_at(r, value, "more than %d names of constraints", SS_SUITE_MAX_CONSTRAINTS);
    if (slot == suite->constraint_count)
        suite->constraint_names[suite->constraint_count++] = label;
    if (!SS_RESERVE(suite->conditions, suite->condition_capacity, suite->condition_count + 1))
        return ss_fail_memory(r->err);
    ss_expr *condition = NULL;
    SS_TRY(ss_expr_parse(&value, &condition, r->err));
    agents->conditions[slot] = suite->conditions[suite->condition_count++] = condition;
    SS_TRY(ss_cursor_finish(&value, r->err));
    SS_TRY(ss_expr_bind(condition, r->terms, SS_TERM_COUNT, r->origin, r->err));
    if (!ss_expr_is_condition(condition))
        return fail_at(r, value, "'pass %s' must be true or false, such as 'time < 20'", name);
    return SS_OK;
}

/* The keys that [suite], [scenario] and sections with agents share. */
static ss_status read_agents_key(suite_reader *r, const char *key, ss_cursor value,
                                 ss_suite_agents *agents, bool *taken)
{
    const char *constraint = after("pass", key);
    *taken = true;
    if (constraint)
        return read_constraint(r, constraint, value, agents);
    if (strcasecmp(key, "weights") == 0)
        return read_weights(r, value, &agents->weights);
    if (strcasecmp(key, "heading") == 0)
        return read_heading(r, value, &agents->heading);
    *taken = false;
    return SS_OK;
}

static ss_status read_suite_key(suite_reader *r, const entry *line)
{
    static const char *const keys[] = {"name", "case_weights", "weights", "heading", "pass"};
    bool taken = false;
    size_t key = 0;
    SS_TRY(read_agents_key(r, line->key, line->value, &r->defaults, &taken));
    if (taken)
        return SS_OK;
    SS_TRY(ss_choose(&line->value, "key", line->key, strlen(line->key), keys, SS_COUNT(keys), &key,
                     r->err));
    return key == 0 ? read_label(r, line->value.at, line->value, &r->suite->name)
                    : read_weights(r, line->value, &r->case_weights);
}

static ss_status read_values(case_reader *c, ss_cursor list)
{
    for (const char *rest = list.at; rest && *rest;) {
        size_t length = 0;
        rest += strspn(rest, " \t");
        const char *value = ss_next_item(&rest, SS_BLANKS_KEPT, &length);
        if (c->value_count == MOST_VALUES || length >= VALUE_BYTES)
            return fail_at(c->reader, list, "a case has at most %d values of %d letters",
                           MOST_VALUES, VALUE_BYTES - 1);
        memcpy(c->values[c->value_count++], value, length);
    }
    return SS_OK;
}

/* `filled` has room for the longest that the value can become. */
static ss_status fill_in(case_reader *c, ss_cursor value, char *filled)
{
    for (const char *in = value.at; *in; in++) {
        if (*in != '$' || in[1] < '1' || in[1] > '9') {
            *filled++ = *in;
            continue;
        }
        size_t place = (size_t)(*++in - '1');
        if (place >= c->value_count)
            return fail_at(c->reader, value, "a case of '%s' gives no value for $%c",
                           c->test->scenario.text, *in);
        c->values_used = place < c->values_used ? c->values_used : place + 1;
        filled = stpcpy(filled, c->values[place]);
    }
    *filled = '\0';
    return SS_OK;
}

static FILE *spec_at(case_reader *c, int line)
{
    for (; c->spec_line < line; c->spec_line++)
        fputc('\n', c->spec);
    return c->spec;
}

static ss_status read_pair(case_reader *c, const char *key, ss_cursor value)
{
    bool taken = false, in_scenario = c->agents == &c->shared;
    if (in_scenario && after("case", key))
        return SS_OK;
    if (in_scenario && strcasecmp(key, "group") == 0)
        return read_label(c->reader, value.at, value, &c->test->group);
    if (in_scenario && strcasecmp(key, "case_weights") == 0)
        return read_weights(c->reader, value, &c->test->weights);
    if (c->agents)
        SS_TRY(read_agents_key(c->reader, key, value, c->agents, &taken));
    if (taken)
        return SS_OK;
    static const char *const keys[] = {"summary", "let",     "case",         "group",
                                       "weights", "heading", "case_weights", "pass"};
    size_t known = 0;
    if (in_scenario)
        SS_TRY(ss_choose(&value, "key", key, strcspn(key, " \t"), keys, SS_COUNT(keys), &known,
                         c->reader->err));
    fprintf(spec_at(c, value.line), "%s = %s", key, value.at);
    return SS_OK;
}

static ss_status begin_section(case_reader *c, const entry *header)
{
    ss_suite_case *test = c->test;
    fprintf(spec_at(c, header->value.line), "[%s]", header->value.at);
    c->has_rules |= section_label(header, "rules") != NULL;
    c->agents = NULL;
    if (!section_label(header, "agents") && !section_label(header, "group"))
        return SS_OK;
    if (!SS_RESERVE(test->sections, test->section_capacity, test->section_count + 1))
        return ss_fail_memory(c->reader->err);
    c->agents = &test->sections[test->section_count++];
    *c->agents = c->shared;
    return SS_OK;
}

static ss_status read_entry(case_reader *c, const entry *line)
{
    if (!line->key)
        return begin_section(c, line);
    char *filled = malloc(strlen(line->value.at) * VALUE_BYTES / 2 + 1);
    if (!filled)
        return ss_fail_memory(c->reader->err);
    ss_status status = fill_in(c, line->value, filled);
    ss_cursor value = line->value;
    value.at = filled;
    if (status == SS_OK)
        status = read_pair(c, line->key, value);
    free(filled);
    return status;
}

static ss_status write_spec(case_reader *c, const entry *header, const entry *end,
                            const entry *variation)
{
    SS_TRY(read_label(c->reader, section_label(header, "scenario"), header->value,
                      &c->test->scenario));
    fputs("[category]", c->spec);
    fprintf(spec_at(c, header->value.line), "name = %s", c->test->scenario.text);
    if (variation) {
        ss_label label;
        SS_TRY(read_label(c->reader, after("case", variation->key), variation->value, &label));
        SS_TRY(read_values(c, variation->value));
        fprintf(c->spec, "-%s", label.text);
    }
    for (const entry *line = header + 1; line < end; line++)
        SS_TRY(read_entry(c, line));
    if (variation && c->values_used < c->value_count)
        return fail_at(c->reader, variation->value,
                       "nothing uses $%zu, this case's '%s' (decimals are written with a point)",
                       c->value_count, c->values[c->value_count - 1]);
    if (!c->has_rules)
        fputs("\n[rules]\ninteraction = none\ncollision = no", c->spec);
    return SS_OK;
}

static ss_status count_agents(suite_reader *r, ss_suite_case *test)
{
    ss_suite_agents *agents = test->sections;
    for (size_t i = 0; i < test->layout->section_count; i++) {
        const ss_spec_section *section = &test->layout->sections[i];
        if (!ss_section_has_agents(section))
            continue;
        if (section->least != section->most)
            return fail_at(r, *section, "%s", "in a suite, a count of agents is one number");
        agents++->count = section->least;
        test->agent_count += section->least;
    }
    return SS_OK;
}

static ss_status read_case(suite_reader *r, const entry *header, const entry *end,
                           const entry *variation)
{
    ss_suite *suite = r->suite;
    if (suite->case_count == SS_SUITE_MAX_CASES)
        return fail_at(r, header->value, "more than %d cases", SS_SUITE_MAX_CASES);
    if (!SS_RESERVE(suite->cases, suite->case_capacity, suite->case_count + 1))
        return ss_fail_memory(r->err);
    ss_suite_case *test = &suite->cases[suite->case_count++];
    *test = (ss_suite_case){.group = suite->name, .weights = r->case_weights, .chosen = true};
    char *spec = NULL;
    size_t length = 0;
    case_reader c = {r,
                     test,
                     .shared = r->defaults,
                     .agents = &c.shared,
                     .spec = open_memstream(&spec, &length),
                     .spec_line = 1};
    if (!c.spec)
        return ss_fail_memory(r->err);
    ss_status status = write_spec(&c, header, end, variation);
    if (fclose(c.spec) != 0 && status == SS_OK)
        status = ss_fail_memory(r->err);
    if (status == SS_OK)
        status = ss_category_parse(spec, r->origin, &test->layout, r->err);
    free(spec);
    SS_TRY(status);
    for (const ss_suite_case *other = suite->cases; other < test; other++)
        if (strcasecmp(ss_case_name(other), ss_case_name(test)) == 0)
            return fail_at(r, (variation ? variation : header)->value,
                           "there is already a case '%s'", ss_case_name(test));
    return count_agents(r, test);
}

static ss_status read_scenario(suite_reader *r, const entry *header, const entry *end)
{
    size_t before = r->suite->case_count;
    for (const entry *line = header + 1; line < end && line->key; line++)
        if (after("case", line->key))
            SS_TRY(read_case(r, header, end, line));
    return r->suite->case_count > before ? SS_OK : read_case(r, header, end, NULL);
}

static ss_status read_entries(suite_reader *r)
{
    const entry *line = r->entries;
    if (r->entry_count == 0 || !section_label(line, "suite"))
        return ss_fail(r->err, SS_EINPUT, "%s:%d: a suite starts with the line [suite]", r->origin,
                       r->entry_count ? line->value.line : 1);
    const entry *end = line + r->entry_count;
    for (line++; line < end && line->key; line++)
        SS_TRY(read_suite_key(r, line));
    if (line == end || !section_label(line, "scenario"))
        return fail_at(r, (line - (line == end))->value, "%s",
                       "after the keys of [suite] comes a section [scenario NAME]");
    while (line < end) {
        const entry *header = line++;
        while (line < end && !section_label(line, "scenario"))
            line++;
        SS_TRY(read_scenario(r, header, line));
    }
    return SS_OK;
}

static void name_terms(suite_reader *r)
{
    for (size_t i = 0; i < SS_METRIC_COUNT; i++) {
        snprintf(r->term_texts[i].text, sizeof r->term_texts[i].text, "mean.%s",
                 ss_metric_infos[i].name);
        r->terms[i] = ss_metric_infos[i].name;
        r->terms[SS_TERM_MEANS + i] = r->term_texts[i].text;
    }
    r->terms[SS_TERM_WALK_TIME] = "walk_time";
    r->terms[SS_TERM_LEAST_DISTANCE] = "least_distance";
    r->terms[SS_TERM_DESIRED_SPEED] = "desired_speed";
}

static ss_status load_text(const char *path, const char **origin, char **text, ss_error *err)
{
    *origin = path ? path : "suites/steerbench.ini";
    if (path) {
        ss_text read;
        SS_TRY(ss_text_read(path, SS_SUITE_MAX_BYTES, &read, err));
        *text = strdup(read.bytes);
        ss_text_free(&read);
    }
    for (const ss_builtin *file = ss_builtins; !path && file->path; file++)
        if (strcmp(file->path, *origin) == 0)
            *text = strdup(file->text);
    return *text ? SS_OK : ss_fail_memory(err);
}

ss_status ss_suite_read(const char *path, ss_suite *suite, ss_error *err)
{
    *suite = (ss_suite){.name = {"suite"}};
    suite_reader r = {.suite = suite,
                      .err = err,
                      .defaults = {.weights = SS_AGENT_WEIGHTS, .heading = NAN},
                      .case_weights = SS_CASE_WEIGHTS};
    name_terms(&r);
    SS_TRY(load_text(path, &r.origin, &suite->text, err));
    ss_status status = ss_ini_parse(suite->text, r.origin, add_line, &r, err);
    if (status == SS_OK)
        status = read_entries(&r);
    for (size_t i = 0; i < r.entry_count; i++) {
        free(r.entries[i].key);
        free((char *)r.entries[i].value.at);
    }
    free(r.entries);
    return status;
}
