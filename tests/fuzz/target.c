#include "tests/fuzz/target.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const ss_fuzz_target ss_fuzz_targets[] = {
    {"command-line", ss_fuzz_command_line, NULL, NULL},
    {"algorithms", ss_fuzz_algorithms, NULL, NULL},
    {"numbers", ss_fuzz_numbers, NULL, NULL},
    {"conditions", ss_fuzz_conditions, NULL, NULL},
    {"spec", ss_fuzz_spec, "input.ini", "data/categories/*.ini"},
    {"suite", ss_fuzz_suite, "input.ini", NULL},
    {"rules", ss_fuzz_rules, "input.rules", NULL},
    {"sketches", ss_fuzz_rules, "input.rules", "examples/*.rules"},
    {"rule-options", ss_fuzz_rule_options, NULL, NULL},
    {"model", ss_fuzz_model, "input.model", "data/models/*.model"},
    {"json", ss_fuzz_scenario, "input.json", "tests/fixtures/scenarios/courtyard.json"},
    {"steersuite", ss_fuzz_scenario, "input.xml", "tests/fixtures/scenarios/courtyard.xml"},
    {"scenario-csv", ss_fuzz_scenario, "input.csv", NULL},
    {"scen", ss_fuzz_scen, "input.scen", NULL},
    {"map", ss_fuzz_map, "input.map", NULL},
    {"plan-wkt", ss_fuzz_floor_plan, "input.wkt", NULL},
    {"plan-ros", ss_fuzz_floor_plan, "input.yaml", NULL},
    {"plan-vadere", ss_fuzz_floor_plan, "input.scenario", NULL},
    {"plan-json", ss_fuzz_floor_plan, "input.json", NULL},
    {"plan-picture", ss_fuzz_floor_plan, "input.picture", NULL},
    {"wkt", ss_fuzz_wkt, NULL, NULL},
    {"trajectory-text", ss_fuzz_trajectory, "input.txt", NULL},
    {"vadere", ss_fuzz_trajectory, "input.traj", NULL},
    {"trajnet", ss_fuzz_trajectory, "input.ndjson", NULL},
    {"sumo", ss_fuzz_trajectory, "input.xml", NULL},
    {"gzip", ss_fuzz_trajectory, "input.gz", NULL},
    {"columns", ss_fuzz_columns, NULL, NULL},
    {"rec", ss_fuzz_trajectory, "input.rec", NULL},
    {"jupedsim", ss_fuzz_trajectory, "input.sqlite", NULL},
    {"archive", ss_fuzz_trajectory, "input.h5", NULL},
    {"detect", ss_fuzz_detect, "input.csv", "tests/fixtures/fuzz/trajectory-text/*.csv"},
    {"text", ss_fuzz_text, "input.txt", NULL},
    {"chunk", ss_fuzz_chunk, NULL, NULL},
    {"journal", ss_fuzz_journal, ".study.h5.resume", NULL},
    {"study", ss_fuzz_study, "input.h5", NULL},
    {0}};

void ss_fuzz_abort(const char *format, ...)
{
    va_list args;
    va_start(args, format);
    fputs("broken promise: ", stderr);
    vfprintf(stderr, format, args);
    fputc('\n', stderr);
    va_end(args);
    abort();
}

ss_fuzz_path ss_fuzz_path_in(const char *folder, const char *name)
{
    ss_fuzz_path path;
    snprintf(path.text, sizeof path.text, "%s/%s", folder, name);
    return path;
}

ss_fuzz_path ss_fuzz_write(const char *folder, const char *name, const void *bytes, size_t size)
{
    ss_fuzz_path path = ss_fuzz_path_in(folder, name);
    remove(path.text); /* ext4 goes to the disk for a file that is truncated and written again */
    FILE *file = fopen(path.text, "wb");
    SS_PROMISE(file && fwrite(bytes, 1, size, file) == size && fclose(file) == 0, "cannot write %s",
               path.text);
    return path;
}

bool ss_fuzz_try(const ss_fuzz_target *target, const char *folder, const void *bytes, size_t size,
                 ss_error *err)
{
    char *text = calloc(size + 1, 1);
    SS_PROMISE(text, "out of memory");
    memcpy(text, bytes, size);
    ss_fuzz_path path = {""};
    if (target->file)
        path = ss_fuzz_write(folder, target->file, bytes, size);
    *err = (ss_error){""};
    ss_status status = target->parse(&(ss_fuzz_input){bytes, size, text, path.text, folder}, err);
    free(text);
    if (status == SS_OK)
        return true;
    SS_PROMISE(status == SS_EINPUT || status == SS_EUSAGE, "status %d: %s", status, err->message);
    SS_PROMISE(*err->message, "a refusal has no message");
    SS_PROMISE(strstr(err->message, path.text), "the file is not named in: %s", err->message);
    return false;
}
