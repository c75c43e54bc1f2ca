/* The merge stage: joins shards. At most two are open at a time, so there can be many. */
#include "study/job/job.h"
#include "study/job/stage_tables.h"
#include "study/parallel/options.h"
#include "study/parallel/shard.h"
#include "study/robots/results.h"
#include "study/stages/analysis.h"
#include "study/stages/merge_kept.h"
#include "study/stored/copy.h"
#include "study/stored/repeats.h"
#include "study/stored/revision.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct merger {
    ss_job *job;
    ss_study *first_shard; /* the first file, with which the others must agree */
    ss_study *shard;       /* the one being read */
    const char **paths;    /* [shard_count], in the shards' order */
    size_t shard_count;
} merger;

/* Reads a study's shard number and count, and checks that it holds that shard's scenarios. */
static ss_status read_shard_number(ss_study *study, size_t *shard, size_t *shard_count,
                                   ss_error *err)
{
    const char *path = ss_study_path(study), *category;
    ss_attribute place = ss_study_get(study, ss_study_category(study, 0), NULL, "shard");
    if (place.count != 2 || !place.integers || place.integers[0] < 0 ||
        place.integers[0] >= place.integers[1] || place.integers[1] > SS_MAX_SHARDS)
        return ss_fail(err, SS_EINPUT, "%s is not a shard: it was not made with --shard", path);
    *shard = (size_t)place.integers[0];
    *shard_count = (size_t)place.integers[1];
    for (size_t i = 0; (category = ss_study_category(study, i)); i++) {
        uint64_t total = (uint64_t)ss_study_get_integer(study, category, NULL, "count", -1);
        uint64_t first = ss_shard_start(total, *shard, *shard_count);
        size_t rows = ss_study_scenario_count(study, category);
        int64_t ends[] = {(int64_t)first, (int64_t)(first + rows - 1)};
        for (size_t end = 0; end < 2 && rows > 0; end++)
            SS_TRY(ss_study_read(study, category, ss_fields[SS_FIELD_INDEX], end * (rows - 1), 1,
                                 &ends[end], err));
        if (total > SS_MAX_SCENARIOS || ss_study_is_extract(study, category) ||
            first + rows != ss_shard_start(total, *shard + 1, *shard_count) ||
            (uint64_t)ends[0] != first || (uint64_t)ends[1] != first + rows - 1)
            return ss_fail(err, SS_EINPUT, "%s: %s does not hold the scenarios of shard %zu/%zu",
                           path, category, *shard, *shard_count);
    }
    return SS_OK;
}

static bool same_values(ss_attribute a, ss_attribute b)
{
    if (a.count != b.count || !a.texts != !b.texts || !a.integers != !b.integers)
        return false;
    for (size_t i = 0; i < a.count; i++)
        if (a.texts      ? strcmp(a.texts[i], b.texts[i]) != 0
            : a.integers ? a.integers[i] != b.integers[i]
                         : a.reals[i] != b.reals[i])
            return false;
    return true;
}

/* Returns the key of an attribute of `a` that is missing or different in `b`, or NULL. */
static const char *differing_attribute(ss_study *a, ss_study *b, const char *category,
                                       const char *name)
{
    ss_attribute own;
    for (size_t i = 0; (own = ss_study_attribute(a, category, name, i)).key; i++) {
        /* Whether weights could be fitted varies by shard, and is decided again after merging. */
        bool may_differ = strcmp(own.key, name ? "weights" : "shard") == 0;
        if (!may_differ && !same_values(own, ss_study_get(b, category, name, own.key)))
            return own.key;
    }
    return NULL;
}

static bool has_same_robots(ss_study *a, ss_study *b, const char *category)
{
    ss_robot_entry entry;
    for (size_t i = 0; ss_robot_entry_at(a, category, i, &entry); i++) {
        const ss_name group = ss_robot_result_name(&entry, NULL);
        if (differing_attribute(a, b, category, group.text))
            return false;
    }
    return true;
}

