/* Lists a study's categories and algorithms, checks names, and removes outdated data. */
#include "core/text/suggest.h"
#include "io/file/text.h"
#include "io/study/tree.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Returns the name of the node's group number `place`, counted from 0. If there is none, returns
 * NULL and sets *count to the number of groups. */
static const char *nth_group(const ss_node *node, size_t place, size_t *count)
{
    *count = 0;
    for (size_t i = 0; node && i < node->member_count; i++)
        if (node->members[i]->kind == SS_NODE_GROUP && (*count)++ == place)
            return node->members[i]->name;
    return NULL;
}

size_t ss_study_category_count(ss_study *study)
{
    size_t count = 0;
    nth_group(study->root, SIZE_MAX, &count);
    return count;
}

const char *ss_study_category(ss_study *study, size_t place)
{
    size_t count = 0;
    return nth_group(study->root, place, &count);
}

const char *ss_study_result(ss_study *study, const char *category, size_t place)
{
    size_t count = 0;
    return nth_group(ss_node_find(study, category, "results"), place, &count);
}

size_t ss_study_result_count(ss_study *study, const char *category)
{
    size_t count = 0;
    nth_group(ss_node_find(study, category, "results"), SIZE_MAX, &count);
    return count;
}

static const char *protocol_of(const ss_node *results)
{
    ss_attribute key = ss_node_get(results, "protocol");
    return key.count == 1 && key.texts && ss_node_get(results, "others").count > 0 ? key.texts[0]
                                                                                   : "";
}

bool ss_study_has_results(ss_study *study, const char *category, const char *name)
{
    return ss_study_has(study, category, ss_result_name(name, NULL).text);
}

const char *ss_study_result_protocol(ss_study *study, const char *category, const char *name)
{
    const ss_node *results = ss_node_find(study, category, ss_result_name(name, NULL).text);
    return results ? protocol_of(results) : "";
}

/* As nth_group, among the results that have no protocol. */
static const char *nth_algorithm(const ss_node *results, size_t place, size_t *count)
{
    *count = 0;
    for (size_t i = 0; results && i < results->member_count; i++) {
        const ss_node *member = results->members[i];
        if (member->kind == SS_NODE_GROUP && !*protocol_of(member) && (*count)++ == place)
            return member->name;
    }
    return NULL;
}

size_t ss_study_algorithm_count(ss_study *study, const char *category)
{
    size_t count = 0;
    nth_algorithm(ss_node_find(study, category, "results"), SIZE_MAX, &count);
    return count;
}

const char *ss_study_algorithm(ss_study *study, const char *category, size_t place)
{
    size_t count = 0;
    return nth_algorithm(ss_node_find(study, category, "results"), place, &count);
}

ss_status ss_study_check_category(ss_study *study, const char *category, ss_error *err)
{
    size_t count = ss_study_category_count(study);
    const char **names = calloc(count + 1, sizeof *names);
    if (!names)
        return ss_fail_memory(err);
    bool known = false;
    for (size_t i = 0; i < count; i++) {
        names[i] = ss_study_category(study, i);
        known = known || strcmp(names[i], category) == 0;
    }
    if (!known) {
        ss_error_unknown(err, "category", category, names, count);
        ss_error_prefix(err, "%s", study->path);
    }
    free(names);
    return known ? SS_OK : SS_EUSAGE;
}

size_t ss_study_scenario_count(ss_study *study, const char *category)
{
    const ss_node *index = ss_node_find(study, category, "scenarios/index");
    return index ? index->rows : 0;
}

bool ss_study_has(ss_study *study, const char *category, const char *name)
{
    return ss_node_find(study, category, name) != NULL;
}

const char *ss_study_member(ss_study *study, const char *category, const char *group, size_t place)
{
    const ss_node *node = ss_node_find(study, category, group);
    return node && place < node->member_count ? node->members[place]->name : NULL;
}

bool ss_study_is_extract(ss_study *study, const char *category)
{
    return ss_study_get(study, category, NULL, "extracted_from").count > 0;
}

bool ss_study_is_searched(ss_study *study, const char *category)
{
    return ss_study_get(study, category, NULL, "search_budget").count > 0;
}

bool ss_study_is_screened(ss_study *study, const char *category)
{
    return ss_study_get(study, category, NULL, "kept").count > 0;
}

size_t ss_study_population(ss_study *study, const char *category)
{
    size_t count = ss_study_scenario_count(study, category);
    int64_t whole = ss_study_get_integer(study, category, NULL, "extracted_from", 0);
    return whole > (int64_t)count && whole <= UINT32_MAX ? (size_t)whole : count;
}

ss_name ss_result_name(const char *algorithm, const char *column)
{
    ss_name name;
    snprintf(name.text, sizeof name.text, "results/%s%s%s", algorithm, column ? "/" : "",
             column ? column : "");
    return name;
}

