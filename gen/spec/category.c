#include "gen/spec/category.h"

#include "core/base/array.h"
#include "core/base/builtin.h"
#include "core/text/suggest.h"
#include "gen/spec/plan_category.h"
#include "gen/spec/spec.h"
#include "io/file/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char *const builtin_names[] = {
    "single-agent",
    "agent-interactions",
    "narrow-passages",
    "narrow-crossings",
    "oncoming-groups",
    "crossing-groups",
    "group-confusion",
    "agent-interactions-obstacle",
    "oncoming-groups-obstacle",
    "crossing-groups-obstacle",
    "group-confusion-obstacle",
    "representative",
    /* The hard categories. */
    "two-way-door",
    "one-lane-passage",
    "passing-place",
    "blind-corner",
    "dead-end",
    "one-lane-crossing",
    "against-the-stream",
    "dense-clutter",
    "mixed-sizes",
    "slow-walker",
};

enum { DEFAULT_COUNT = 12 };

const char *const *ss_category_builtin_names(size_t *count)
{
    *count = DEFAULT_COUNT;
    return builtin_names;
}

const char *const *ss_category_hard_names(size_t *count)
{
    *count = SS_COUNT(builtin_names) - DEFAULT_COUNT;
    return builtin_names + DEFAULT_COUNT;
}

ss_status ss_category_builtin(const char *name, ss_category **out, ss_error *err)
{
    char path[128];
    snprintf(path, sizeof path, "categories/%s.ini", name);
    for (const ss_builtin *file = ss_builtins; file->path; file++)
        if (strcasecmp(file->path, path) == 0)
            return ss_category_parse(file->text, file->path, out, err);
    *out = NULL;
    return ss_fail_unknown(err, SS_EUSAGE, "category", name, builtin_names,
                           SS_COUNT(builtin_names));
}

ss_status ss_category_read(const char *path, ss_category **out, ss_error *err)
{
    ss_text text;
    *out = NULL;
    SS_TRY(ss_text_read(path, SS_SPEC_MAX_BYTES, &text, err));
    ss_status status = ss_category_parse(text.bytes, path, out, err);
    ss_text_free(&text);
    if (status == SS_OK && (status = ss_category_read_plan(*out, err)) != SS_OK) {
        ss_category_free(*out);
        *out = NULL;
    }
    return status;
}

ss_status ss_category_parse(const char *text, const char *origin, ss_category **out, ss_error *err)
{
    *out = NULL;
    if (strlen(text) > SS_SPEC_MAX_BYTES)
        return ss_fail(err, SS_EINPUT, "%s: a spec has at most %d bytes", origin,
                       SS_SPEC_MAX_BYTES);
    ss_category *category = calloc(1, sizeof *category);
    if (!category)
        return ss_fail_memory(err);
    category->text = strdup(text);
    category->origin = strdup(origin);
    ss_status status =
        category->text && category->origin ? ss_spec_parse(category, err) : ss_fail_memory(err);
    if (status == SS_OK)
        *out = category;
    else
        ss_category_free(category);
    return status;
}

void ss_category_free(ss_category *category)
{
    if (!category)
        return;
    for (size_t i = 0; i < category->section_count; i++)
        for (size_t key = 0; key < SS_KEYS; key++)
            ss_setting_free(category->sections[i].settings[key]);
    ss_constraints_truncate(&category->constraints, 0);
    ss_map_release(category->plan);
    ss_walk_grid_free(&category->walk);
    free(category->plan_file);
    free(category->sections);
    free(category->text);
    free(category->origin);
    free(category->name);
    free(category->summary);
    free(category);
}

const char *ss_category_name(const ss_category *category)
{
    return category->name;
}

const char *ss_category_summary(const ss_category *category)
{
    return category->summary ? category->summary : "";
}

const char *ss_category_text(const ss_category *category)
{
    return category->text;
}

void ss_category_agent_range(const ss_category *category, size_t *least, size_t *most)
{
    *least = *most = 0;
    for (size_t i = 0; i < category->section_count; i++)
        if (ss_section_has_agents(&category->sections[i])) {
            *least += category->sections[i].least;
            *most += category->sections[i].most;
        }
}

ss_status ss_category_where(ss_category *category, const char *expression, ss_error *err)
{
    ss_cursor cursor = {expression, "--where", 1, 1};
    ss_status status = ss_constraints_add(&category->constraints, cursor, err);
    return status == SS_EINPUT ? SS_EUSAGE : status;
}
