/* A scenario in memory from a category, a file or a text, and as a file or a picture. */
#include "api/scenario_call.h"
#include "core/base/array.h"
#include "core/text/suggest.h"
#include "gen/spec/category.h"
#include "io/file/output.h"
#include "io/scenario/json.h"
#include "report/picture/sheet.h"
#include "study/source/source.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static ss_status find_category(const char *given, ss_category **category, ss_error *err)
{
    const char *dot = strrchr(given, '.');
    if (strchr(given, '\n'))
        return ss_category_parse(given, "the spec", category, err);
    if (strchr(given, '/') || (dot && strcasecmp(dot, ".ini") == 0))
        return ss_category_read(given, category, err);
    return ss_category_builtin(given, category, err);
}

ss_status ss_scenario_generate(const char *category, uint64_t seed, int64_t index,
                               const ss_scenario_options *options, ss_scenario **scenario,
                               ss_error *err)
{
    SS_NEED_OUTPUT(scenario);
    SS_NEED(category);
    ss_scenario_options taken;
    SS_TRY(ss_scenario_take_options(&taken, options, err));
    if (seed > INT64_MAX || index < 0)
        return ss_fail(err, SS_EUSAGE, "the seed and the index must be from 0 to %" PRId64,
                       INT64_MAX);
    ss_category *recipe = NULL;
    ss_scenario *made = NULL;
    SS_TRY(find_category(category, &recipe, err));
    ss_status status = taken.where ? ss_category_where(recipe, taken.where, err) : SS_OK;
    if (status == SS_OK)
        status = ss_category_generate(recipe, seed, index, &made, err);
    ss_name name;
    snprintf(name.text, sizeof name.text, "%s/%" PRId64, ss_category_name(recipe), index);
    if (status == SS_OK)
        status = ss_scenario_copy(made, name.text, scenario, err);
    ss_scenario_free(made);
    ss_category_free(recipe);
    return status;
}

/* As ss_source_pick, but a heading that the file leaves out must stay unset, and planning sets it.
 */
static ss_status copy_selected(ss_source *source, const char *selection, ss_scenario **scenario,
                               ss_error *err)
{
    ss_source_block block;
    SS_TRY(ss_source_select(source, selection, err));
    SS_TRY(ss_source_count(source) == 1 ? ss_source_next(source, &block, err)
                                        : ss_source_pick(source, selection, &block, err));
    ss_name name = ss_source_name(source, &block, 0);
    const char *file = block.category || block.rows[0] > 0 ? NULL : block.scenarios[0]->source;
    return ss_scenario_copy(block.scenarios[0], file ? file : name.text, scenario, err);
}

ss_status ss_scenario_read(const char *file, const ss_scenario_options *options,
                           const ss_observer *observer, ss_scenario **scenario, ss_error *err)
{
    SS_NEED_OUTPUT(scenario);
    SS_NEED(file);
    ss_scenario_options taken;
    SS_TRY(ss_scenario_take_options(&taken, options, err));
    ss_source *source = NULL;
    SS_TRY(ss_source_open_rows(file, taken.agents, observer, &source, err));
    ss_status status = copy_selected(source, taken.selection, scenario, err);
    ss_source_close(source);
    return status;
}

ss_status ss_scenario_parse(const char *json, ss_scenario **scenario, ss_error *err)
{
    static const char byte_order_mark[] = "\xef\xbb\xbf";
    SS_NEED_OUTPUT(scenario);
    SS_NEED(json);
    if (strncmp(json, byte_order_mark, strlen(byte_order_mark)) == 0)
        json += strlen(byte_order_mark);
    ss_text text = {NULL, strnlen(json, SS_MAX_SCENARIO_BYTES + 1)};
    if (text.length > SS_MAX_SCENARIO_BYTES)
        return ss_fail(err, SS_EINPUT, "the text is over the limit of %zu MiB",
                       SS_MAX_SCENARIO_BYTES >> 20);
    if (!(text.bytes = strdup(json)))
        return ss_fail_memory(err);
    ss_scenario_list list = {0};
    ss_status status = ss_json_read("the text", &text, NULL, &list, err);
    if (status == SS_OK && list.count != 1)
        status = ss_fail(err, SS_EINPUT, "the text holds %zu scenarios, not one", list.count);
    if (status == SS_OK)
        *scenario = list.items[--list.count];
    ss_scenario_list_free(&list);
    ss_text_free(&text);
    return status;
}

