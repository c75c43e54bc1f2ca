#include "study/inspect/show.h"

#include "core/base/arguments.h"
#include "core/scenario/unreachable_goals.h"
#include "core/text/suggest.h"
#include "io/scenario/maps/floor_plan.h"
#include "study/inspect/show_plan.h"
#include "study/source/model_file.h"
#include "study/source/predictions.h"
#include "study/stored/revision.h"

#include <stdlib.h>
#include <string.h>

enum { OVERVIEW_ROWS = 10 }; /* of each list in an overview */

static ss_status show_source(ss_source *source, const ss_show_options *options, bool overview,
                             const ss_model *model, const ss_observer *observer, ss_table **tables,
                             ss_error *err)
{
    ss_aspect aspect = SS_ASPECT_FEATURES;
    while (options->table && strcasecmp(options->table, ss_aspect_names[aspect]) != 0)
        if (++aspect == SS_ASPECT_COUNT)
            return ss_fail_unknown(err, SS_EUSAGE, "table", options->table, ss_aspect_names,
                                   SS_ASPECT_COUNT);
    SS_TRY(ss_source_select(source, options->selection, err));
    if (ss_source_study(source)) {
        SS_TRY(ss_revisions_warn(ss_source_study(source), observer, err));
        SS_TRY(ss_predictions_warn_outdated(ss_source_study(source), observer, err));
    }
    bool names_one =
        ss_source_count(source) == 1 && (options->selection || !ss_source_study(source));
    if (!names_one && !options->table)
        return ss_show_contents(source, observer, tables, err);
    ss_source_block block;
    SS_TRY(ss_source_pick(source, options->selection, &block, err));
    ss_warn_unreachable_goals(block.scenarios[0], ss_source_name(source, &block, 0).text, observer);
    if (options->table || !overview)
        return ss_show_scenario(source, &block, aspect, model, SIZE_MAX, observer, tables, err);
    for (; aspect < SS_ASPECT_TRAITS; aspect++) {
        ss_table *table = NULL;
        SS_TRY(
            ss_show_scenario(source, &block, aspect, model, OVERVIEW_ROWS, observer, &table, err));
        if (ss_table_rows(table) > 0)
            *tables++ = table;
        else
            ss_table_free(table);
    }
    return SS_OK;
}

ss_status ss_show_tables(const char *path, const ss_show_options *given, bool overview,
                         const ss_observer *observer, ss_table *tables[SS_ASPECT_COUNT],
                         ss_error *err)
{
    for (size_t i = 0; i < SS_ASPECT_COUNT; i++)
        tables[i] = NULL;
    ss_show_options options = ss_show_defaults();
    SS_TAKE_OPTIONS(options, given);
    SS_TRY(ss_threads_begin(NULL, err));
    if (options.scale != 0 || ss_floor_plan_format(path))
        return ss_show_floor_plan(path, options.scale, observer, tables, err);
    ss_source *source = NULL;
    SS_TRY(ss_source_open_rows(path, options.agents, observer, &source, err));
    ss_model *model = NULL;
    ss_status status = ss_model_read(options.model, &model, err);
    if (status == SS_OK)
        status = show_source(source, &options, overview, model, observer, tables, err);
    free(model);
    ss_source_close(source);
    return status;
}

ss_status ss_show(const char *file, const ss_show_options *options, const ss_observer *observer,
                  ss_table **table, ss_error *err)
{
    SS_NEED_OUTPUT(table);
    SS_NEED(file);
    ss_table *tables[SS_ASPECT_COUNT];
    ss_status status = ss_show_tables(file, options, false, observer, tables, err);
    *table = tables[0];
    return status;
}
