#include "gen/spec/spec.h"

#include "core/base/array.h"
#include "core/text/expr_eval.h"
#include "io/syntax/ini.h"

#include <stdlib.h>
#include <string.h>

#define BIT(n) (1U << (n))

enum {
    IN_CATEGORY = BIT(SS_SECTION_CATEGORY),
    IN_AGENTS = BIT(SS_SECTION_GROUP) | BIT(SS_SECTION_AGENTS),
    IN_OBSTACLE = BIT(SS_SECTION_OBSTACLE),
    IN_CELLS = BIT(SS_SECTION_CELLS),
    IN_RULES = BIT(SS_SECTION_RULES),
};

enum {
    NUMBER = BIT(SS_FORM_NUMBER),
    REGION = BIT(SS_FORM_POINT) | BIT(SS_FORM_BOX) | BIT(SS_FORM_CIRCLE) | BIT(SS_FORM_RING) |
             BIT(SS_FORM_OUTLINE),
    GOAL = REGION | BIT(SS_FORM_AREA) | BIT(SS_FORM_OFFSET) | BIT(SS_FORM_OPPOSITE) |
           BIT(SS_FORM_AROUND) | BIT(SS_FORM_BEYOND),
    SHAPE = BIT(SS_FORM_BOX) | BIT(SS_FORM_BLOCK) | BIT(SS_FORM_CIRCLE) | BIT(SS_FORM_POLYGON) |
            BIT(SS_FORM_WALL),
};

enum { NEEDED = 1, REPEATS = 2 };
enum { LONGEST_NAME = 64, MAX_REPEATS = 10000 };

typedef struct spec_reader {
    struct ss_category *category;
    ss_spec_section *section; /* NULL before the first */
    char names[SS_SPEC_MAX_VARIABLES][LONGEST_NAME + 1];
    const char *variables[SS_SPEC_MAX_VARIABLES]; /* the category's, then this section's */
    size_t variable_count, shared_variable_count;
    ss_error *err;
} spec_reader;

static const char *const section_names[SS_SECTION_KINDS] = {"category", "group", "agents",
                                                            "obstacle", "cells", "rules"};

static const struct {
    const char *name;
    unsigned sections, forms, flags; /* with no forms, the value is a text */
} keys[SS_KEYS] = {
    [SS_KEY_NAME] = {"name", IN_CATEGORY, 0, NEEDED},
    [SS_KEY_SUMMARY] = {"summary", IN_CATEGORY, 0, 0},
    [SS_KEY_LET] = {"let", IN_CATEGORY | IN_OBSTACLE, NUMBER, REPEATS},
    [SS_KEY_MAP] = {"map", IN_CATEGORY, 0, 0},
    [SS_KEY_SCALE] = {"scale", IN_CATEGORY, NUMBER, 0},
    [SS_KEY_OUTLINE] = {"area", IN_CATEGORY, BIT(SS_FORM_BOX) | BIT(SS_FORM_POLYGON), 0},
    [SS_KEY_COUNT] = {"count", IN_AGENTS | IN_OBSTACLE, NUMBER, 0},
    [SS_KEY_START] = {"start", IN_AGENTS, REGION | BIT(SS_FORM_AROUND), NEEDED},
    [SS_KEY_GOAL] = {"goal", IN_AGENTS, GOAL, NEEDED | REPEATS},
    [SS_KEY_RADIUS] = {"radius", IN_AGENTS, NUMBER, 0},
    [SS_KEY_SPEED] = {"speed", IN_AGENTS, NUMBER, 0},
    [SS_KEY_TURN] = {"turn", IN_AGENTS, BIT(SS_FORM_LIST), 0},
    [SS_KEY_SHAPE] = {"shape", IN_OBSTACLE, SHAPE, NEEDED | REPEATS},
    [SS_KEY_AT] = {"at", IN_OBSTACLE, REGION, 0},
    [SS_KEY_GAP] = {"gap", IN_OBSTACLE | IN_CELLS, NUMBER, 0},
    [SS_KEY_AREA] = {"area", IN_CELLS, BIT(SS_FORM_BOX), NEEDED},
    [SS_KEY_SIZE] = {"size", IN_CELLS, NUMBER, NEEDED},
    [SS_KEY_FILL] = {"fill", IN_CELLS, NUMBER, NEEDED},
    [SS_KEY_SPARE] = {"spare", IN_CELLS, BIT(SS_FORM_CIRCLE), REPEATS},
    [SS_KEY_INTERACTION] = {"interaction", IN_RULES, 0, 0},
    [SS_KEY_COLLISION] = {"collision", IN_RULES, 0, 0},
    [SS_KEY_SPACING] = {"spacing", IN_RULES, NUMBER, 0},
    [SS_KEY_REQUIRE] = {"require", IN_RULES, 0, REPEATS},
};

#define fail_line(r, line, format, ...)                                                            \
    ss_fail((r)->err, SS_EINPUT, "%s:%d: " format, (r)->category->origin, line, __VA_ARGS__)

