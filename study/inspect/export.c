#include "study/inspect/export.h"

#include "core/base/arguments.h"
#include "core/base/array.h"
#include "io/scenario/json.h"
#include "study/inspect/flat_table.h"
#include "study/source/scenario_folder.h"
#include "study/stored/revision.h"

#include <string.h>

static ss_status write_selection(ss_scenario_folder *folder, ss_source *source, bool with_paths,
                                 const ss_observer *observer, ss_error *err)
{
    for (size_t done = 0;;) {
        ss_source_block block;
        SS_TRY(ss_source_next(source, &block, err));
        if (block.count == 0)
            return SS_OK;
        for (size_t i = 0; i < block.count; i++) {
            if (with_paths)
                SS_TRY(ss_scenario_plan(block.scenarios[i], err));
            char index[24];
            snprintf(index, sizeof index, "%lld", (long long)block.scenarios[i]->index);
            ss_name name = ss_source_name(source, &block, i);
            SS_TRY(ss_scenario_folder_add(folder, block.scenarios[i], block.category, index,
                                          block.category ? name.text : block.scenarios[i]->source,
                                          err));
            SS_TRY(ss_progress(observer, "exporting", ++done, ss_source_count(source), err));
        }
    }
}

static ss_status write_source(ss_scenario_folder *folder, const char *path, ss_source *source,
                              const ss_export_options *options, const ss_observer *observer,
                              ss_table *table, ss_error *err)
{
    bool with_table = strcmp(folder->format->name, "csv") == 0 && ss_source_study(source);
    if (options->table_only && !with_table)
        return ss_fail(err, SS_EUSAGE, "--table-only needs --format csv, and a study");
    SS_TRY(ss_source_select(source, options->selection, err));
    ss_table_put_integer(table, options->table_only ? 0 : (int64_t)ss_source_count(source));
    ss_table_put_text(table, with_table ? SS_FLAT_TABLE_FILE : NULL);
    SS_TRY(ss_folder_open(&folder->output, path, options->force, err));
    if (!options->table_only)
        SS_TRY(write_selection(folder, source, options->paths, observer, err));
    if (!with_table)
        return SS_OK;
    SS_TRY(ss_revisions_warn(ss_source_study(source), observer, err));
    SS_TRY(ss_source_select(source, options->selection, err));
    SS_TRY(ss_folder_begin_file(&folder->output, NULL, SS_FLAT_TABLE_FILE, err));
    return ss_flat_table_write(source, folder->output.file, observer, err);
}

ss_status ss_export(const char *path, const char *folder, const ss_export_options *given,
                    const ss_observer *observer, ss_table **table, ss_error *err)
{
    SS_NEED_OUTPUT(table);
    SS_NEED(path);
    SS_NEED(folder);
    static const ss_column columns[] = {{.name = "scenario_files", .type = SS_COLUMN_INTEGER},
                                        {.name = "table_file"}};
    ss_export_options options = ss_export_defaults();
    SS_TAKE_OPTIONS(options, given);
    SS_TRY(ss_threads_begin(NULL, err));
    ss_scenario_folder files = {0};
    ss_source *source = NULL;
    SS_TRY(ss_scenario_format_find(options.format ? options.format : "csv", &files.format, err));
    ss_scenario_format with_paths = *files.format;
    with_paths.write = ss_json_write_with_paths;
    if (options.paths && files.format->write != ss_json_write)
        return ss_fail(err, SS_EUSAGE, "--paths needs --format json");
    if (options.paths)
        files.format = &with_paths;
    SS_TRY(ss_source_open_rows(path, options.agents, observer, &source, err));
    ss_table *made = ss_table_create(columns, SS_COUNT(columns));
    ss_status status = write_source(&files, folder, source, &options, observer, made, err);
    status = ss_scenario_folder_finish(&files, status, observer, err);
    ss_source_close(source);
    return ss_table_finish(made, status, table, err);
}
