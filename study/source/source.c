#include "study/source/source.h"

#include "analyze/sets/sets.h"
#include "core/base/array.h"
#include "core/base/limits.h"
#include "core/text/number.h"
#include "io/scenario/file.h"
#include "io/scenario/maps/floor_plan.h"
#include "io/study/rows/scenarios.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Selected rows of one category: those in `rows`, or else `count` from `first`. */
typedef struct part {
    const char *category;
    size_t *rows;
    size_t first, count;
} part;

struct ss_source {
    char *path;
    ss_study *study;
    ss_scenario_list scenarios; /* all of a scenario file, or a study's current block */
    part *parts;
    size_t part_count, part_capacity;
    size_t current, rows_read; /* the part being read, and the position in it */
    size_t rows[SS_BLOCK_SCENARIOS];
};

static void clear_selection(ss_source *source)
{
    while (source->part_count > 0)
        free(source->parts[--source->part_count].rows);
    source->current = source->rows_read = 0;
}

void ss_source_close(ss_source *source)
{
    if (!source)
        return;
    clear_selection(source);
    ss_scenario_list_free(&source->scenarios);
    ss_study_close(source->study, SS_OK, NULL);
    free(source->parts);
    free(source->path);
    free(source);
}

ss_status ss_source_open(const char *path, const ss_observer *observer, ss_source **out,
                         ss_error *err)
{
    return ss_source_open_rows(path, 0, observer, out, err);
}

ss_status ss_source_open_rows(const char *path, size_t agents, const ss_observer *observer,
                              ss_source **out, ss_error *err)
{
    if (agents > SS_MAX_AGENTS)
        return ss_fail(err, SS_EUSAGE, "a scenario has at most %d agents", SS_MAX_AGENTS);
    ss_source *source = calloc(1, sizeof *source);
    ss_status status = SS_OK;
    if (!source || !(source->path = strdup(path)))
        status = ss_fail_memory(err);
    else if (ss_is_hdf5_file(path))
        status = ss_study_open(path, &source->study, err);
    else
        status = ss_scenario_file_read_rows(path, agents, observer, &source->scenarios, err);
    ss_explain_if_floor_plan(status, path, err);
    if (status == SS_OK)
        status = ss_source_select(source, NULL, err);
    if (status != SS_OK)
        ss_source_close(source);
    *out = status == SS_OK ? source : NULL;
    return status;
}

ss_study *ss_source_study(const ss_source *source)
{
    return source->study;
}

/* Takes ownership of added.rows, even on failure. */
static ss_status add_part(ss_source *source, part added, ss_error *err)
{
    if (!SS_RESERVE(source->parts, source->part_capacity, source->part_count + 1)) {
        free(added.rows);
        return ss_fail_memory(err);
    }
    source->parts[source->part_count++] = added;
    return SS_OK;
}

static bool is_set(const char *name)
{
    return strcmp(name, ss_set_names[SS_SET_FAILURE]) == 0 ||
           strcmp(name, ss_set_names[SS_SET_CHALLENGE]) == 0;
}

/* Reads "FIRST-LAST". */
static bool parse_range(const char *text, uint64_t range[2])
{
    char first[24];
    size_t length = strcspn(text, "-");
    snprintf(first, sizeof first, "%.*s", (int)length, text);
    return text[length] && length < sizeof first && ss_parse_unsigned(first, &range[0]) &&
           ss_parse_unsigned(text + length + 1, &range[1]) && range[0] <= range[1] &&
           range[1] < INT64_MAX;
}

/* The number of rows whose index is below `index`. */
static ss_status count_below(ss_study *study, const char *category, int64_t index, size_t *count,
                             ss_error *err)
{
    *count = 0;
    for (size_t high = ss_study_scenario_count(study, category); *count < high;) {
        size_t row = *count + (high - *count) / 2;
        int64_t found = 0;
        SS_TRY(ss_study_read(study, category, ss_fields[SS_FIELD_INDEX], row, 1, &found, err));
        if (found < index)
            *count = row + 1;
        else
            high = row;
    }
    return SS_OK;
}

/* `what` is NULL for all rows, or else an index, a range of indices or a set. */
static ss_status select_in_category(ss_source *source, const char *category, const char *what,
                                    ss_error *err)
{
    part added = {.category = category, .count = ss_study_scenario_count(source->study, category)};
    int64_t index = 0;
    uint64_t range[2];
    if (what && ss_parse_integer(what, &index)) {
        SS_TRY(ss_study_find_row(source->study, category, index, &added.first, err));
        added.count = 1;
    } else if (what && parse_range(what, range)) {
        size_t end = 0;
        SS_TRY(count_below(source->study, category, (int64_t)range[0], &added.first, err));
        SS_TRY(count_below(source->study, category, (int64_t)range[1] + 1, &end, err));
        added.count = end > added.first ? end - added.first : 0;
    } else if (what && is_set(what)) {
        SS_TRY(ss_study_read_set(source->study, category, what, &added.rows, &added.count, err));
    } else if (what) {
        return ss_fail(
            err, SS_EUSAGE,
            "after '%s/' comes an index, a range such as 0-9, failure or challenge, not '%s'",
            category, what);
    }
    return add_part(source, added, err);
}

