#include "study/job/job.h"

#include "core/base/array.h"
#include "study/parallel/options.h"
#include "study/source/model_file.h"
#include "study/stored/category_choice.h"

#include <stdlib.h>

ss_job ss_job_begin(const ss_study_options *options, const ss_observer *observer, ss_table **table)
{
    if (table)
        *table = NULL;
    return (ss_job){.options = ss_take_study_options(options), .observer = observer};
}

ss_status ss_job_end(ss_job *job, ss_status status, ss_table **table, ss_error *err)
{
    if (status == SS_OK) /* the last chance to cancel */
        status = ss_progress(job->observer, "writing", 0, 1, err);
    status = ss_study_close(job->study, status, err);
    ss_journal_close(&job->journal,
                     status != SS_OK && job->options.resume && job->journal.records > 1);
    for (size_t i = 0; i < job->part_count; i++) {
        ss_category_free(job->parts[i].recipe);
        free(job->parts[i].indices);
    }
    free(job->model);
    free(job->parts);
    free(job->record.data);
    ss_algorithms_free(&job->algorithms);
    if (table && status != SS_OK) {
        ss_table_free(*table);
        *table = NULL;
    }
    return status;
}

ss_status ss_job_add_part(ss_job *job, ss_job_part part, ss_error *err)
{
    if (!SS_RESERVE(job->parts, job->part_capacity, job->part_count + 1)) {
        ss_category_free(part.recipe);
        return ss_fail_memory(err);
    }
    job->parts[job->part_count++] = part;
    return SS_OK;
}

ss_status ss_job_add_stored_parts(ss_job *job, ss_study *study, ss_error *err)
{
    bool *chosen = NULL;
    ss_status status = ss_choose_categories(study, job->options.categories, &chosen, err);
    const char *name;
    for (size_t i = 0; status == SS_OK && (name = ss_study_category(study, i)); i++)
        if (chosen[i])
            status = ss_job_add_part(
                job, (ss_job_part){.name = name, .count = ss_study_scenario_count(study, name)},
                err);
    free(chosen);
    return status;
}

ss_status ss_job_parse_rating(ss_job *job, ss_error *err)
{
    SS_TRY(ss_rating_parse(job->options.paths, job->options.weights, &job->rating, err));
    return job->model ? SS_OK : ss_model_read(job->options.model, &job->model, err);
}

ss_status ss_job_parse_algorithms(ss_job *job, ss_error *err)
{
    const char *list = job->options.algorithms ? job->options.algorithms : SS_DEFAULT_ALGORITHMS;
    if (job->options.repeats > SS_MAX_REPEATS)
        return ss_fail(err, SS_EUSAGE, "a scenario has at most %d repeats", SS_MAX_REPEATS);
    SS_TRY(ss_algorithms_parse(list, &job->algorithms, err));
    for (size_t i = 0; i < job->algorithms.count; i++)
        SS_TRY(ss_study_check_name("algorithm", ss_algorithm_name(job->algorithms.items[i]), err));
    return SS_OK;
}
