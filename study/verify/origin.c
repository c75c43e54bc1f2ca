/* Finding how a category's scenarios were made, and checking that it holds the right indices. */
#include "study/parallel/shard.h"
#include "study/search/search_attributes.h"
#include "study/stages/screen.h"
#include "study/stored/recipe.h"
#include "study/stored/rerun.h"
#include "study/stored/revision.h"
#include "study/stored/witnesses.h"
#include "study/verify/audit.h"

#include <inttypes.h>
#include <stdlib.h>

bool ss_origin_is_known(const ss_origin *origin)
{
    return origin->recipe || origin->searched.count > 0;
}

bool ss_origin_makes(const ss_origin *origin, int64_t index)
{
    return ss_origin_is_known(origin) && (!origin->is_curated || index < (int64_t)origin->count);
}

int64_t ss_origin_index(const ss_origin *origin, size_t place)
{
    return origin->indices ? origin->indices[place] : (int64_t)(origin->first + place);
}

ss_status ss_origin_make(const ss_origin *origin, int64_t index, ss_scenario_list *owned,
                         ss_scenario **scenario, ss_error *err)
{
    if (origin->recipe) {
        SS_TRY(ss_category_generate(origin->recipe, origin->seed, index, scenario, err));
        return ss_scenario_list_add(owned, *scenario, err);
    }
    if (index < 0 || (size_t)index >= origin->searched.count)
        return ss_fail(err, SS_EINPUT, "the search finds no scenario %" PRId64, index);
    *scenario = origin->searched.items[index];
    return ss_scenario_plan(*scenario, err);
}

void ss_origin_free(ss_origin *origin)
{
    ss_category_free(origin->recipe);
    ss_scenario_list_free(&origin->searched);
    free(origin->indices);
}

static int64_t integer_attribute(const ss_audit *audit, const char *key)
{
    return ss_study_get_integer(audit->study, audit->category, NULL, key, -1);
}

static bool are_built_in(const ss_audit *audit, const char *key)
{
    ss_attribute names = ss_study_get(audit->study, audit->category, NULL, key);
    ss_algorithm_list list = {0};
    bool all = true;
    for (size_t i = 0; names.texts && i < names.count; i++)
        all &= ss_rerun_add(names.texts[i], &list);
    ss_algorithms_free(&list);
    return all;
}

static bool are_current(const ss_audit *audit, const char *key, const char *revisions_key)
{
    ss_attribute names = ss_study_get(audit->study, audit->category, NULL, key);
    return ss_revisions_match(ss_study_get(audit->study, audit->category, NULL, revisions_key),
                              names.texts, names.texts ? names.count : 0);
}

static ss_status repeat_search(ss_audit *audit, ss_error *err)
{
    if (ss_study_get(audit->study, audit->category, NULL, "search_protocol").count > 0) {
        ss_table_add_note(audit->notes,
                          "%s came from a search against a robot, which is not repeated.",
                          audit->category);
        return SS_OK;
    }
    if (!are_current(audit, "search_algorithms", "search_revisions") ||
        !are_current(audit, "search_against", "search_against_revisions")) {
        ss_table_add_note(
            audit->notes,
            "%s came from a search with another revision of an algorithm, so it was not repeated.",
            audit->category);
        return SS_OK;
    }
    bool can_repeat =
        are_built_in(audit, "search_algorithms") && are_built_in(audit, "search_against");
    if (!can_repeat || !audit->options->all) {
        ss_table_add_note(audit->notes, "%s came from a search, which %s.", audit->category,
                          can_repeat ? "only --all repeats"
                                     : "ran an algorithm that is not built in");
        return SS_OK;
    }
    ss_search_rounds search;
    ss_origin *origin = &audit->origin;
    ss_status status = ss_search_attributes_read(
        audit->study, audit->category, audit->options->threads, audit->observer, &search, err);
    for (size_t i = 0; status == SS_OK && i < search.pool.count; i++) {
        status = ss_scenario_list_add(&origin->searched, search.pool.members[i].scenario, err);
        search.pool.members[i].scenario = NULL;
    }
    ss_search_rounds_free(&search);
    origin->count = origin->searched.count;
    origin->is_listed = status == SS_OK;
    return status;
}