static const char *differing_setting(ss_study *a, ss_study *b)
{
    const char *category, *algorithm, *setting;
    for (size_t i = 0; (category = ss_study_category(a, i)); i++) {
        if (!ss_study_has(b, category, NULL))
            return "categories";
        if (ss_study_has(a, category, "complexity") && !ss_study_has(b, category, "complexity"))
            return "stages (complexity)";
        if ((setting = differing_attribute(a, b, category, NULL)) ||
            (setting = differing_attribute(a, b, category, "complexity")))
            return setting;
        if (!has_same_robots(a, b, category))
            return "robots";
        for (size_t j = 0; (algorithm = ss_study_result(a, category, j)); j++) {
            ss_name results = ss_result_name(algorithm, NULL);
            if (!ss_study_has(b, category, results.text))
                return "algorithms";
            if (ss_revision_stored(a, category, algorithm) !=
                ss_revision_stored(b, category, algorithm))
                return "algorithms' revisions";
            if (differing_attribute(a, b, category, results.text))
                return "algorithms";
            if (ss_study_repeat_count(a, category, algorithm) !=
                ss_study_repeat_count(b, category, algorithm))
                return "repeats";
            if (ss_has_result(a, category, algorithm, SS_RESULT_CLEAN) !=
                ss_has_result(b, category, algorithm, SS_RESULT_CLEAN))
                return "stored results (clean)";
        }
    }
    return NULL;
}

static ss_status open_shard(merger *m, const char *path, size_t *shard, ss_error *err)
{
    ss_study_close(m->shard, SS_OK, NULL);
    SS_TRY(ss_study_open(path, &m->shard, err));
    size_t shard_count = 0;
    SS_TRY(read_shard_number(m->shard, shard, &shard_count, err));
    const char *setting = shard_count != m->shard_count
                              ? "number of shards"
                              : differing_setting(m->first_shard, m->shard);
    if (setting || (setting = differing_setting(m->shard, m->first_shard)))
        return ss_fail(err, SS_EINPUT, "%s and %s have different settings: they differ in their %s",
                       ss_study_path(m->first_shard), path, setting);
    return SS_OK;
}

static ss_status refuse_missing(const merger *m, ss_error *err)
{
    enum { MOST_NAMED = 20 };
    char list[MOST_NAMED * 12] = "";
    size_t missing = 0, length = 0;
    for (size_t i = 0; i < m->shard_count; i++)
        if (!m->paths[i] && missing++ < MOST_NAMED)
            length += (size_t)snprintf(list + length, sizeof list - length, "%s%zu",
                                       length ? ", " : "", i);
    if (missing == 0)
        return SS_OK;
    return ss_fail(err, SS_EINPUT, "%zu of the %zu shards %s missing: %s%s", missing,
                   m->shard_count, missing == 1 ? "is" : "are", list,
                   missing > MOST_NAMED ? " and more" : "");
}

static ss_status put_in_order(merger *m, const char *const *files, size_t count, ss_error *err)
{
    size_t shard = 0;
    SS_TRY(ss_study_open(files[0], &m->first_shard, err));
    SS_TRY(read_shard_number(m->first_shard, &shard, &m->shard_count, err));
    if (!(m->paths = calloc(m->shard_count, sizeof *m->paths)))
        return ss_fail_memory(err);
    for (size_t i = 0; i < count; i++) {
        SS_TRY(ss_progress(m->job->observer, "checking shards", i, count, err));
        SS_TRY(open_shard(m, files[i], &shard, err));
        if (m->paths[shard])
            return ss_fail(err, SS_EINPUT, "shard %zu/%zu is given twice: as %s and as %s", shard,
                           m->shard_count, m->paths[shard], files[i]);
        m->paths[shard] = files[i];
    }
    return refuse_missing(m, err);
}

/* Appends a group's per-scenario datasets, except the scores, which depend on all shards. */
static ss_status copy_columns(const ss_copy *copy, const char *group, ss_error *err)
{
    const char *member;
    for (size_t i = 0; (member = ss_study_member(copy->from, copy->category, group, i)); i++) {
        ss_name name;
        if (snprintf(name.text, sizeof name.text, "%s/%s", group, member) < (int)sizeof name.text &&
            strcmp(name.text, "complexity/score") != 0 &&
            ss_is_column(copy->from, copy->category, name.text))
            SS_TRY(ss_copy_column(copy, name.text, err));
    }
    return ss_copy_attributes(copy, group, NULL, err);
}

