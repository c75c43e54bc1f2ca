/* Checking the data derived from features and results: weights, scores, sets and clusters. */
#include "analyze/stats/kmeans.h"
#include "core/base/array.h"
#include "study/stored/category_results.h"
#include "study/verify/audit.h"

#include <stdlib.h>

enum { N = SS_FEATURE_COUNT };

typedef struct derived_check {
    ss_audit *audit;
    bool is_extract, is_diverse;
    ss_category_results results;
    ss_basis own, whole; /* this category, and an extract's original study if regenerated */
    ss_basis earlier;    /* this category on the paths that its weights were fitted on */
    ss_weights weights;
    double *scores, *clusters, *quality; /* as stored, or NULL */
} derived_check;

static ss_status read_if_there(const derived_check *r, const char *name, size_t width,
                               double **values, ss_error *err)
{
    return ss_study_has(r->audit->study, r->audit->category, name)
               ? ss_category_results_read(&r->results, name, width, values, err)
               : SS_OK;
}

static ss_status read_stored(derived_check *r, ss_error *err)
{
    const ss_audit *audit = r->audit;
    SS_TRY(ss_category_results_open(audit->study, audit->category, &r->results, err));
    r->own.count = audit->count;
    if (r->results.panel.count > 0)
        SS_TRY(
            ss_category_results_result(&r->results, NULL, SS_RESULT_QUALITY, &r->own.quality, err));
    SS_TRY(read_if_there(r, "analysis/quality", 0, &r->quality, err));
    if (!audit->is_rated)
        return SS_OK;
    SS_TRY(ss_category_results_read(&r->results, "complexity/features", N, &r->own.features, err));
    SS_TRY(ss_category_results_read(&r->results, "complexity/score", 0, &r->scores, err));
    SS_TRY(ss_study_read(audit->study, audit->category,
                         (ss_dataset){.name = "complexity/weights", .type = SS_REAL}, 0, N,
                         r->weights.weight, err));
    SS_TRY(ss_study_read(audit->study, audit->category,
                         (ss_dataset){.name = "complexity/eigenvalues", .type = SS_REAL}, 0, N,
                         r->weights.eigenvalue, err));
    return read_if_there(r, "analysis/cluster", 0, &r->clusters, err);
}

static void check_rows(const derived_check *r)
{
    ss_audit *audit = r->audit;
    for (size_t row = 0; r->scores && row < audit->count; row++)
        ss_differences_check(&audit->found, "complexity/score", audit->indices[row],
                             "by the weights", r->scores[row],
                             ss_complexity_score(&r->weights, r->own.features + row * N));
    for (size_t row = 0; r->quality && r->own.quality && row < audit->count; row++)
        ss_differences_check(&audit->found, "analysis/quality", audit->indices[row],
                             "the panel's mean", r->quality[row], r->own.quality[row]);
}

static int64_t index_in(const derived_check *r, const ss_basis *basis, size_t place)
{
    return basis == &r->own ? r->audit->indices[place] : ss_origin_index(&r->audit->origin, place);
}

static ss_status check_weights(const derived_check *r, const ss_basis *basis, ss_differences *found,
                               ss_error *err)
{
    ss_feature_moments moments = {0};
    ss_weights expected;
    const char *origin = NULL;
    ss_feature_moments_add(&moments, basis->features, basis->count);
    SS_TRY(ss_rating_weigh(r->audit->rating, &moments, &expected, &origin, err));
    for (size_t f = 0; f < N; f++) {
        ss_differences_check(found, "complexity/weights", -1, ss_feature_names[f],
                             r->weights.weight[f], expected.weight[f]);
        ss_differences_check(found, "complexity/eigenvalues", -1, "by the features",
                             r->weights.eigenvalue[f], expected.eigenvalue[f]);
    }
    return SS_OK;
}

static ss_status check_clusters(const derived_check *r, const ss_basis *basis,
                                ss_differences *found, ss_error *err)
{
    double *scores = calloc(basis->count + 1, sizeof *scores);
    uint8_t *expected = malloc(basis->count + 1);
    ss_status status = scores && expected ? SS_OK : ss_fail_memory(err);
    for (size_t i = 0; status == SS_OK && i < basis->count; i++)
        if (!isfinite(scores[i] = ss_complexity_score(&r->weights, basis->features + i * N)))
            status = ss_fail(err, SS_EINPUT, "the weights give a score that is not finite");
    if (status == SS_OK)
        status = ss_kmeans_1d(scores, basis->count, SS_CLUSTER_COUNT, expected, err);
    for (size_t i = 0, row = 0; status == SS_OK && i < basis->count && row < r->own.count; i++)
        if (index_in(r, basis, i) == r->audit->indices[row])
            ss_differences_check(found, "analysis/cluster", index_in(r, basis, i), "by the scores",
                                 r->clusters[row++], expected[i]);
    free(expected);
    free(scores);
    return status;
}