ss_status ss_study_check_name(const char *kind, const char *name, ss_error *err)
{
    size_t length = strlen(name);
    for (size_t i = 0, bytes; i < length; i += bytes)
        if ((bytes = ss_utf8_length(name + i)) == 0 || (unsigned char)name[i] < ' ' ||
            name[i] == '\177')
            return ss_fail(err, SS_EUSAGE, "the %s name must be UTF-8 without control characters",
                           kind);
    if (length == 0 || length >= SS_TEXT_BYTES)
        return ss_fail(err, SS_EUSAGE, "the %s name must have 1 to %d bytes", kind,
                       SS_TEXT_BYTES - 1);
    if (strpbrk(name, "/\\") || strcmp(name, ".") == 0 || strcmp(name, "..") == 0)
        return ss_fail(err, SS_EUSAGE, "the %s name '%s' must not be a path or have a slash", kind,
                       name);
    return SS_OK;
}

ss_status ss_study_add_category(ss_study *study, const char *category, ss_error *err)
{
    SS_TRY(ss_study_check_name("category", category, err));
    if (ss_study_has(study, category, NULL))
        return ss_fail(err, SS_EUSAGE, "the category '%s' is named twice", category);
    pthread_mutex_lock(&study->mutex);
    const ss_node *added = ss_node_make(study->root, category);
    pthread_mutex_unlock(&study->mutex);
    return added ? SS_OK : ss_fail_memory(err);
}

/* The attribute is a list of names or a comma-separated text. Without it, the result is true. */
static bool panel_uses(const ss_node *analysis, const char *algorithm)
{
    ss_attribute panel = ss_node_get(analysis, "panel");
    size_t length = strlen(algorithm);
    for (size_t i = 0; panel.texts && i < panel.count; i++)
        for (const char *at = panel.texts[i]; (at = strstr(at, algorithm)); at++)
            if ((at == panel.texts[i] || at[-1] == ',') && (!at[length] || at[length] == ','))
                return true;
    return !panel.texts;
}

/* Removes the analysis and returns NULL. In an extract, keeps it for its sets and returns it. */
static ss_node *drop_analysis_unless_extract(ss_study *study, ss_node *category)
{
    ss_node *analysis = ss_node_at(category, "analysis");
    if (analysis && ss_node_get(category, "extracted_from").count > 0)
        return analysis;
    ss_node_remove(study, category, "analysis");
    return NULL;
}

static void drop_analysis(ss_study *study, ss_node *category)
{
    ss_node *analysis = drop_analysis_unless_extract(study, category);
    for (size_t i = analysis ? analysis->member_count : 0; i-- > 0;) {
        const char *name = analysis->members[i]->name;
        if (strcmp(name, "failure") != 0 && strcmp(name, "challenge") != 0)
            ss_node_remove(study, analysis, name);
    }
}

static void drop_complexity(ss_study *study, ss_node *category)
{
    ss_node_remove(study, category, "complexity");
    drop_analysis(study, category);
    ss_node *results = ss_node_at(category, "results");
    for (size_t i = 0; results && i < results->member_count; i++)
        ss_node_remove(study, results->members[i], "step_time"); /* it is per cluster */
}

/* An extract keeps its sets, clusters and behaviours, and loses only the panel's quality. */
static void drop_panel_quality(ss_study *study, ss_node *category)
{
    static const int64_t yes = 1;
    ss_node *analysis = drop_analysis_unless_extract(study, category);
    if (!analysis)
        return;
    ss_node_remove(study, analysis, "quality");
    ss_node_set(analysis, (ss_attribute){.key = "panel_replaced", .count = 1, .integers = &yes});
}

/* The empty group is kept so that the order of the algorithms does not change. */
static void drop_results(ss_study *study, ss_node *category, ss_node *results)
{
    if (panel_uses(ss_node_at(category, "analysis"), results->name))
        drop_panel_quality(study, category);
    ss_node *behaviours = ss_node_at(category, "analysis/behaviours");
    if (behaviours)
        ss_node_remove(study, behaviours, results->name);
    while (results->member_count > 0)
        ss_node_remove(study, results, results->members[0]->name);
    while (results->attribute_count > 0)
        free(results->attributes[--results->attribute_count]);
    results->has_changed = true;
}

void ss_study_outdate(ss_study *study, const char *category, const char *name)
{
    pthread_mutex_lock(&study->mutex);
    ss_node *group = ss_node_at(study->root, category), *node = ss_node_at(group, name);
    if (group && strcmp(name, "complexity") == 0)
        drop_complexity(study, group);
    else if (node && strcmp(name, "analysis") == 0)
        drop_analysis(study, group);
    else if (node && node->kind == SS_NODE_GROUP && strncmp(name, "results/", 8) == 0)
        drop_results(study, group, node);
    else if (node)
        ss_node_remove(study, group, name);
    pthread_mutex_unlock(&study->mutex);
}
