#include "study/stored/revision.h"

#include "study/stored/panel.h"
#include "study/stored/rerun.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

ss_status ss_revision_store(ss_study *study, const char *category, const ss_algorithm *algorithm,
                            ss_error *err)
{
    const char *name = ss_algorithm_name(algorithm);
    if (!ss_algorithm_is_built_in(algorithm) && ss_algorithm_name_was_free(name))
        return SS_OK; /* A namesake is told by having no revision. */
    ss_name group = ss_result_name(name, NULL);
    return ss_study_set_integer(study, category, group.text, "revision",
                                ss_algorithm_revision(algorithm), err);
}

bool ss_is_namesake(ss_study *study, const char *category, const char *algorithm)
{
    const ss_name group = ss_result_name(algorithm, NULL);
    return ss_algorithm_name_was_free(algorithm) &&
           ss_study_has_results(study, category, algorithm) &&
           ss_study_get(study, category, group.text, "revision").count == 0;
}

int64_t ss_revision_stored(ss_study *study, const char *category, const char *algorithm)
{
    return ss_study_get_integer(study, category, ss_result_name(algorithm, NULL).text, "revision",
                                ss_algorithm_name_was_free(algorithm) ? 0 : 1);
}

int64_t ss_revision_built_in(const char *algorithm)
{
    ss_algorithm_list list = {0};
    int64_t revision = ss_rerun_add(algorithm, &list) ? ss_algorithm_revision(list.items[0]) : 0;
    ss_algorithms_free(&list);
    return revision;
}

bool ss_revision_differs(ss_study *study, const char *category, const char *algorithm)
{
    int64_t built_in = ss_revision_built_in(algorithm);
    return built_in > 0 && ss_study_has_results(study, category, algorithm) &&
           ss_revision_stored(study, category, algorithm) != built_in;
}

ss_status ss_revisions_record(ss_study *study, const char *category, const char *group,
                              const char *key, const char *const *algorithms, size_t count,
                              ss_error *err)
{
    int64_t *revisions = calloc(count + 1, sizeof *revisions);
    if (!revisions)
        return ss_fail_memory(err);
    for (size_t i = 0; i < count; i++)
        revisions[i] = ss_revision_stored(study, category, algorithms[i]);
    ss_status status = ss_study_set(study, category, group,
                                    (ss_attribute){key, count, true, .integers = revisions}, err);
    free(revisions);
    return status;
}

bool ss_revisions_match(ss_attribute recorded, const char *const *algorithms, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        int64_t built_in = ss_revision_built_in(algorithms[i]);
        int64_t unrecorded = ss_algorithm_name_was_free(algorithms[i]) ? 0 : 1;
        int64_t used = recorded.integers && i < recorded.count ? recorded.integers[i] : unrecorded;
        if (built_in > 0 && used != built_in)
            return false;
    }
    return true;
}

static bool is_mixed(ss_study *study, const char *algorithm, int64_t revision)
{
    const char *category;
    for (size_t i = 0; (category = ss_study_category(study, i)); i++)
        if (ss_study_has_results(study, category, algorithm) &&
            ss_revision_stored(study, category, algorithm) != revision)
            return true;
    return false;
}

/* Only an extract keeps its sets when its panel's results are replaced. */
static bool has_sets_of_other_revisions(ss_study *study, const char *category)
{
    if (ss_study_get(study, category, "analysis", "panel_replaced").count == 0)
        return false;
    ss_panel panel;
    ss_panel_pick(study, category, ss_study_get_text(study, category, "analysis", "panel", ""),
                  &panel);
    return !ss_revisions_match(ss_study_get(study, category, "analysis", "panel_revisions"),
                               panel.names, panel.count);
}

void ss_revisions_note(ss_study *study, ss_table *table)
{
    const char *category, *name;
    for (size_t c = 0; (category = ss_study_category(study, c)); c++) {
        for (size_t a = 0; (name = ss_study_algorithm(study, category, a)); a++) {
            if (!ss_revision_differs(study, category, name))
                continue;
            int64_t stored = ss_revision_stored(study, category, name);
            bool mixed = is_mixed(study, name, stored);
            if (ss_is_namesake(study, category, name))
                ss_table_add_note(table,
                                  "The results of %s%s%s are not from the built-in algorithm of "
                                  "that name.",
                                  name, mixed ? " in " : "", mixed ? category : "");
            else
                ss_table_add_note(table,
                                  "The results of %s%s%s are from its revision %" PRId64
                                  ", and this steerspace has revision %" PRId64 ".",
                                  name, mixed ? " in " : "", mixed ? category : "", stored,
                                  ss_revision_built_in(name));
        }
        if (has_sets_of_other_revisions(study, category))
            ss_table_add_note(table, "The sets were cut by another revision of their panel.");
    }
}

ss_status ss_revisions_warn(ss_study *study, const ss_observer *observer, ss_error *err)
{
    ss_table *table = ss_table_create(NULL, 0);
    ss_revisions_note(study, table);
    SS_TRY(ss_table_finish(table, SS_OK, &table, err));
    for (const char *line = ss_table_notes(table); line && *line;) {
        size_t length = strcspn(line, "\n");
        ss_warn(observer, "%s: %.*s", ss_study_path(study), (int)length, line);
        line += length + (line[length] != '\0');
    }
    ss_table_free(table);
    return SS_OK;
}
