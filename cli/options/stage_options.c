#include "cli/options/stage_options.h"

#include "core/text/number.h"
#include "io/scenario/maps/floor_plan.h"
#include "sim/algorithm.h"
#include "study/parallel/shard.h"
#include "study/parallel/team.h"
#include "study/stages/analysis.h"
#include "study/tables/conclusion.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const ss_option ss_output_options[] = {{.name = "output",
                                        .letter = 'o',
                                        .kind = SS_OPTION_TEXT,
                                        .value = "STUDY",
                                        .help = "the study to make",
                                        .required = true},
                                       {0}};

const ss_option ss_generate_options[] = {
    {.name = "category",
     .letter = 'c',
     .kind = SS_OPTION_LIST,
     .value = "CATEGORY,...",
     .help = "built-in categories, as 'steerspace list' names them, or hard for all the hard ones "
             "(default: the first twelve, unless there is a --spec or --map)"},
    {.name = "spec",
     .kind = SS_OPTION_LIST,
     .value = "FILE",
     .help = "a category of your own; may be given again"},
    {.name = "count",
     .letter = 'n',
     .kind = SS_OPTION_WHOLE,
     .value = "N",
     .least = 1,
     .most = (double)SS_MAX_SCENARIOS,
     .help = "scenarios in each category (default: 10000)"},
    {.name = "seed",
     .kind = SS_OPTION_WHOLE,
     .value = "N",
     .help = "the same seed gives the same scenarios (default: 1)"},
    {.name = "where",
     .kind = SS_OPTION_TEXT,
     .value = "EXPR",
     .help = "a constraint on counts and features, such as 'f_ci > 200 and agents <= 6'"},
    {0}};

const ss_option ss_map_options[] = {
    {"map", "FILE",
     "draw agents on this floor plan: WKT, a ROS map, PNG, PGM, Vadere, a MovingAI map or a "
     "scenario file",
     .kind = SS_OPTION_TEXT},
    {"scale", "M", "metres a pixel, for a PNG or PGM", .least = SS_MIN_SCALE, .most = SS_MAX_SCALE,
     .kind = SS_OPTION_REAL},
    {"agents", "A[-B]", "agents in each scenario on the plan (default: 2-6)",
     .kind = SS_OPTION_TEXT},
    {"radius", "M", "their radius (default: 0.5)", .least = SS_MIN_RADIUS, .most = SS_MAX_RADIUS,
     .kind = SS_OPTION_REAL},
    {0}};

const ss_option ss_shard_options[] = {
    {.name = "shard",
     .kind = SS_OPTION_TEXT,
     .value = "I/N",
     .help = "make only part I of N, counting from 0, for 'steerspace merge'"},
    {0}};

const ss_option ss_rate_options[] = {
    {.name = "paths",
     .kind = SS_OPTION_TEXT,
     .value = "KIND",
     .choices = (const char *const[]){"exact", "grid", NULL},
     .help = "take waypoints from exact shortest paths (the default), or the paper's grid A*"},
    {.name = "weights",
     .kind = SS_OPTION_TEXT,
     .value = "WEIGHTS",
     .help = "fit (to each category; the default), paper, or eight numbers with commas between"},
    {0}};

const ss_option ss_model_options[] = {
    {.name = "model",
     .kind = SS_OPTION_TEXT,
     .value = "MODEL",
     .help = "predict difficulty with a model from 'steerspace train'"},
    {0}};

const ss_option ss_algorithm_options[] = {
    {.name = "algorithm",
     .letter = 'a',
     .kind = SS_OPTION_LIST,
     .value = "ALGORITHM,...",
     .help = "each may have parameters, as in orca:horizon=3 (default: " SS_DEFAULT_ALGORITHMS ")"},
    {0}};

const ss_option ss_repeats_options[] = {
    {.name = "repeats",
     .kind = SS_OPTION_WHOLE,
     .value = "R",
     .least = 1,
     .most = SS_MAX_REPEATS,
     .help = "run each scenario R times, with slightly different starts and speeds after the first "
             "(default: as many as the study has, or 1)"},
    {0}};

const ss_option ss_panel_options[] = {
    {.name = "panel",
     .kind = SS_OPTION_LIST,
     .value = "ALGORITHM,...",
     .help = "cut the sets by these algorithms' mean quality (default: " SS_DEFAULT_PANEL ")"},
    {0}};