static ss_status finish_section(spec_reader *r)
{
    const ss_spec_section *section = r->section;
    if (!section)
        return SS_OK;
    for (size_t key = 0; key < SS_KEYS; key++)
        if (keys[key].flags & NEEDED && keys[key].sections & BIT(section->kind) &&
            !(section->given & BIT(key)))
            return fail_line(r, section->line, "[%s] needs the key '%s'",
                             section_names[section->kind], keys[key].name);
    if (section->kind == SS_SECTION_CATEGORY)
        r->shared_variable_count = r->variable_count;
    r->variable_count = r->shared_variable_count;
    return SS_OK;
}

/* The header's first word is the kind; the rest is a label for the reader. */
static ss_status begin_section(spec_reader *r, ss_cursor header)
{
    struct ss_category *category = r->category;
    size_t kind = 0;
    SS_TRY(finish_section(r));
    SS_TRY(ss_choose(&header, "section", header.at, strcspn(header.at, " \t"), section_names,
                     SS_SECTION_KINDS, &kind, r->err));
    if ((kind == SS_SECTION_CATEGORY) != (category->section_count == 0))
        return fail_line(r, header.line, "%s", "a spec has one [category] section, at its top");
    for (size_t i = 0; kind == SS_SECTION_RULES && i < category->section_count; i++)
        if (category->sections[i].kind == SS_SECTION_RULES)
            return fail_line(r, header.line, "[rules] is already on line %d",
                             category->sections[i].line);
    if (category->section_count == SS_SPEC_MAX_SECTIONS)
        return fail_line(r, header.line, "more than %d sections", SS_SPEC_MAX_SECTIONS);
    if (!SS_RESERVE(category->sections, category->section_capacity, category->section_count + 1))
        return ss_fail_memory(r->err);
    r->section = &category->sections[category->section_count++];
    *r->section = (ss_spec_section){(ss_section_kind)kind, header.line, .least = 1, .most = 1};
    return SS_OK;
}

static ss_status copy_text(spec_reader *r, ss_cursor value, char **copy)
{
    for (const char *c = value.at; *c; c++)
        if ((unsigned char)*c < ' ' && *c != '\t')
            return fail_line(r, value.line, "%s", "the text holds a control character");
    *copy = strdup(value.at);
    return *copy ? SS_OK : ss_fail_memory(r->err);
}

static ss_status read_name(spec_reader *r, ss_cursor value)
{
    size_t length = strspn(value.at, SS_SPEC_NAME_LETTERS);
    if (length == 0 || length > LONGEST_NAME || value.at[length] || strchr("-_", value.at[0]))
        return fail_line(r, value.line,
                         "'%.80s' cannot name a category: use 1 to %d letters, digits, '-' and "
                         "'_', starting with a letter or digit",
                         value.at, LONGEST_NAME);
    return copy_text(r, value, &r->category->name);
}

static ss_status read_text(spec_reader *r, ss_key key, ss_cursor value)
{
    static const char *const partners[] = {"other-group", "reference", "none"};
    static const char *const answers[] = {"no", "yes", "false", "true"};
    size_t choice = 0, length = strlen(value.at);
    switch (key) {
    case SS_KEY_NAME:
        return read_name(r, value);
    case SS_KEY_SUMMARY:
        return copy_text(r, value, &r->category->summary);
    case SS_KEY_MAP:
        r->category->plan_line = value.line;
        return copy_text(r, value, &r->category->plan_file);
    case SS_KEY_INTERACTION:
        SS_TRY(ss_choose(&value, "interaction", value.at, length, partners, SS_COUNT(partners),
                         &choice, r->err));
        r->category->partner = (ss_partner)choice;
        return SS_OK;
    case SS_KEY_COLLISION:
        SS_TRY(ss_choose(&value, "answer", value.at, length, answers, SS_COUNT(answers), &choice,
                         r->err));
        r->category->needs_collision = choice % 2 == 1;
        return SS_OK;
    default:
        return ss_constraints_add(&r->category->constraints, value, r->err);
    }
}

static ss_status read_count(spec_reader *r, const ss_setting *setting, const char *text)
{
    const ss_spec_range *range = setting->ranges;
    double least = ss_expr_value(range->low, NULL);
    double most = range->high ? ss_expr_value(range->high, NULL) : least;
    int limit = ss_section_has_agents(r->section) ? SS_SPEC_MAX_AGENTS : SS_SPEC_MAX_OBSTACLES;
    if (!(least >= 0 && least <= most && most <= limit) || least != floor(least) ||
        most != floor(most))
        return fail_line(r, setting->line,
                         "a count is a whole number from 0 to %d, or a rising range such as "
                         "'2 to 5'; found '%.40s'",
                         limit, text);
    r->section->least = (uint32_t)least;
    r->section->most = (uint32_t)most;
    return SS_OK;
}

static ss_status read_spacing(spec_reader *r, const ss_setting *setting)
{
    double spacing = ss_expr_value(setting->ranges->low, NULL);
    if (setting->ranges->high || !(spacing >= 0 && spacing <= 1000))
        return fail_line(r, setting->line, "%s", "spacing is one number, from 0 to 1000 m");
    r->category->spacing = spacing;
    return SS_OK;
}

