#include "cli/command.h"
#include "core/base/limits.h"

#include <steerspace/share.h>

#include <string.h>

static ss_status run(const ss_call *call, ss_error *err)
{
    const char *folder = ss_call_text(call, "output", NULL);
    ss_report_options options = ss_report_defaults();
    options.threads = call->threads;
    options.force = call->force;
    if (ss_call_has(call, "replays"))
        options.replays = (int)ss_call_whole(call, "replays", 0);
    options.hard_set = ss_call_text(call, "hard-set", NULL);
    ss_table *counts = NULL;
    SS_TRY(ss_report(call->operands[0], folder, &options, call->observer, &counts, err));
    ss_call_say(call, "wrote the page, with %.0f replays, and %.0f files for a paper",
                ss_table_number(counts, 0, 0), ss_table_number(counts, 0, 1));
    ss_table_free(counts);
    printf("%s%sindex.html\n", folder, folder[strlen(folder) - 1] == '/' ? "" : "/");
    return SS_OK;
}

static const ss_option report_options[] = {
    {"output", "DIR", "the folder to write; it is made if need be", .kind = SS_OPTION_TEXT,
     .letter = 'o', .required = true},
    {"replays", "N",
     "replay each category's N hardest scenarios, whatever the page's size (default: its failure "
     "set, "
     "or all of a hard set)",
     .most = SS_MAX_REPLAYS, .kind = SS_OPTION_WHOLE},
    {"hard-set", "STUDY", "add the leaderboard and replays of this set from 'steerspace curate'",
     .kind = SS_OPTION_TEXT},
    {0}};

const ss_command ss_command_report = {
    .name = "report",
    .section = SS_SECTION_SHARE,
    .order = 5,
    .summary = "write a study's web page, and figures and tables for a paper",
    .usage = "STUDY -o DIR",
    .about = "DIR/index.html is one file that works offline. It has the leaderboard, any heat "
             "maps, the findings, each category's "
             "charts and families, replays of the hardest scenarios, and a sketch pad. Its path is "
             "printed.\n"
             "Beside it go figures (PDF, SVG), tables (LaTeX, CSV), a methods paragraph and "
             "BibTeX, which paper.tex compiles. "
             "A study that lacks stages gets a report of what it has.",
    .example = "steerspace report study.h5 -o report\n"
               "steerspace report challenge.h5 -o report --replays 100 --force",
    .operand = "STUDY",
    .least_operands = 1,
    .most_operands = 1,
    .options = {report_options},
    .takes = SS_TAKES_FORCE,
    .run = run};
