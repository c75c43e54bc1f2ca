#include "analyze/stats/statistics.h"
#include "core/base/array.h"
#include "study/inspect/show_tables.h"
#include "study/robots/results.h"
#include "study/source/features.h"
#include "study/stored/category_results.h"
#include "study/stored/witnesses.h"

#include <stdlib.h>
#include <string.h>

static const ss_column columns[] = {
    {.name = "category"},
    {.name = "scenarios", .type = SS_COLUMN_INTEGER},
    {.name = "least_agents", .type = SS_COLUMN_INTEGER, .heading = "from", .group = "agents"},
    {.name = "most_agents", .type = SS_COLUMN_INTEGER, .heading = "to", .group = "agents"},
    {.name = "obstacles", .type = SS_COLUMN_REAL, .decimals = 1, .group = "mean"},
    {.name = "complexity", .type = SS_COLUMN_REAL, .decimals = 1, .group = "mean"},
    {.name = "failure", .type = SS_COLUMN_INTEGER, .heading = "FAIL", .group = "sets"},
    {.name = "challenge", .type = SS_COLUMN_INTEGER, .heading = "CHALL.", .group = "sets"},
    {.name = "seed", .type = SS_COLUMN_INTEGER},
    {.name = "weights"},
};

/* The selected scenarios of one category. */
typedef struct category_counts {
    ss_category_results results; /* {0} for a loose file */
    double *scores;
    ss_tally agents, obstacles, complexity;
    size_t in_set[SS_SET_COUNT];
} category_counts;

static ss_status begin_counts(ss_study *study, const char *category, category_counts *counted,
                              ss_error *err)
{
    if (!study)
        return SS_OK;
    SS_TRY(ss_category_results_open(study, category, &counted->results, err));
    if (ss_is_rated(study, category))
        return ss_category_results_read(&counted->results, "complexity/score", 0, &counted->scores,
                                        err);
    return SS_OK;
}

static void count_block(category_counts *counted, const ss_source_block *block)
{
    for (size_t i = 0; i < block->count; i++) {
        ss_tally_add(&counted->agents, (double)block->scenarios[i]->agent_count);
        ss_tally_add(&counted->obstacles, (double)block->scenarios[i]->map->obstacle_count);
        if (counted->scores)
            ss_tally_add(&counted->complexity, counted->scores[block->rows[i]]);
        if (counted->results.labels)
            counted->in_set[counted->results.labels[block->rows[i]]]++;
    }
}

static void put_if(ss_table *table, bool known, int64_t value)
{
    if (known)
        ss_table_put_integer(table, value);
    else
        ss_table_put_empty(table);
}

static ss_status put_stages(ss_table *table, ss_study *study, const char *category, ss_error *err)
{
    ss_weights weights;
    SS_TRY(ss_stored_weights(study, category, &weights, err));
    ss_attribute seed = study ? ss_study_get(study, category, NULL, "seed") : (ss_attribute){0};
    put_if(table, seed.count == 1 && seed.integers, seed.integers ? seed.integers[0] : 0);
    ss_table_put_text(table, weights.fitted                 ? "own"
                             : ss_is_rated(study, category) ? "paper"
                                                            : NULL);
    ss_panel all = study ? ss_panel_of_all(study, category) : (ss_panel){0};
    char *algorithms = ss_panel_text(&all);
    ss_table_put_text(table, all.count > 0 ? algorithms : NULL);
    ss_status status = algorithms ? SS_OK : ss_fail_memory(err);
    free(algorithms);
    if (study && ss_study_is_searched(study, category))
        ss_table_add_note(table, "These scenarios come from a search, and are no random sample.");
    if (study && ss_study_is_screened(study, category))
        ss_table_add_note(table, "These scenarios were screened, and are no random sample.");
    if (study && ss_is_curated(study, category))
        ss_table_add_note(table, "This is a hard set: each scenario has a witness that proves it "
                                 "solvable. It is no random sample.");
    if (study && ss_has_robots(study))
        ss_table_add_note(
            table, "It has results of robots; 'steerspace analyze --table robots' ranks them.");
    if (study && ss_study_is_extract(study, category))
        ss_table_add_note(table, "This is an extract of a larger study.");
    return status;
}

static ss_status put_counts(ss_table *table, const category_counts *counted, ss_error *err)
{
    const ss_category_results *results = &counted->results;
    ss_table_put_text(table, results->category);
    ss_table_put_integer(table, (int64_t)counted->agents.count);
    ss_table_put_integer(table, (int64_t)counted->agents.least);
    ss_table_put_integer(table, (int64_t)counted->agents.most);
    ss_table_put_real(table, ss_tally_mean(&counted->obstacles));
    ss_table_put_real(table, ss_tally_mean(&counted->complexity));
    for (int set = 0; set < SS_SET_REST; set++)
        put_if(table, results->panel.count > 0, (int64_t)counted->in_set[set]);
    return put_stages(table, results->study, results->category, err);
}

typedef struct contents_reader {
    ss_source *source;
    const ss_observer *observer;
    ss_source_block block; /* the next to be counted */
    size_t done;
} contents_reader;

static ss_status count_category(contents_reader *walk, category_counts *counted, ss_error *err)
{
    const char *category = walk->block.category;
    SS_TRY(begin_counts(ss_source_study(walk->source), category, counted, err));
    while (walk->block.count > 0 && walk->block.category == category) {
        count_block(counted, &walk->block);
        walk->done += walk->block.count;
        SS_TRY(
            ss_progress(walk->observer, "reading", walk->done, ss_source_count(walk->source), err));
        SS_TRY(ss_source_next(walk->source, &walk->block, err));
    }
    return SS_OK;
}

/* The list of algorithms, if every category has the same one; otherwise NULL. Free it. */
static char *shared_algorithms(ss_study *study)
{
    char *shared = NULL;
    const char *category;
    for (size_t i = 0; study && (category = ss_study_category(study, i)); i++) {
        const ss_panel all = ss_panel_of_all(study, category);
        char *own = all.count > 0 ? ss_panel_text(&all) : NULL;
        bool agrees = own && (!shared || strcmp(own, shared) == 0);
        free(shared);
        shared = own;
        if (!agrees) {
            free(own);
            return NULL;
        }
    }
    return shared;
}

/* Aligned text gives a list that all rows share only once, in a note. */
static void add_algorithms_column(ss_table *table, ss_study *study)
{
    char *shared = shared_algorithms(study);
    ss_table_add_column(table, (ss_column){.name = "algorithms", .data_only = shared != NULL});
    if (shared)
        ss_table_add_note(table, "It has results of %s.", shared);
    free(shared);
}

ss_status ss_show_contents(ss_source *source, const ss_observer *observer, ss_table **table,
                           ss_error *err)
{
    ss_table *made = ss_table_create(columns, SS_COUNT(columns));
    add_algorithms_column(made, ss_source_study(source));
    contents_reader walk = {.source = source, .observer = observer};
    ss_status status = ss_source_next(source, &walk.block, err);
    while (status == SS_OK && walk.block.count > 0) {
        category_counts counted = {0};
        status = count_category(&walk, &counted, err);
        if (status == SS_OK)
            status = put_counts(made, &counted, err);
        ss_category_results_close(&counted.results);
        free(counted.scores);
    }
    ss_table_add_note(made, "To see one scenario, add -s %s.",
                      ss_source_study(source) ? "CATEGORY/INDEX" : "INDEX");
    return ss_table_finish(made, status, table, err);
}
