#include "study/source/rating.h"

#include "core/text/number.h"
#include "core/text/suggest.h"

#include <string.h>

enum { ROWS_AT_ONCE = 256 };

static const ss_dataset features_set = {"complexity/features", SS_REAL, SS_FEATURE_COUNT, NULL};
static const ss_dataset weights_set = {"complexity/weights", SS_REAL, 0, NULL};
static const ss_dataset eigenvalues_set = {"complexity/eigenvalues", SS_REAL, 0, NULL};
static const ss_dataset score_set = {"complexity/score", SS_REAL, 0, NULL};
static const char *const path_names[] = {[SS_PATHS_EXACT] = "exact", [SS_PATHS_GRID] = "grid"};

static bool parse_numbers(const char *text, double weight[SS_FEATURE_COUNT])
{
    const double most = 1e12; /* so that no score overflows */
    for (size_t i = 0; i < SS_FEATURE_COUNT; i++) {
        text = ss_scan_real(text + strspn(text, " "), &weight[i]);
        if (!text || fabs(weight[i]) > most)
            return false;
        text += strspn(text, " ");
        if (*text++ != (i + 1 < SS_FEATURE_COUNT ? ',' : '\0'))
            return false;
    }
    return true;
}

ss_status ss_rating_parse(const char *paths, const char *weights, ss_rating *rating, ss_error *err)
{
    bool grid = paths && strcmp(paths, path_names[SS_PATHS_GRID]) == 0;
    if (paths && !grid && strcmp(paths, path_names[SS_PATHS_EXACT]) != 0)
        return ss_fail_unknown(err, SS_EUSAGE, "kind of path", paths, path_names, 2);
    double numbers[SS_FEATURE_COUNT];
    if (weights && strcmp(weights, "fit") != 0 && strcmp(weights, "paper") != 0 &&
        !parse_numbers(weights, numbers))
        return ss_fail(err, SS_EUSAGE,
                       "the weights must be fit, paper, or eight numbers with commas between, "
                       "not '%s'",
                       weights);
    *rating = (ss_rating){grid ? SS_PATHS_GRID : SS_PATHS_EXACT, weights};
    return SS_OK;
}

ss_status ss_rating_stored(ss_study *study, const char *category, ss_rating *rating, ss_error *err)
{
    const char *paths = ss_study_get_text(study, category, "complexity", "paths", NULL);
    const char *asked = ss_study_get_text(study, category, "complexity", "weights_asked", "fit");
    if (ss_rating_parse(paths, asked, rating, err) == SS_OK)
        return SS_OK;
    ss_error_prefix(err, "%s: %s/complexity", ss_study_path(study), category);
    return SS_EINPUT;
}

ss_path_kind ss_weights_paths(ss_study *study, const char *category)
{
    const char *paths = ss_study_get_text(study, category, "complexity", "paths", "");
    paths = ss_study_get_text(study, category, "complexity", "weights_paths", paths);
    return strcmp(paths, path_names[SS_PATHS_GRID]) == 0 ? SS_PATHS_GRID : SS_PATHS_EXACT;
}

static ss_status store_weights(ss_study *study, const char *category, const ss_weights *weights,
                               const char *origin, ss_error *err)
{
    SS_TRY(ss_study_write(study, category, weights_set, SS_FEATURE_COUNT, weights->weight, err));
    SS_TRY(ss_study_write(study, category, eigenvalues_set, SS_FEATURE_COUNT, weights->eigenvalue,
                          err));
    return ss_study_set_text(study, category, "complexity", "weights", origin, err);
}

static ss_status read_weights(ss_study *study, const char *category, ss_weights *weights,
                              ss_error *err)
{
    SS_TRY(ss_study_read(study, category, weights_set, 0, SS_FEATURE_COUNT, weights->weight, err));
    SS_TRY(ss_study_read(study, category, eigenvalues_set, 0, SS_FEATURE_COUNT, weights->eigenvalue,
                         err));
    for (size_t i = 0; i < SS_FEATURE_COUNT; i++)
        if (!isfinite(weights->weight[i]))
            return ss_fail(err, SS_EINPUT, "%s: %s/%s: a weight is not finite",
                           ss_study_path(study), category, weights_set.name);
    return SS_OK;
}

