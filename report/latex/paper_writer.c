#include "report/latex/paper_writer.h"

#include "core/base/array.h"
#include "io/table/data.h"
#include "report/latex/latex.h"
#include "report/picture/plot.h"

#include <stdlib.h>
#include <string.h>

ss_status ss_paper_begin_file(ss_paper_writer *writer, const char *subfolder, const char *stem,
                              const char *extension, const char *shows, ss_error *err)
{
    ss_name name;
    snprintf(name.text, sizeof name.text, "%s%s%s", stem, writer->scope.suffix, extension);
    ss_table_put_format(writer->files, "%s%s%s", subfolder ? subfolder : "", subfolder ? "/" : "",
                        name.text);
    ss_table_put_text(writer->files, shows);
    return ss_folder_begin_file(writer->folder, subfolder, name.text, err);
}

static ss_status write_table(ss_paper_writer *writer, const char *stem, const ss_table *table,
                             ss_error *err)
{
    SS_TRY(ss_paper_begin_file(writer, "tables", stem, ".tex", ss_table_title(table), err));
    ss_table *view = ss_table_as_built(table);
    if (!view)
        return ss_fail_memory(err);
    ss_latex_table(writer->folder->file, view);
    free(view);
    SS_TRY(ss_paper_begin_file(writer, "tables", stem, ".csv", ss_table_title(table), err));
    ss_table_write_csv(table, writer->folder->file);
    return SS_OK;
}

ss_status ss_paper_save_table(ss_paper_writer *writer, const char *stem, ss_table *table,
                              ss_status status, ss_error *err)
{
    SS_TRY(ss_table_finish(table, status, &table, err));
    if (ss_table_rows(table) > 0)
        status = write_table(writer, stem, table, err);
    ss_table_free(table);
    return status;
}

ss_status ss_paper_save_figure(ss_paper_writer *writer, ss_figure figure, ss_error *err)
{
    static const char *const extensions[] = {".pdf", ".svg"};
    for (size_t i = 0; i < SS_COUNT(extensions); i++) {
        SS_TRY(
            ss_paper_begin_file(writer, "figures", figure.stem, extensions[i], figure.shows, err));
        ss_canvas canvas;
        ss_canvas_begin(&canvas, writer->folder->file, extensions[i],
                        (ss_vec2){figure.is_wide ? SS_WIDE_FIGURE_WIDTH : SS_FIGURE_WIDTH,
                                  ceil(figure.height)});
        SS_TRY(
            ss_canvas_end(&canvas, figure.stem, figure.draw(canvas.cairo, figure.data, err), err));
    }
    return SS_OK;
}

ss_row_span ss_rows_of(const ss_table *table, const char *category)
{
    size_t rows = table ? ss_table_rows(table) : 0, first = 0;
    while (first < rows && strcmp(ss_table_text(table, first, 0), category) != 0)
        first++;
    size_t end = first;
    while (end < rows && strcmp(ss_table_text(table, end, 0), category) == 0)
        end++;
    return (ss_row_span){first, end};
}