static ss_status select_in_study(ss_source *source, const char *selection, ss_error *err)
{
    ss_study *study = source->study;
    const char *what = selection, *category;
    ss_name wanted = {""};
    int64_t index = 0;
    bool is_index = selection && ss_parse_integer(selection, &index);
    bool needs_no_category =
        is_index || (selection && (is_set(selection) || parse_range(selection, (uint64_t[2]){0})));
    if (selection && (ss_study_has(study, selection, NULL) || !needs_no_category)) {
        const char *slash = strchr(selection, '/');
        snprintf(wanted.text, sizeof wanted.text, "%.*s", (int)strcspn(selection, "/"), selection);
        SS_TRY(ss_study_check_category(study, wanted.text, err));
        what = slash ? slash + 1 : NULL;
    } else if (is_index && ss_study_category_count(study) > 1) {
        return ss_fail(err, SS_EUSAGE, "%s has several categories; say which, as in -s %s/%s",
                       source->path, ss_study_category(study, 0), selection);
    }
    for (size_t i = 0; (category = ss_study_category(study, i)); i++)
        if (!*wanted.text || strcmp(category, wanted.text) == 0)
            SS_TRY(select_in_category(source, category, what, err));
    return SS_OK;
}

static ss_status select_in_file(ss_source *source, const char *selection, ss_error *err)
{
    part added = {.count = source->scenarios.count};
    if (selection) {
        const char *slash = strrchr(selection, '/');
        const char *what = slash ? slash + 1 : selection;
        uint64_t range[2] = {0};
        bool is_range = parse_range(what, range);
        if (!(is_range || ss_parse_unsigned(what, &range[0])) || range[0] >= added.count)
            return ss_fail(err, SS_EUSAGE,
                           "%s has no scenario '%s'; it is not a study, so -s takes a number from "
                           "0 to %zu",
                           source->path, selection, added.count - 1);
        size_t end = !is_range ? range[0] + 1 : range[1] < added.count ? range[1] + 1 : added.count;
        added = (part){.first = (size_t)range[0], .count = end - range[0]};
    }
    return add_part(source, added, err);
}

ss_status ss_source_select(ss_source *source, const char *selection, ss_error *err)
{
    clear_selection(source);
    return source->study ? select_in_study(source, selection, err)
                         : select_in_file(source, selection, err);
}

size_t ss_source_count(const ss_source *source)
{
    size_t count = 0;
    for (size_t i = 0; i < source->part_count; i++)
        count += source->parts[i].count;
    return count;
}

/* Reads one block of at most *count rows, and sets *count to the number read. */
static ss_status read_block(ss_source *source, const part *from, size_t *count, ss_error *err)
{
    ss_scenario_list *list = &source->scenarios;
    ss_scenario_list_free(list);
    if (!from->rows) {
        size_t fitting = 0;
        SS_TRY(ss_study_block_size(source->study, from->category, source->rows[0], &fitting, err));
        *count = fitting < *count ? fitting : *count;
        return ss_study_read_scenarios(source->study, from->category, source->rows[0], *count, list,
                                       err);
    }
    for (size_t cost = 0; list->count < *count && cost < SS_BLOCK_COST;) {
        SS_TRY(ss_study_read_scenarios(source->study, from->category, source->rows[list->count], 1,
                                       list, err));
        const ss_scenario *last = list->items[list->count - 1];
        cost += ss_scenario_cost(last->agent_count, last->map->obstacle_count);
    }
    *count = list->count;
    return SS_OK;
}

ss_status ss_source_next(ss_source *source, ss_source_block *block, ss_error *err)
{
    *block = (ss_source_block){0};
    while (source->current < source->part_count &&
           source->rows_read == source->parts[source->current].count) {
        source->current++;
        source->rows_read = 0;
    }
    if (source->current == source->part_count)
        return SS_OK;
    const part *from = &source->parts[source->current];
    size_t left = from->count - source->rows_read;
    size_t count = left < SS_BLOCK_SCENARIOS ? left : SS_BLOCK_SCENARIOS;
    for (size_t i = 0; i < count; i++)
        source->rows[i] =
            from->rows ? from->rows[source->rows_read + i] : from->first + source->rows_read + i;
    if (source->study)
        SS_TRY(read_block(source, from, &count, err));
    source->rows_read += count;
    *block = (ss_source_block){from->category,
                               source->scenarios.items + (source->study ? 0 : source->rows[0]),
                               source->rows, count};
    return SS_OK;
}

ss_status ss_source_pick(ss_source *source, const char *selection, ss_source_block *block,
                         ss_error *err)
{
    SS_TRY(ss_source_select(source, selection, err));
    SS_TRY(ss_source_next(source, block, err));
    size_t count = ss_source_count(source);
    if (block->count == 0)
        return ss_fail(err, SS_EUSAGE, "%s: the selection has no scenario", source->path);
    if (count > 1)
        return ss_fail(err, SS_EUSAGE, "%s: there are %zu scenarios; pick one, as in -s %s%s%lld",
                       source->path, count, block->category ? block->category : "",
                       block->category ? "/" : "", (long long)block->scenarios[0]->index);
    return ss_scenario_plan(block->scenarios[0], err);
}

ss_name ss_source_name(const ss_source *source, const ss_source_block *block, size_t place)
{
    ss_name name;
    if (!block->category && source->scenarios.count == 1)
        snprintf(name.text, sizeof name.text, "%s", source->path);
    else
        snprintf(name.text, sizeof name.text, "%s/%lld",
                 block->category ? block->category : source->path,
                 (long long)block->scenarios[place]->index);
    return name;
}
