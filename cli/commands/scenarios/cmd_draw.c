#include "cli/options/scenario_options.h"
#include "core/scenario/unreachable_goals.h"
#include "report/picture/canvas.h"
#include "report/picture/sheet.h"
#include "study/source/source.h"

#include <string.h>

enum { USUAL_PANELS = 24, FEWEST_SCENARIOS = 4 };

/* Filling a sheet evenly from several files, or from the categories of a study. */
typedef struct gathering {
    ss_sheet sheet;
    size_t offered; /* scenarios that were selected, drawn or not */
} gathering;

/* The first parts get what is left over. */
static size_t share_of(size_t total, size_t parts, size_t part)
{
    return total / parts + (part < total % parts);
}

/* A file goes by its name without the folder, and an import by both of its names. */
static ss_name title(const ss_source *source, const ss_source_block *block, size_t place)
{
    ss_name name = ss_source_name(source, block, place);
    const char *file = block->scenarios[place]->source;
    if (!file)
        return name;
    size_t used = strlen(name.text);
    if (block->category)
        snprintf(name.text + used, sizeof name.text - used, " (%s)", file);
    else if (block->count == 1 && block->rows[0] == 0)
        snprintf(name.text, sizeof name.text, "%s", file);
    else
        snprintf(name.text, sizeof name.text, "%s/%zu", file, block->rows[place]);
    return name;
}

static ss_status take_first(gathering *into, ss_source *source, const char *selection, size_t count,
                            ss_error *err)
{
    SS_TRY(ss_source_select(source, selection, err));
    while (count > 0) {
        ss_source_block block;
        SS_TRY(ss_source_next(source, &block, err));
        if (block.count == 0)
            break;
        for (size_t i = 0; i < block.count && count > 0; i++, count--)
            SS_TRY(
                ss_sheet_add(&into->sheet, block.scenarios[i], title(source, &block, i).text, err));
    }
    return SS_OK;
}

static ss_status take_from_source(gathering *into, ss_source *source, const char *selection,
                                  size_t count, ss_error *err)
{
    SS_TRY(ss_source_select(source, selection, err));
    into->offered += ss_source_count(source);
    ss_study *study = ss_source_study(source);
    bool names_category =
        study && selection &&
        (strchr(selection, '/') || ss_study_check_category(study, selection, NULL) == SS_OK);
    if (!study || names_category || ss_source_count(source) <= count)
        return take_first(into, source, selection, count, err);
    size_t categories = ss_study_category_count(study);
    for (size_t i = 0; i < categories; i++) {
        ss_name part;
        snprintf(part.text, sizeof part.text, "%s%s%s", ss_study_category(study, i),
                 selection ? "/" : "", selection ? selection : "");
        SS_TRY(take_first(into, source, part.text, share_of(count, categories, i), err));
    }
    return SS_OK;
}

static ss_status gather(const ss_call *call, size_t count, gathering *into, ss_error *err)
{
    for (size_t i = 0; i < call->operand_count; i++) {
        ss_source *source = NULL;
        SS_TRY(ss_call_open_source(call, call->operands[i], &source, err));
        ss_status status = take_from_source(into, source, ss_call_text(call, "select", NULL),
                                            share_of(count, call->operand_count, i), err);
        ss_source_close(source);
        SS_TRY(status);
    }
    if (into->sheet.scenarios.count == 0)
        return ss_fail(err, SS_EINPUT, "%s: there is no scenario to draw", call->operands[0]);
    return SS_OK;
}

static ss_status choose_count(const ss_call *call, size_t algorithms, size_t *count, ss_error *err)
{
    size_t each = algorithms ? algorithms : 1, most = SS_MAX_PANELS / each;
    size_t usual = USUAL_PANELS / each > FEWEST_SCENARIOS ? USUAL_PANELS / each : FEWEST_SCENARIOS;
    if (call->operand_count > usual)
        usual = call->operand_count;
    *count = ss_call_whole(call, "count", usual < most ? usual : most);
    if (*count > most || most == 0)
        return ss_fail(err, SS_EUSAGE, "a sheet holds at most %d panels, so -n can be at most %zu",
                       SS_MAX_PANELS, most);
    return SS_OK;
}