static ss_status append_part(void *context, size_t place, ss_error *err)
{
    const merger *m = context;
    const char *category = m->job->parts[place].name, *algorithm;
    const ss_copy copy = {.from = m->shard,
                          .to = m->job->study,
                          .category = category,
                          .count = ss_study_scenario_count(m->shard, category)};
    SS_TRY(ss_copy_attributes(&copy, NULL, "shard", err));
    SS_TRY(ss_copy_scenarios(&copy, err));
    SS_TRY(copy_columns(&copy, "complexity", err));
    for (size_t i = 0; (algorithm = ss_study_result(m->shard, category, i)); i++)
        SS_TRY(copy_columns(&copy, ss_result_name(algorithm, NULL).text, err));
    ss_robot_entry robot;
    for (size_t i = 0; ss_robot_entry_at(m->shard, category, i, &robot); i++) {
        SS_TRY(copy_columns(&copy, ss_robot_result_name(&robot, NULL).text, err));
        SS_TRY(ss_robot_entry_write(copy.to, category, &robot, err));
    }
    return SS_OK;
}

static ss_status finish_part(void *context, size_t place, ss_error *err)
{
    const ss_job *job = context;
    const char *category = job->parts[place].name;
    ss_study_seal(job->study, category);
    if (!ss_study_has(job->study, category, "complexity"))
        return SS_OK;
    return ss_rating_finish(job->study, category, err);
}

static ss_status merge_files(merger *m, const char *path, const char *const *files, size_t count,
                             ss_table **table, ss_error *err)
{
    ss_job *job = m->job;
    if (count == 0)
        return ss_fail(err, SS_EUSAGE, "there is no shard to merge");
    for (size_t i = 0; i < count; i++)
        SS_TRY(ss_refuse_same_file(path, files[i], err));
    SS_TRY(ss_study_create(path, job->options.force, job->options.threads, &job->study, err));
    SS_TRY(put_in_order(m, files, count, err));
    SS_TRY(ss_job_add_stored_parts(job, m->first_shard, err));
    for (size_t i = 0; i < job->part_count; i++)
        SS_TRY(ss_study_add_category(job->study, job->parts[i].name, err));
    for (size_t i = 0, shard = 0; i < m->shard_count; i++) {
        SS_TRY(ss_progress(job->observer, "merging", i, m->shard_count, err));
        SS_TRY(open_shard(m, m->paths[i], &shard, err));
        SS_TRY(ss_for_each(job->part_count, job->options.threads, append_part, m, err));
    }
    SS_TRY(ss_for_each(job->part_count, job->options.threads, finish_part, job, err));
    if (!job->options.panel)
        job->options.panel =
            ss_study_get_text(m->first_shard, job->parts[0].name, NULL, "shard_panel", NULL);
    SS_TRY(ss_job_analyze(job, err));
    SS_TRY(ss_merge_kept_runs(job->study, m->paths, m->shard_count, job->observer, err));
    SS_TRY(ss_revisions_warn(job->study, job->observer, err));
    return ss_closing_table(job, table, err);
}

ss_status ss_merge(const char *study, const char *const *shards, size_t shard_count,
                   const ss_study_options *options, const ss_observer *observer, ss_table **table,
                   ss_error *err)
{
    SS_TRY(ss_check_stage(options, table, err));
    SS_NEED(study);
    SS_NEED_TEXTS(shards, shard_count);
    ss_job job = ss_job_begin(options, observer, table);
    merger m = {.job = &job};
    ss_status status =
        ss_job_end(&job, merge_files(&m, study, shards, shard_count, table, err), table, err);
    free(m.paths);
    ss_study_close(m.shard, SS_OK, NULL);
    return ss_study_close(m.first_shard, status, err);
}