const ss_option ss_stored_category_options[] = {{.name = "category",
                                                 .letter = 'c',
                                                 .kind = SS_OPTION_LIST,
                                                 .value = "CATEGORY,...",
                                                 .help = "only these of the study's categories"},
                                                {0}};

ss_study_options ss_stage_options(const ss_call *call)
{
    ss_study_options options = ss_study_defaults();
    options.threads = call->threads;
    options.force = call->force;
    return options;
}

void ss_take_rate_options(const ss_call *call, ss_study_options *options)
{
    options->paths = ss_call_text(call, "paths", NULL);
    options->weights = ss_call_text(call, "weights", NULL);
    options->model = ss_call_text(call, "model", NULL);
}

static ss_status parse_shard(const char *text, ss_study_options *options, ss_error *err)
{
    char first[SS_NUMBER_BYTES];
    const char *slash = strchr(text, '/');
    uint64_t shard = 0, count = 0;
    snprintf(first, sizeof first, "%.*s", (int)strcspn(text, "/"), text);
    if (!slash || !ss_parse_unsigned(first, &shard) || !ss_parse_unsigned(slash + 1, &count) ||
        shard >= count || count > SS_MAX_SHARDS)
        return ss_fail(err, SS_EUSAGE,
                       "--shard takes I/N, with I from 0 to N - 1 and N up to %d, not '%s'",
                       SS_MAX_SHARDS, text);
    options->shard = (uint32_t)shard;
    options->shard_count = (uint32_t)count;
    return SS_OK;
}

static ss_status take_map_options(const ss_call *call, ss_study_options *options, ss_error *err)
{
    options->map = ss_call_text(call, "map", NULL);
    options->scale = ss_call_real(call, "scale", 0);
    options->radius = ss_call_real(call, "radius", 0);
    const char *range = ss_call_text(call, "agents", NULL);
    if (!range)
        return SS_OK;
    char first[SS_NUMBER_BYTES];
    const char *dash = strchr(range, '-');
    uint64_t least = 0, most = 0;
    snprintf(first, sizeof first, "%.*s", (int)strcspn(range, "-"), range);
    if (!ss_parse_unsigned(first, &least) || !ss_parse_unsigned(dash ? dash + 1 : range, &most) ||
        least < 1 || least > most)
        return ss_fail(err, SS_EUSAGE,
                       "--agents takes a number such as 4, or a rising range such as 2-6, not '%s'",
                       range);
    options->least_agents = least;
    options->most_agents = most;
    return SS_OK;
}

/* Splits the list at commas, in place, until the rest of it is the name of an existing file. */
static size_t split_files(char *list, const char **files)
{
    size_t count = 0;
    while (list)
        files[count++] = strsep(&list, access(list, F_OK) == 0 ? "" : ",");
    return count;
}

ss_status ss_stage_generate(const ss_call *call, ss_stage *stage, ss_study_options options,
                            ss_error *err)
{
    const char *study = ss_call_text(call, "output", NULL), *specs = ss_call_text(call, "spec", "");
    options.categories = ss_call_text(call, "category", NULL);
    options.count = ss_call_whole(call, "count", options.count);
    options.seed = ss_call_whole(call, "seed", options.seed);
    options.where = ss_call_text(call, "where", NULL);
    SS_TRY(take_map_options(call, &options, err));
    if (ss_call_has(call, "shard"))
        SS_TRY(parse_shard(ss_call_text(call, "shard", NULL), &options, err));

    char *list = strdup(specs);
    const char **files = calloc(strlen(specs) + 1, sizeof *files);
    ss_table *table = NULL;
    ss_status status = list && files ? SS_OK : ss_fail_memory(err);
    if (status == SS_OK) {
        options.specs = files;
        options.spec_count = ss_call_has(call, "spec") ? split_files(list, files) : 0;
        status = stage(study, &options, call->observer, &table, err);
    }
    free(files);
    free(list);
    SS_TRY(status);
    bool has_analysis = (stage == ss_run && options.shard_count == 0) || stage == ss_curate;
    if (has_analysis && call->format == SS_TABLE_ALIGNED && !ss_team_follows()) {
        ss_table_free(table);
        SS_TRY(ss_conclusion(study, NULL, call->observer, &table, err));
    }
    return ss_stage_report(call, study, table, err);
}

ss_status ss_stage_report(const ss_call *call, const char *study, ss_table *table, ss_error *err)
{
    ss_call_say(call, "%s is ready.", study);
    return ss_call_print(call, table, err);
}