typedef ss_status basis_check(const derived_check *r, const ss_basis *basis, ss_differences *found,
                              ss_error *err);

static ss_status agrees(const derived_check *r, basis_check *check, const ss_basis *basis,
                        bool *same, ss_error *err)
{
    ss_differences found = {0};
    ss_status status = check(r, basis, &found, err);
    free(found.items);
    *same = found.count == 0;
    return status;
}

/* An extract keeps its weights when it is rated on the other kind of path. */
static ss_status agrees_on_earlier_paths(derived_check *r, basis_check *check, bool *same,
                                         ss_error *err)
{
    const ss_audit *audit = r->audit;
    ss_path_kind paths = ss_weights_paths(audit->study, audit->category);
    if (paths == audit->rating.paths)
        return SS_OK;
    r->earlier.count = audit->count;
    if (!r->earlier.features)
        SS_TRY(ss_audit_rate_own(audit, paths, &r->earlier.features, err));
    return agrees(r, check, &r->earlier, same, err);
}

/* An extract's values may come from the original study, from its own rows if it was rated again, or
 * from an extract between the two, which cannot be made again. */
static ss_status check_on_either(derived_check *r, basis_check *check, ss_error *err)
{
    ss_audit *audit = r->audit;
    if (!r->is_extract)
        return check(r, &r->own, &audit->found, err);
    bool same = false;
    SS_TRY(agrees(r, check, &r->own, &same, err));
    if (same || !r->whole.features)
        return SS_OK;
    if (check == check_weights)
        SS_TRY(agrees_on_earlier_paths(r, check, &same, err));
    if (!same)
        SS_TRY(agrees(r, check, &r->whole, &same, err));
    if (same)
        return SS_OK;
    if (!ss_study_get_integer(audit->study, audit->category, NULL, "extracted_again", 0))
        return check(r, &r->whole, &audit->found, err);
    ss_table_add_note(audit->notes,
                      "%s has weights or clusters that may be those of the larger extract that it "
                      "was taken from, so they were not checked.",
                      audit->category);
    return SS_OK;
}

/* A diverse extract skips members. Finds the scenario from `first` on, or returns `first`. */
static size_t find_member(const derived_check *r, const ss_basis *basis, const size_t *members,
                          size_t count, size_t first, int64_t index)
{
    for (size_t place = first; place < count; place++)
        if (index_in(r, basis, members[place]) == index)
            return place;
    return first;
}

static ss_status check_sets(const derived_check *r, const ss_basis *basis, ss_error *err)
{
    ss_audit *audit = r->audit;
    const ss_sets *stored = &r->results.sets;
    ss_sets expected;
    SS_TRY(ss_sets_cut(basis->quality, basis->count, &expected, err));
    for (int set = 0; set < SS_SET_REST; set++) {
        ss_name name = ss_set_dataset(set);
        ss_differences_check(&audit->found, "analysis", -1, ss_threshold_keys[set],
                             stored->threshold[set], expected.threshold[set]);
        if (!r->is_extract)
            ss_differences_check(&audit->found, name.text, -1, "the set's size",
                                 (double)stored->count[set], (double)expected.count[set]);
        for (size_t i = 0, place = 0; i < stored->count[set] && i < expected.count[set]; i++) {
            int64_t index = audit->indices[stored->rows[set][i]];
            place = r->is_diverse ? find_member(r, basis, expected.rows[set], expected.count[set],
                                                place, index)
                                  : i;
            char detail[64];
            snprintf(detail, sizeof detail, "the index of the scenario at place %zu", i);
            ss_differences_check(&audit->found, name.text, -1, detail, (double)index,
                                 (double)index_in(r, basis, expected.rows[set][place]));
        }
    }
    ss_sets_free(&expected);
    return SS_OK;
}

/* The results that defined the sets may have been replaced by those of a newer plug-in or revision.
 */
