#include "study/parallel/options.h"

#include "core/base/limits.h"

static ss_status take(ss_study_options *options, const ss_study_options *given, ss_error *err)
{
    *options = ss_study_defaults();
    SS_TAKE_RELEASED_OPTIONS(*options, keep, given);
    return SS_OK;
}

ss_status ss_check_stage(const ss_study_options *given, ss_table **table, ss_error *err)
{
    if (table)
        *table = NULL;
    ss_study_options options;
    SS_TRY(take(&options, given, err));
    SS_NEED_TEXTS(options.specs, options.spec_count);
    if (options.agents > SS_MAX_AGENTS)
        return ss_fail(err, SS_EUSAGE, "a scenario has at most %d agents", SS_MAX_AGENTS);
    return ss_threads_begin(&options.threads, err);
}

ss_study_options ss_take_study_options(const ss_study_options *given)
{
    ss_study_options options;
    take(&options, given, NULL);
    options.threads = ss_threads(options.threads);
    return options;
}
