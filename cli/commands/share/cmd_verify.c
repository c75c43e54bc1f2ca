#include "cli/options/stage_options.h"

#include <steerspace/share.h>

static const ss_option options[] = {
    {.name = "all",
     .kind = SS_OPTION_FLAG,
     .help = "run every scenario again, and repeat the study, screening or search that the "
             "scenarios were chosen from"},
    {.name = "sample",
     .kind = SS_OPTION_WHOLE,
     .value = "N",
     .help = "run N scenarios of each category again (default: 1000)"},
    {.name = "seed",
     .kind = SS_OPTION_WHOLE,
     .value = "N",
     .help = "choose another sample (default: 1)"},
    {0}};

/* CSV and JSON hold only the differences. The notes on skipped checks are printed as messages. */
static ss_status print(const ss_call *call, ss_table *summary, ss_table *differences, ss_error *err)
{
    bool aligned = call->format == SS_TABLE_ALIGNED;
    ss_status status = SS_OK;
    if (aligned) {
        status = ss_call_print(call, summary, err);
    } else {
        ss_call_say_notes(call, summary);
        ss_table_free(summary);
    }
    if (status == SS_OK && (!aligned || ss_table_rows(differences) > 0))
        return ss_call_print(call, differences, err);
    ss_table_free(differences);
    return status;
}

static ss_status run(const ss_call *call, ss_error *err)
{
    const char *study = call->operands[0];
    ss_verify_options chosen = ss_verify_defaults();
    chosen.categories = ss_call_text(call, "category", NULL);
    chosen.all = ss_call_has(call, "all");
    chosen.sample = ss_call_whole(call, "sample", chosen.sample);
    chosen.seed = ss_call_whole(call, "seed", chosen.seed);
    chosen.threads = call->threads;
    if (chosen.all && ss_call_has(call, "sample"))
        return ss_fail(err, SS_EUSAGE, "give --all or --sample, not both");
    ss_table *summary = NULL, *differences = NULL;
    ss_status status = ss_verify(study, &chosen, call->observer, &summary, &differences, err);
    if (summary)
        SS_TRY(print(call, summary, differences, err));
    else
        ss_table_free(differences);
    SS_TRY(status);
    ss_call_say(call, "%s: no differences in what was checked", study);
    return SS_OK;
}

const ss_command ss_command_verify = {
    .name = "verify",
    .section = SS_SECTION_SHARE,
    .order = 50,
    .summary = "check a study by making it again, and say what differs",
    .usage = "STUDY [--all | --sample N] [-c CATEGORY,...]",
    .about = "Tests the layout and the checksums, makes every scenario again from the stored seed "
             "and spec, works out the paths, features, predictions and analysis again, and runs a "
             "sample again. Numbers must agree to the last bit, or it exits with 1. It names what "
             "it could not check, and never loads a plug-in.\n"
             "With --csv or --json it prints the differences alone.",
    .example = "steerspace verify study.h5\n"
               "steerspace verify challenge.h5 --all",
    .operand = "STUDY",
    .least_operands = 1,
    .most_operands = 1,
    .options = {options, ss_stored_category_options},
    .takes = SS_TAKES_FORMAT,
    .run = run,
};
