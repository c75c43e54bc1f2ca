/* Checks the shapes of a study's datasets and the range of their values. */
#include "core/base/array.h"
#include "io/study/rows/scenarios.h"
#include "io/study/tree.h"

#include <float.h>
#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FEATURES = 8 };

/* The type, width and range of the optional datasets that have one row for each scenario. */
static const struct column_rule {
    const char *pattern;
    ss_type type;
    size_t width;
    double least, most;
} column_rules[] = {
    {"complexity/features", SS_REAL, FEATURES, 0, DBL_MAX},
    {"complexity/score", SS_REAL, 0, -DBL_MAX, DBL_MAX},
    {"complexity/predicted", SS_REAL, 0, -DBL_MAX, DBL_MAX},
    {"complexity/unlike", SS_INT64, 0, 0, 1},
    {"results/*/quality", SS_REAL, 0, 0, 1},
    {"results/*/path_ratio", SS_REAL, 0, 0, DBL_MAX},
    {"results/*/solved", SS_INT64, 0, 0, 1},
    {"results/*/collisions", SS_INT64, 0, 0, UINT32_MAX},
    {"results/*/arrived", SS_INT64, 0, 0, SS_MAX_AGENTS},
    {"results/*/clean", SS_INT64, 0, 0, 1},
    {"results/*/deepest", SS_REAL, 0, 0, DBL_MAX},
    {"results/*/repeat_quality", SS_REAL, 0, 0, 1},
    {"results/*/repeat_solved", SS_INT64, 0, 0, 1},
    {"results/*/repeat_collisions", SS_INT64, 0, 0, UINT32_MAX},
    {"results/*/repeat_arrived", SS_INT64, 0, 0, SS_MAX_AGENTS},
    {"results/*/repeat_clean", SS_INT64, 0, 0, 1},
    {"robots/*/*/success", SS_INT64, 0, 0, 1},
    {"robots/*/*/collision", SS_INT64, 0, 0, 1},
    {"robots/*/*/timeout", SS_INT64, 0, 0, 1},
    {"robots/*/*/spl", SS_REAL, 0, 0, 1},
    {"robots/*/*/time", SS_REAL, 0, 0, DBL_MAX},
    {"analysis/quality", SS_REAL, 0, 0, 1},
    {"analysis/cluster", SS_INT64, 0, 0, UINT8_MAX},
    {"witness/quality", SS_REAL, 0, 0, 1},
};

static const struct column_rule *rule_for(const char *name)
{
    for (size_t i = 0; i < SS_COUNT(column_rules); i++)
        if (fnmatch(column_rules[i].pattern, name, FNM_PATHNAME) == 0)
            return &column_rules[i];
    return NULL;
}

/* Checks that the dataset has *rows rows, unless that is SIZE_MAX, and sets *rows to its count. */
static ss_status require_rows(ss_study *study, const char *category, ss_dataset dataset,
                              size_t *rows, ss_error *err)
{
    const ss_node *node = NULL;
    SS_TRY(ss_node_require(study, category, dataset, &node, err));
    if (*rows != SIZE_MAX && node->rows != *rows)
        return ss_fail_dataset(study, category, dataset.name, err,
                               "it has the wrong shape: %zu rows, not %zu", node->rows, *rows);
    *rows = node->rows;
    return SS_OK;
}