static bool has_other_panel(const ss_audit *audit)
{
    ss_algorithm_list panel = {0};
    bool other =
        ss_study_get(audit->study, audit->category, "analysis", "panel_replaced").count > 0 &&
        !ss_audit_panel(audit, &panel);
    ss_algorithms_free(&panel);
    if (other)
        ss_table_add_note(audit->notes,
                          "%s: the results that cut its sets have been replaced, so their order "
                          "and thresholds were not checked.",
                          audit->category);
    return other;
}

/* `last` is the highest panel quality so far. */
static void check_order(const derived_check *r, int set, const char *name, double *last)
{
    ss_audit *audit = r->audit;
    const ss_sets *sets = &r->results.sets;
    for (size_t i = 0; i < sets->count[set]; i++) {
        size_t row = sets->rows[set][i];
        if (r->own.quality[row] < *last)
            ss_differences_add(&audit->found, name, audit->indices[row],
                               "panel quality out of order", r->own.quality[row], NAN);
        *last = r->own.quality[row];
    }
    if (!r->is_diverse || !(*last <= sets->threshold[set]))
        ss_differences_check(&audit->found, "analysis", -1, ss_threshold_keys[set],
                             sets->threshold[set], *last);
}

/* Without the original study, check the sets' sizes and order, and that they cover every row. */
static void check_extracted_sets(const derived_check *r)
{
    ss_audit *audit = r->audit;
    const ss_sets *sets = &r->results.sets;
    size_t population = ss_study_population(audit->study, audit->category), below = 0;
    bool is_ordered = !has_other_panel(audit);
    double last = 0;
    for (int set = 0; set < SS_SET_REST; set++) {
        size_t size = (population * ss_set_percents[set] + 99) / 100 - below;
        below += size;
        if (sets->count[set] == 0)
            continue;
        ss_name name = ss_set_dataset(set);
        if (!r->is_diverse || sets->count[set] > size)
            ss_differences_check(&audit->found, name.text, -1, "the set's size",
                                 (double)sets->count[set], (double)size);
        if (is_ordered)
            check_order(r, set, name.text, &last);
    }
    bool stands_for_whole = r->is_diverse && audit->origin.is_curated;
    for (size_t row = 0; row < audit->count && !stands_for_whole; row++)
        if (r->results.labels[row] == SS_SET_REST)
            ss_differences_add(&audit->found, "analysis", audit->indices[row], "in neither set",
                               NAN, NAN);
}

static ss_status check_extract(derived_check *r, ss_error *err)
{
    ss_audit *audit = r->audit;
    size_t before = audit->found.count;
    if (r->own.quality)
        check_extracted_sets(r);
    bool can_regenerate = ss_origin_is_known(&audit->origin) && audit->origin.is_listed;
    if (audit->options->all && can_regenerate && audit->count > 0 && audit->found.count == before)
        return ss_audit_remake_whole(audit, &r->whole, err);
    ss_table_add_note(audit->notes,
                      "That an extract holds the hardest scenarios of its study was not checked, "
                      "nor its eigenvalues and clusters: %s.",
                      audit->options->all ? "that study could not be made again"
                                          : "--all makes that study again");
    return SS_OK;
}

static ss_status check_derived(derived_check *r, ss_error *err)
{
    SS_TRY(read_stored(r, err));
    check_rows(r);
    if (r->is_extract)
        SS_TRY(check_extract(r, err));
    if (r->scores)
        SS_TRY(check_on_either(r, check_weights, err));
    if (r->clusters)
        SS_TRY(check_on_either(r, check_clusters, err));
    const ss_basis *basis = r->is_extract ? &r->whole : &r->own;
    return basis->quality ? check_sets(r, basis, err) : SS_OK;
}

ss_status ss_audit_derived(ss_audit *audit, ss_error *err)
{
    derived_check r = {.audit = audit,
                       .is_extract = ss_study_is_extract(audit->study, audit->category)};
    r.is_diverse =
        r.is_extract && ss_study_get(audit->study, audit->category, NULL, "diverse").count > 0;
    ss_status status = check_derived(&r, err);
    double *arrays[] = {r.own.features, r.own.quality, r.whole.features, r.whole.quality,
                        r.scores,       r.clusters,    r.quality,        r.earlier.features};
    for (size_t i = 0; i < SS_COUNT(arrays); i++)
        free(arrays[i]);
    ss_category_results_close(&r.results);
    return status;
}