static ss_status repeat_screening(ss_audit *audit, ss_error *err)
{
    ss_origin *origin = &audit->origin;
    int64_t kept = integer_attribute(audit, "kept");
    bool can_repeat = ss_is_predicted(audit->study, audit->category, audit->model);
    if (kept < 1 || (size_t)kept > origin->count)
        return ss_fail(err, SS_EINPUT, "the attribute 'kept' is not from 1 to 'count'");
    ss_job_part part = {audit->category, origin->recipe, 0, origin->count, true, NULL};
    origin->count = (size_t)kept;
    origin->is_listed = can_repeat && audit->options->all;
    if (!origin->is_listed) {
        ss_table_add_note(audit->notes, "%s was screened, and %s.", audit->category,
                          can_repeat
                              ? "only --all checks which scenarios were kept"
                              : "which scenarios were kept cannot be checked without its model");
        return SS_OK;
    }
    ss_job job = ss_job_begin(NULL, audit->observer, NULL);
    job.options.threads = audit->options->threads;
    job.options.seed = origin->seed;
    job.options.count = part.count;
    job.options.keep = origin->count;
    job.model = (ss_model *)audit->model; /* only read */
    ss_status status = ss_screen_part(&job, &part, err);
    origin->indices = part.indices;
    origin->is_listed = status == SS_OK;
    return status;
}

static ss_status read_curation(ss_audit *audit, ss_error *err)
{
    ss_origin *origin = &audit->origin;
    int64_t seed = integer_attribute(audit, "seed");
    int64_t drawn = integer_attribute(audit, "curate_drawn");
    if (seed < 0 || drawn < 1)
        return ss_fail(err, SS_EINPUT, "the attribute 'seed' or 'curate_drawn' is out of range");
    origin->seed = (uint64_t)seed;
    origin->count = (size_t)drawn;
    origin->is_curated = true;
    ss_table_add_note(audit->notes, "A hard set is not chosen again, and the scenarios that its "
                                    "search found are not made again.");
    return ss_stored_recipe(audit->study, audit->category, &audit->origin.recipe, err);
}

static ss_status read_recipe(ss_audit *audit, ss_error *err)
{
    ss_origin *origin = &audit->origin;
    ss_attribute shard = ss_study_get(audit->study, audit->category, NULL, "shard");
    int64_t seed = integer_attribute(audit, "seed"), count = integer_attribute(audit, "count");
    int64_t part = shard.integers && shard.count == 2 ? shard.integers[0] : 0;
    int64_t parts = shard.integers && shard.count == 2 ? shard.integers[1] : 1;
    if (seed < 0 || count < 1 || (uint64_t)count > SS_MAX_SCENARIOS || part < 0 || part >= parts ||
        parts > SS_MAX_SHARDS)
        return ss_fail(err, SS_EINPUT, "the attribute 'seed', 'count' or 'shard' is out of range");
    SS_TRY(ss_stored_recipe(audit->study, audit->category, &audit->origin.recipe, err));
    origin->seed = (uint64_t)seed;
    origin->first = ss_shard_start((uint64_t)count, (uint64_t)part, (uint64_t)parts);
    origin->count =
        ss_shard_start((uint64_t)count, (uint64_t)part + 1, (uint64_t)parts) - origin->first;
    origin->is_listed = true;
    return integer_attribute(audit, "kept") < 0 ? SS_OK : repeat_screening(audit, err);
}

static void check_indices(ss_audit *audit)
{
    ss_origin *origin = &audit->origin;
    bool is_extract = ss_study_is_extract(audit->study, audit->category);
    double held =
        (double)(is_extract ? integer_attribute(audit, "extracted_from") : (int64_t)audit->count);
    ss_differences_check(&audit->found, is_extract ? "extracted_from" : "scenarios/index", -1,
                         "the number of scenarios, against what the attributes make", held,
                         (double)origin->count);
    origin->is_listed &= held == (double)origin->count;
    for (size_t row = 0; origin->is_listed && !is_extract && row < audit->count; row++)
        ss_differences_check(&audit->found, "scenarios/index", audit->indices[row],
                             "by the attributes", (double)audit->indices[row],
                             (double)ss_origin_index(origin, row));
}

ss_status ss_audit_origin(ss_audit *audit, ss_error *err)
{
    const char *spec = ss_study_get_text(audit->study, audit->category, NULL, "spec", NULL);
    if (!spec) {
        ss_table_add_note(audit->notes,
                          "%s was imported, so there is nothing to make its scenarios from: they "
                          "were checked only against their paths, features and results.",
                          audit->category);
        return SS_OK;
    }
    if (ss_is_curated(audit->study, audit->category))
        return read_curation(audit, err);
    SS_TRY(ss_study_is_searched(audit->study, audit->category) ? repeat_search(audit, err)
                                                               : read_recipe(audit, err));
    if (ss_origin_is_known(&audit->origin))
        check_indices(audit);
    return SS_OK;
}
