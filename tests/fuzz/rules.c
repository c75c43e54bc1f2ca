/* Targets for behaviour rules and sketches. */
#include "analyze/behaviour/language/rules.h"
#include "analyze/behaviour/detector.h"
#include "io/trajectory/file.h"
#include "tests/fuzz/target.h"

#include <stdlib.h>
#include <string.h>

/* Four walkers cross beside a box, for three seconds; the last leaves early. */
static void detect_in_crossing(const ss_rules *rules)
{
    enum { WALKERS = 4, SAMPLES = 7 };
    static const ss_vec2 starts[WALKERS] = {{-2, 0.1}, {2, 0.3}, {0.2, -2}, {0, 2}};
    ss_sample samples[WALKERS][SAMPLES];
    ss_track tracks[WALKERS];
    ss_scenario *scenario = ss_scenario_create(NULL);
    ss_map_add_box(scenario->map, (ss_box){1, 1, 2, 2}, NULL);
    for (int i = 0; i < WALKERS; i++) {
        ss_goal goal = {ss_box_at(ss_scale(starts[i], -2)), NAN};
        ss_scenario_add_agent(scenario, ss_agent_defaults(starts[i]), &goal, 1, NULL);
        for (int k = 0; k < SAMPLES; k++)
            samples[i][k] = (ss_sample){k / 2.0, ss_scale(starts[i], 1 - k / 3.0)};
        tracks[i] = (ss_track){
            .id = i, .samples = samples[i], .count = i + 1 < WALKERS ? SAMPLES : SAMPLES / 2};
    }
    ss_scenario_plan(scenario, NULL);
    ss_episodes episodes = {0};
    ss_error err;
    ss_status status = ss_episodes_find(rules, &(ss_trajectory){tracks, .count = WALKERS}, scenario,
                                        &episodes, &err);
    SS_PROMISE(status == SS_OK, "%s", err.message);
    for (size_t i = 0; i < episodes.count; i++)
        SS_PROMISE(episodes.items[i].start <= episodes.items[i].end &&
                       episodes.items[i].rule < ss_rules_count(rules),
                   "episode %zu is impossible", i);
    free(episodes.items);
    ss_scenario_free(scenario);
}

static ss_status load_and_detect(const ss_rules_options *options, ss_error *err)
{
    ss_rules *rules = NULL;
    SS_TRY(ss_rules_load(options, &rules, err));
    detect_in_crossing(rules);
    ss_rules_free(rules);
    return SS_OK;
}

ss_status ss_fuzz_rules(const ss_fuzz_input *input, ss_error *err)
{
    return load_and_detect(&(ss_rules_options){.files = &input->path, .file_count = 1}, err);
}

/* The values of --set, --only and --except, a line each. */
ss_status ss_fuzz_rule_options(const ss_fuzz_input *input, ss_error *err)
{
    char *copy = strdup(input->text), *rest = copy;
    ss_rules_options options = {.settings = strsep(&rest, "\n")};
    options.only = strsep(&rest, "\n");
    options.except = strsep(&rest, "\n");
    ss_status status = load_and_detect(&options, err);
    free(copy);
    return status;
}

/* The built-in rules on any trajectory. */
ss_status ss_fuzz_detect(const ss_fuzz_input *input, ss_error *err)
{
    static ss_rules *rules;
    if (!rules)
        SS_TRY(ss_rules_default(&rules, err));
    const ss_trajectory_options options = {0};
    ss_frames *frames = NULL;
    SS_TRY(ss_frames_open(input->path, &options, &frames, err));
    ss_episodes episodes = {0};
    ss_detection detection;
    ss_status status = ss_detect_frames(
        rules, frames, (ss_episode_sink){ss_episodes_append, &episodes}, NULL, &detection, err);
    free(episodes.items);
    ss_frames_close(frames);
    if (status != SS_OK)
        ss_error_prefix(err, "%s", input->path);
    return status;
}