static ss_status draw(const ss_call *call, ss_sheet_options *options, gathering *chosen,
                      ss_error *err)
{
    const char *path = ss_call_text(call, "output", NULL);
    size_t count = 0;
    if (ss_call_has(call, "algorithm"))
        SS_TRY(
            ss_algorithms_parse(ss_call_text(call, "algorithm", NULL), &options->algorithms, err));
    SS_TRY(choose_count(call, options->algorithms.count, &count, err));
    SS_TRY(ss_canvas_check(path, call->force, err));
    SS_TRY(gather(call, count, chosen, err));
    ss_scenario *const *scenarios = chosen->sheet.scenarios.items;
    size_t drawn = chosen->sheet.scenarios.count;
    for (size_t i = 0; i < drawn; i++)
        ss_warn_unreachable_goals(scenarios[i], scenarios[i]->source, call->observer);
    SS_TRY(ss_sheet_write(&chosen->sheet, options, path, err));
    if (drawn < chosen->offered)
        ss_call_say(call, "wrote %s, with %zu of %zu scenarios; -s and -n choose others", path,
                    drawn, chosen->offered);
    else
        ss_call_say(call, "wrote %s", path);
    return SS_OK;
}

static ss_status run(const ss_call *call, ss_error *err)
{
    ss_sheet_options options = {.interactions = ss_call_has(call, "interactions"),
                                .whole = ss_call_has(call, "whole"),
                                .columns = ss_call_whole(call, "columns", 0),
                                .threads = call->threads,
                                .force = call->force,
                                .observer = call->observer};
    gathering chosen = {0};
    ss_status status = draw(call, &options, &chosen, err);
    ss_sheet_free(&chosen.sheet);
    ss_algorithms_free(&options.algorithms);
    return status;
}

static const ss_option draw_options[] = {
    {"output", "PICTURE", "the file to write: .png, .svg or .pdf", .kind = SS_OPTION_TEXT,
     .letter = 'o', .required = true},
    {"algorithm", "ALGORITHM,...", "draw each one's trajectories, in place of the shortest paths",
     .kind = SS_OPTION_LIST, .letter = 'a'},
    {"interactions", NULL, "mark the expected interactions", .kind = SS_OPTION_FLAG},
    {"count", "N", "draw at most N scenarios (default: enough for 24 panels, or one a file)",
     .least = 1, .most = SS_MAX_PANELS, .kind = SS_OPTION_WHOLE, .letter = 'n'},
    {"columns", "N", "panels in a row (default: to suit a screen)", .least = 1, .most = 40,
     .kind = SS_OPTION_WHOLE},
    {"whole", NULL, "show all of a large map, not just where the agents walk",
     .kind = SS_OPTION_FLAG},
    {0}};

const ss_command ss_command_draw = {
    .name = "draw",
    .section = SS_SECTION_SCENARIOS,
    .order = 30,
    .summary = "picture scenarios with their paths or trajectories",
    .usage = "FILE... [-s SELECTION] [-a ALGORITHM,...] -o PICTURE",
    .about = "FILE is a study or a scenario file. One scenario fills the page; several make a "
             "contact sheet, taken evenly from the files and categories.\n"
             "With -a, each algorithm is run and gets a panel that marks collisions and agents "
             "that never arrive.",
    .example = "steerspace draw doorway.json --interactions -o doorway.svg\n"
               "steerspace draw study.h5 -s representative/17 -a orca,ppr,reactive -o runs.pdf\n"
               "steerspace draw study.h5 -s narrow-passages/failure -a orca -o worst.png",
    .operand = "FILE",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .options = {draw_options, ss_select_many_options, ss_scenario_file_options},
    .takes = SS_TAKES_FORCE,
    .run = run};