static ss_status draw(const ss_scenario *scenario, const char *format,
                      const ss_scenario_options *options, const ss_observer *observer, FILE *stream,
                      ss_error *err)
{
    ss_sheet sheet = {0};
    ss_sheet_options drawing = {.interactions = options->interactions,
                                .whole = options->whole,
                                .threads = options->threads,
                                .observer = observer,
                                .stream = stream};
    ss_name name;
    snprintf(name.text, sizeof name.text, "picture.%s", format);
    ss_status status = ss_sheet_add(&sheet, scenario, ss_scenario_name(scenario), err);
    if (status == SS_OK && options->algorithms)
        status = ss_algorithms_parse(options->algorithms, &drawing.algorithms, err);
    if (status == SS_OK && drawing.algorithms.count > SS_MAX_PANELS)
        status = ss_fail(err, SS_EUSAGE, "a picture has at most %d panels", SS_MAX_PANELS);
    if (status == SS_OK)
        status = ss_sheet_write(&sheet, &drawing, name.text, err);
    ss_algorithms_free(&drawing.algorithms);
    ss_sheet_free(&sheet);
    return status;
}

static ss_status print(const ss_scenario *scenario, const char *format,
                       const ss_scenario_options *options, const ss_observer *observer,
                       FILE *stream, ss_error *err)
{
    static const char *const names[] = {"svg", "png", "pdf", "json", "steersuite", "csv"};
    enum { PICTURE_FORMATS = 3 };
    SS_TRY(ss_scenario_need_agent(scenario, err));
    for (size_t i = 0; i < PICTURE_FORMATS; i++)
        if (strcasecmp(format, names[i]) == 0)
            return draw(scenario, names[i], options, observer, stream, err);
    const ss_scenario_format *text = NULL;
    if (ss_scenario_format_find(format, &text, NULL) != SS_OK)
        return ss_fail_unknown(err, SS_EUSAGE, "format", format, names, SS_COUNT(names));
    /* Only JSON can leave a heading to the path. */
    ss_scenario *planned = NULL;
    ss_status status = text->write == ss_json_write
                           ? SS_OK
                           : ss_scenario_plan_copy(scenario, observer, &planned, err);
    if (status == SS_OK)
        text->write(stream, planned ? planned : scenario, ss_scenario_name(scenario));
    ss_scenario_free(planned);
    return status;
}

ss_status ss_scenario_encode(const ss_scenario *scenario, const char *format,
                             const ss_scenario_options *options, const ss_observer *observer,
                             char **bytes, size_t *size, ss_error *err)
{
    SS_NEED_OUTPUT(bytes);
    SS_NEED(size);
    SS_NEED(scenario);
    SS_NEED(format);
    ss_scenario_options taken;
    SS_TRY(ss_scenario_take_options(&taken, options, err));
    FILE *stream = open_memstream(bytes, size);
    if (!stream)
        return ss_fail_memory(err);
    ss_status status = print(scenario, format, &taken, observer, stream, err);
    if (ss_close_stream(stream) != 0 && status == SS_OK)
        status = ss_fail_memory(err);
    if (status != SS_OK) {
        free(*bytes);
        *bytes = NULL;
        *size = 0;
    }
    return status;
}

ss_status ss_scenario_write(const ss_scenario *scenario, const char *file,
                            const ss_scenario_options *options, const ss_observer *observer,
                            ss_error *err)
{
    SS_NEED(scenario);
    SS_NEED(file);
    ss_scenario_options taken;
    SS_TRY(ss_scenario_take_options(&taken, options, err));
    const char *dot = strrchr(file, '.');
    ss_output output;
    SS_TRY(ss_output_open(&output, file, taken.force, err));
    return ss_output_finish(
        &output, print(scenario, dot ? dot + 1 : "", &taken, observer, output.file, err), err);
}

void ss_free(void *bytes)
{
    free(bytes);
}