static ss_status check_fields(ss_study *study, const char *category, ss_error *err)
{
    /* A field has as many rows as the field `rows_of`, plus one if it holds offsets. An optional
     * field is required if the field `required_by` exists. */
    static const struct {
        ss_field rows_of, required_by;
        size_t extra;
    } rules[SS_FIELD_COUNT] = {
        [SS_FIELD_AGENT_END] = {.rows_of = SS_FIELD_INDEX, .extra = 1},
        [SS_FIELD_OBSTACLE_RANGE] = {.rows_of = SS_FIELD_INDEX},
        [SS_FIELD_START] = {.rows_of = SS_FIELD_START},
        [SS_FIELD_GOAL] = {.rows_of = SS_FIELD_START},
        [SS_FIELD_RADIUS] = {.rows_of = SS_FIELD_START},
        [SS_FIELD_SPEED] = {.rows_of = SS_FIELD_START},
        [SS_FIELD_HEADING] = {.rows_of = SS_FIELD_START},
        [SS_FIELD_INITIAL_SPEED] = {.rows_of = SS_FIELD_START},
        [SS_FIELD_GROUP] = {.rows_of = SS_FIELD_START},
        [SS_FIELD_PATH_LENGTH] = {.rows_of = SS_FIELD_START},
        [SS_FIELD_BOX] = {.rows_of = SS_FIELD_BOX},
        [SS_FIELD_SOURCE] = {SS_FIELD_INDEX, SS_FIELD_SOURCE, 0},
        [SS_FIELD_SHAPE] = {SS_FIELD_BOX, SS_FIELD_VERTICES, 0},
        [SS_FIELD_VERTEX_END] = {SS_FIELD_BOX, SS_FIELD_SHAPE, 1},
        [SS_FIELD_VERTICES] = {SS_FIELD_VERTICES, SS_FIELD_VERTEX_END, 0},
        [SS_FIELD_GOAL_END] = {SS_FIELD_START, SS_FIELD_GOAL_SPEED, 1},
        [SS_FIELD_GOAL_BOX] = {SS_FIELD_GOAL_BOX, SS_FIELD_GOAL_END, 0},
        [SS_FIELD_GOAL_SPEED] = {SS_FIELD_GOAL_BOX, SS_FIELD_GOAL_BOX, 0},
    };
    size_t rows[SS_FIELD_COUNT] = {0};
    for (ss_field field = 0; field < SS_FIELD_COUNT; field++) {
        if (field >= SS_FIELD_SOURCE && !ss_study_has(study, category, ss_fields[field].name) &&
            !ss_study_has(study, category, ss_fields[rules[field].required_by].name))
            continue;
        ss_field rows_of = rules[field].rows_of;
        rows[field] = rows_of == field ? SIZE_MAX : rows[rows_of] + rules[field].extra;
        SS_TRY(require_rows(study, category, ss_fields[field], &rows[field], err));
    }
    return SS_OK;
}

static ss_status check_column(ss_study *study, const char *category, const char *name,
                              ss_error *err)
{
    const struct column_rule *rule = rule_for(name);
    size_t rows = ss_study_scenario_count(study, category);
    return require_rows(study, category, (ss_dataset){name, rule->type, rule->width, NULL}, &rows,
                        err);
}

/* A name with a slash would be loaded as a plug-in, which a study file must not be able to
 * cause. */
static ss_status check_panel(ss_study *study, const char *category, const char *owner,
                             const char *key, ss_error *err)
{
    const char *panel = ss_study_get_text(study, category, owner, key, NULL);
    if (!panel || (*panel && !strchr(panel, '/')))
        return SS_OK;
    return ss_fail(err, SS_EINPUT, "%s: %s: the attribute %s must name algorithms, not '%.100s'",
                   study->path, category, key, panel);
}

static ss_status check_results(ss_study *study, const char *category, const char *algorithm,
                               ss_error *err)
{
    size_t rows = ss_study_scenario_count(study, category);
    size_t repeats = ss_study_repeat_count(study, category, algorithm);
    for (ss_result result = 0; result < SS_RESULT_COUNT; result++) {
        ss_name name = ss_result_name(algorithm, ss_results[result].column.name);
        if (!ss_results[result].optional || ss_study_has(study, category, name.text))
            SS_TRY(check_column(study, category, name.text, err));
        name = ss_repeat_result_name(algorithm, result);
        if (repeats == 1 || !ss_results[result].repeated ||
            !ss_study_has(study, category, name.text))
            continue;
        if (repeats > SS_MAX_REPEATS)
            return ss_fail_dataset(study, category, name.text, err,
                                   "it has over the limit of %d repeats", SS_MAX_REPEATS);
        const ss_dataset dataset = {name.text, rule_for(name.text)->type, repeats, NULL};
        SS_TRY(require_rows(study, category, dataset, &rows, err));
    }
    return SS_OK;
}