ss_status ss_rating_begin(ss_study *study, const char *category, ss_rating rating, ss_error *err)
{
    ss_weights kept = {0};
    ss_rating before = {0};
    bool keeps = !rating.weights && ss_study_is_extract(study, category) &&
                 ss_study_has(study, category, weights_set.name);
    const char *origin = ss_study_get_text(study, category, "complexity", "weights", "given");
    ss_path_kind fitted_on = keeps ? ss_weights_paths(study, category) : rating.paths;
    if (keeps) {
        SS_TRY(ss_rating_stored(study, category, &before, err));
        SS_TRY(read_weights(study, category, &kept, err));
        rating.weights = before.weights;
    }
    ss_study_outdate(study, category, "complexity");
    if (keeps)
        SS_TRY(store_weights(study, category, &kept, origin, err));
    SS_TRY(
        ss_study_set_text(study, category, "complexity", "paths", path_names[rating.paths], err));
    if (fitted_on != rating.paths)
        SS_TRY(ss_study_set_text(study, category, "complexity", "weights_paths",
                                 path_names[fitted_on], err));
    SS_TRY(ss_study_set_text(study, category, "complexity", "weights_asked",
                             rating.weights ? rating.weights : "fit", err));
    SS_TRY(ss_rating_append(study, category, NULL, 0, err));
    const ss_attribute names = {
        .key = "names", .count = SS_FEATURE_COUNT, .texts = ss_feature_names};
    return ss_study_set(study, category, features_set.name, names, err);
}

ss_status ss_rating_append(ss_study *study, const char *category, const double *features,
                           size_t rows, ss_error *err)
{
    return ss_study_append(study, category, features_set, rows, features, err);
}

/* Reads the next features from *row on, and moves it past them. *count is 0 at the end. */
static ss_status next_features(ss_study *study, const char *category, size_t *row, size_t *count,
                               double features[ROWS_AT_ONCE][SS_FEATURE_COUNT], ss_error *err)
{
    size_t first = *row, left = ss_study_scenario_count(study, category) - first;
    *count = left < ROWS_AT_ONCE ? left : ROWS_AT_ONCE;
    *row += *count;
    return ss_study_read(study, category, features_set, first, *count, features, err);
}

ss_status ss_rating_weigh(ss_rating rating, const ss_feature_moments *moments, ss_weights *weights,
                          const char **origin, ss_error *err)
{
    SS_TRY(ss_weights_from_moments(moments, weights, err)); /* always sets the eigenvalues */
    *origin = weights->fitted ? "fitted" : "paper";
    if (!rating.weights || strcmp(rating.weights, "fit") == 0)
        return SS_OK;
    if (strcmp(rating.weights, "paper") == 0) {
        ss_weights paper = ss_weights_paper();
        memcpy(weights->weight, paper.weight, sizeof paper.weight);
        *origin = "paper";
    } else {
        parse_numbers(rating.weights, weights->weight);
        *origin = "given";
    }
    return SS_OK;
}

static ss_status choose_weights(ss_study *study, const char *category, ss_weights *weights,
                                ss_error *err)
{
    ss_rating rating;
    SS_TRY(ss_rating_stored(study, category, &rating, err));
    double features[ROWS_AT_ONCE][SS_FEATURE_COUNT];
    ss_feature_moments moments = {0};
    size_t row = 0, count = 0;
    do {
        SS_TRY(next_features(study, category, &row, &count, features, err));
        ss_feature_moments_add(&moments, features[0], count);
    } while (count > 0);
    const char *origin = NULL;
    SS_TRY(ss_rating_weigh(rating, &moments, weights, &origin, err));
    return store_weights(study, category, weights, origin, err);
}

ss_status ss_rating_finish(ss_study *study, const char *category, ss_error *err)
{
    ss_weights weights = {0};
    if (ss_study_has(study, category, weights_set.name))
        SS_TRY(read_weights(study, category, &weights, err));
    else
        SS_TRY(choose_weights(study, category, &weights, err));
    double features[ROWS_AT_ONCE][SS_FEATURE_COUNT], scores[ROWS_AT_ONCE];
    size_t row = 0, count = 0;
    do {
        SS_TRY(next_features(study, category, &row, &count, features, err));
        for (size_t i = 0; i < count; i++)
            scores[i] = ss_complexity_score(&weights, features[i]);
        SS_TRY(ss_study_append(study, category, score_set, count, scores, err));
    } while (count > 0);
    ss_study_seal(study, category);
    return ss_study_compress(study, err);
}