static ss_status read_scale(spec_reader *r, const ss_setting *setting)
{
    r->category->scale = ss_expr_value(setting->ranges->low, NULL);
    if (setting->ranges->high || !(r->category->scale > 0))
        return fail_line(r, setting->line, "%s", "scale is one number above 0, in metres a pixel");
    return SS_OK;
}

static ss_status declare_variable(spec_reader *r, const char *text, ss_setting *setting)
{
    ss_cursor cursor = {.at = text};
    const char *name = NULL;
    size_t length = ss_cursor_name(&cursor, &name);
    if (length == 0 || length > LONGEST_NAME || *cursor.at)
        return fail_line(r, setting->line, "%s",
                         "expected 'let NAME = value', with letters, digits and '_' in the name");
    if (r->variable_count == SS_SPEC_MAX_VARIABLES)
        return fail_line(r, setting->line, "more than %d variables", SS_SPEC_MAX_VARIABLES);
    setting->variable = r->variable_count++;
    r->variables[setting->variable] = memcpy(r->names[setting->variable], name, length + 1);
    return SS_OK;
}

static ss_status read_setting(spec_reader *r, ss_key key, const char *after_key, ss_cursor value)
{
    ss_setting **last = &r->section->settings[key];
    int earlier = 0;
    for (; *last; last = &(*last)->next)
        earlier++;
    int most = key == SS_KEY_GOAL ? SS_SPEC_MAX_GOALS : MAX_REPEATS;
    if (earlier == most)
        return fail_line(r, value.line, "more than %d '%s' lines in a section", most,
                         keys[key].name);
    ss_setting *setting = *last = calloc(1, sizeof *setting);
    if (!setting)
        return ss_fail_memory(r->err);
    /* These are fixed before any variable is drawn. */
    bool fixed = key == SS_KEY_COUNT || key == SS_KEY_SPACING || key == SS_KEY_SCALE;
    SS_TRY(ss_setting_parse(value, keys[key].forms, r->variables, fixed ? 0 : r->variable_count,
                            setting, r->err));
    if (ss_form_meets(setting->form) && !r->category->plan_file)
        return fail_line(
            r, value.line, "%s",
            "around() and beyond() need a floor plan: put 'map = FILE' under [category]");
    r->category->meets |= ss_form_meets(setting->form);
    if (key == SS_KEY_SCALE)
        return read_scale(r, setting);
    if (fixed)
        return key == SS_KEY_COUNT ? read_count(r, setting, value.at) : read_spacing(r, setting);
    return key == SS_KEY_LET ? declare_variable(r, after_key, setting) : SS_OK;
}

static ss_status read_pair(spec_reader *r, const char *typed, ss_cursor value)
{
    if (!r->section)
        return fail_line(r, value.line, "%s", "a spec starts with the line [category]");
    const char *names[SS_KEYS];
    for (size_t key = 0; key < SS_KEYS; key++)
        names[key] = keys[key].sections & BIT(r->section->kind) ? keys[key].name : NULL;
    ss_cursor words = {.at = typed};
    size_t length = ss_cursor_accept(&words, "let") ? strlen("let") : strlen(typed), key = 0;
    SS_TRY(ss_choose(&value, "key", typed, length, names, SS_KEYS, &key, r->err));
    if (r->section->given & BIT(key) && !(keys[key].flags & REPEATS))
        return fail_line(r, value.line, "'%s' is given twice in this section", keys[key].name);
    r->section->given |= BIT(key);
    return keys[key].forms ? read_setting(r, (ss_key)key, typed + length, value)
                           : read_text(r, (ss_key)key, value);
}

static ss_status read_line(void *context, const char *key, ss_cursor value, ss_error *err)
{
    (void)err;
    return key ? read_pair(context, key, value) : begin_section(context, value);
}

static ss_status check_totals(spec_reader *r)
{
    const struct ss_category *category = r->category;
    size_t least = 0, most = 0, groups = 0;
    int line = 1;
    for (size_t i = 0; i < category->section_count; i++) {
        const ss_spec_section *section = &category->sections[i];
        if (!ss_section_has_agents(section))
            continue;
        least += section->least;
        most += section->most;
        groups += section->kind == SS_SECTION_GROUP ? section->most > 0 : section->most;
        line = section->line;
    }
    if (least == 0)
        return fail_line(r, line, "%s",
                         "a spec needs a [group] or [agents] section whose count is at least 1");
    if (most > SS_SPEC_MAX_AGENTS)
        return fail_line(r, line, "more than %d agents in all", SS_SPEC_MAX_AGENTS);
    if (most > 1 && groups == 1 && category->partner == SS_PARTNER_OTHER_GROUP)
        return fail_line(r, line, "%s",
                         "the only group has no other group to interact with; make it [agents], "
                         "or put 'interaction = none' under [rules]");
    return SS_OK;
}

ss_status ss_spec_parse(struct ss_category *category, ss_error *err)
{
    spec_reader r = {.category = category, .err = err};
    category->needs_collision = true;
    category->spacing = 0.1;
    SS_TRY(ss_ini_parse(category->text, category->origin, read_line, &r, err));
    SS_TRY(finish_section(&r));
    return check_totals(&r);
}