static ss_status check_category(ss_study *study, const char *category, ss_error *err)
{
    SS_TRY(check_fields(study, category, err));
    SS_TRY(check_panel(study, category, "analysis", "panel", err));
    SS_TRY(check_panel(study, category, NULL, "shard_panel", err));
    for (size_t i = 0; i < SS_COUNT(column_rules); i++)
        if (ss_study_has(study, category, column_rules[i].pattern))
            SS_TRY(check_column(study, category, column_rules[i].pattern, err));
    const char *algorithm;
    for (size_t a = 0; (algorithm = ss_study_result(study, category, a)); a++)
        SS_TRY(check_results(study, category, algorithm, err));
    return SS_OK;
}

ss_status ss_study_check_layout(ss_study *study, ss_error *err)
{
    const char *category;
    size_t count = 0;
    for (; (category = ss_study_category(study, count)); count++)
        SS_TRY(check_category(study, category, err));
    return count ? SS_OK : ss_fail(err, SS_EINPUT, "%s: the study has no category", study->path);
}

ss_status ss_study_check_values(ss_study *study, const char *category, ss_dataset dataset,
                                size_t first, size_t count, const void *values, ss_error *err)
{
    const struct column_rule *rule = rule_for(dataset.name);
    size_t width = dataset.width ? dataset.width : 1;
    for (size_t i = 0; rule && dataset.type != SS_TEXT && i < count * width; i++) {
        double value = dataset.type == SS_REAL ? ((const double *)values)[i]
                                               : (double)ss_integer_at(values, dataset.type, i);
        if (!(value >= rule->least && value <= rule->most))
            return ss_fail_dataset(study, category, dataset.name, err, "row %zu is %s",
                                   first + i / width,
                                   isnan(value) ? "not a number (NaN)" : "out of range");
    }
    return SS_OK;
}

ss_status ss_study_read_column(ss_study *study, const char *category, const char *name,
                               size_t width, double **values, ss_error *err)
{
    const ss_dataset dataset = {name, SS_REAL, width, NULL};
    size_t rows = ss_study_scenario_count(study, category), stride = width ? width : 1;
    *values = NULL;
    SS_TRY(require_rows(study, category, dataset, &rows, err));
    double *read = calloc(rows * stride + 1, sizeof *read);
    if (!read)
        return ss_fail_memory(err);
    ss_status status = ss_study_read(study, category, dataset, 0, rows, read, err);
    if (status == SS_OK)
        status = ss_study_check_values(study, category, dataset, 0, rows, read, err);
    if (status == SS_OK)
        *values = read;
    else
        free(read);
    return status;
}

static ss_status read_members(ss_study *study, const char *category, ss_dataset set, size_t count,
                              size_t *rows, bool *seen, ss_error *err)
{
    size_t scenarios = ss_study_scenario_count(study, category);
    for (size_t i = 0; i < count; i++) {
        int64_t row = 0;
        SS_TRY(ss_study_read(study, category, set, i, 1, &row, err));
        if (row < 0 || (uint64_t)row >= scenarios || seen[row])
            return ss_fail_dataset(study, category, set.name, err,
                                   "it names row %lld, which is not one of the %zu, or comes twice",
                                   (long long)row, scenarios);
        seen[row] = true;
        rows[i] = (size_t)row;
    }
    return SS_OK;
}

ss_status ss_study_read_set(ss_study *study, const char *category, const char *set, size_t **rows,
                            size_t *count, ss_error *err)
{
    ss_name name;
    snprintf(name.text, sizeof name.text, "analysis/%s", set);
    const ss_dataset dataset = {name.text, SS_INT64, 0, NULL};
    size_t stored = SIZE_MAX;
    *rows = NULL;
    *count = 0;
    SS_TRY(require_rows(study, category, dataset, &stored, err));
    size_t *read = calloc(stored + 1, sizeof *read);
    bool *seen = calloc(ss_study_scenario_count(study, category) + 1, sizeof *seen);
    ss_status status = read && seen
                           ? read_members(study, category, dataset, stored, read, seen, err)
                           : ss_fail_memory(err);
    free(seen);
    if (status != SS_OK) {
        free(read);
        return status;
    }
    *rows = read;
    *count = stored;
    return SS_OK;
}
