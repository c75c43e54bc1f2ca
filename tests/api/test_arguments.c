/* Every public function answers a null or bad argument with SS_EUSAGE, and writes nothing. */
#include "tests/support/support.h"

#include <steerspace/steerspace.h>

#include <math.h>
#include <string.h>

static ss_table *t, *u;
static ss_error e;

#define REFUSED(call)                                                                              \
    do {                                                                                           \
        e.message[0] = '\0';                                                                       \
        ss_status status = (call);                                                                 \
        cr_expect(status == SS_EUSAGE && *e.message, "%s gave %d: %s", #call, status, e.message);  \
    } while (0)

/* Calls with `o` pointing to the default options of that kind, after one change. */
#define REFUSED_WITH(kind, change, call)                                                           \
    do {                                                                                           \
        ss_##kind##_options changed = ss_##kind##_defaults(), *o = &changed;                       \
        changed.change;                                                                            \
        REFUSED(call);                                                                             \
    } while (0)

static const char *make_inputs(void)
{
    ss_test_run_ok("steerspace run -o s.h5 -c representative -n 3 -a orca,ghost && "
                   "steerspace trace s.h5 -s representative/0 -a ghost -o run.csv");
    return ss_test_path("s.h5");
}

Test(public_arguments, null_is_refused)
{
    const char *s = make_inputs(), *out = ss_test_path("out.json"), *none = NULL;
    ss_status (*const stages[])(const char *, const ss_study_options *, const ss_observer *,
                                ss_table **, ss_error *) = {
        ss_run, ss_generate, ss_search, ss_screen, ss_rate, ss_simulate, ss_analyze, ss_curate};
    for (size_t i = 0; i < sizeof stages / sizeof *stages; i++) {
        REFUSED(stages[i](NULL, NULL, NULL, NULL, &e));
        cr_expect_eq(stages[i](NULL, NULL, NULL, NULL, NULL), SS_EUSAGE);
        REFUSED_WITH(study, spec_count = 1, stages[i](out, o, NULL, &t, &e));
        REFUSED_WITH(study, threads = -1, stages[i](s, o, NULL, &t, &e));
        REFUSED_WITH(study, size = 3, stages[i](s, o, NULL, &t, &e));
    }
    ss_stepper *stepper = NULL;
    const ss_stepper_batch *batch = NULL;
    /* Each pass leaves out another argument. */
    for (int i = 0; i < 3; i++) {
        const char *in = i == 0 ? NULL : s, *to = i == 1 ? NULL : out;
        const char *const *list = i == 0 ? NULL : i == 1 ? &none : &s;
        ss_table **table = i == 2 ? NULL : &t, **second = i == 1 ? NULL : &u;
        REFUSED(ss_import(i == 2 ? NULL : out, list, 1, NULL, NULL, NULL, &e));
        REFUSED(ss_merge(i == 2 ? NULL : out, list, 1, NULL, NULL, NULL, &e));
        REFUSED(ss_extract(i == 2 ? NULL : to, in, NULL, NULL, NULL, &e));
        REFUSED(ss_rank(list, 1, NULL, NULL, table, &e));
        REFUSED(ss_analysis_table(in, i == 1 ? "nonesuch" : "summary", NULL, NULL, table, &e));
        REFUSED(ss_train(to, in, NULL, NULL, table, &e));
        REFUSED(ss_accuracy(i == 1 ? NULL : in, NULL, NULL, table, &e));
        REFUSED(ss_compare(in, NULL, NULL, NULL, table, second, &e));
        REFUSED(ss_verify(in, NULL, NULL, table, second, &e));
        REFUSED(ss_benchmark(list, 1, NULL, NULL, table, &u, &e));
        REFUSED(ss_shrink(in, to, NULL, NULL, table, &e));
        REFUSED(ss_trace(in, to, NULL, NULL, table, &e));
        REFUSED(ss_draw(list, 1, ss_test_path("d.png"), NULL, NULL, table, &e));
        REFUSED(ss_report(in, to, NULL, NULL, table, &e));
        REFUSED(ss_export(in, to, NULL, NULL, table, &e));
        if (i == 1)
            continue;
        REFUSED(ss_score(in, NULL, NULL, table, &e));
        REFUSED(ss_detect(in, NULL, NULL, table, &e));
        REFUSED(ss_show(in, NULL, NULL, table, &e));
        REFUSED(ss_view(in, i == 2 ? NULL : out, NULL, NULL, &e));
        REFUSED(ss_stepper_open(in, NULL, NULL, i == 2 ? NULL : &stepper, &e));
    }
    REFUSED(ss_draw(&s, 1, NULL, NULL, NULL, &t, &e));
    REFUSED(ss_list(NULL, NULL, NULL, &e));
    REFUSED(ss_env_open(NULL, 1, NULL, NULL, &e));
    REFUSED(ss_env_open_crowdnav(NULL, 1, NULL, NULL, &e));
    REFUSED(ss_env_reset(NULL, NULL, NULL, &e));
    REFUSED(ss_env_step(NULL, (double[2]){0}, &e));
    REFUSED(ss_env_evaluate(NULL, NULL, &t, &u, &e));
    ss_env *env = NULL;
    SS_ASSERT_OK(ss_env_open_crowdnav(NULL, 1, NULL, &env, &err));
    SS_ASSERT_OK(ss_env_reset(env, NULL, NULL, &err));
    REFUSED(ss_env_step(env, NULL, &e));
    REFUSED(ss_env_look_ahead(env, 0, (double[2]){0}, 1, NULL, NULL, NULL, &e));
    REFUSED(ss_env_render(env, 0, 64, NULL, &e));
    cr_expect(!ss_env_get_state(NULL));
    ss_env_close(env);
    REFUSED(ss_stepper_next(NULL, &batch, &e));
    REFUSED(ss_stepper_step(NULL, (double[2]){0}, &e));
    REFUSED(ss_stepper_results(NULL, &t, &e));
    REFUSED(ss_stepper_store(NULL, "mine", false, &e));
    SS_ASSERT_OK(ss_stepper_open(s, NULL, NULL, &stepper, &err));
    REFUSED(ss_stepper_next(stepper, NULL, &e));
    REFUSED(ss_stepper_results(stepper, NULL, &e));
    REFUSED(ss_stepper_store(stepper, NULL, false, &e));
    ss_stepper_close(stepper);
    cr_expect(!t && !u && ss_test_file_count() == 2);
}

Test(public_arguments, values_that_the_program_would_refuse_are_refused)
{
    const char *s = make_inputs(), *run = ss_test_path("run.csv"), *out = ss_test_path("out.png");
    const char *file = SS_SOURCE_DIR "/examples/plaza.json";
    REFUSED_WITH(study, count = 0, ss_generate(out, o, NULL, &t, &e));
    REFUSED_WITH(study, count = UINT64_MAX, ss_generate(out, o, NULL, &t, &e));
    REFUSED_WITH(study, seed = UINT64_MAX, ss_generate(out, o, NULL, &t, &e));
    REFUSED_WITH(study, shard_count = UINT32_MAX, ss_generate(out, o, NULL, &t, &e));
    REFUSED_WITH(study, shard = 2, ss_generate(out, o, NULL, &t, &e));
    REFUSED_WITH(study, keep = 0, ss_screen(out, o, NULL, &t, &e));
    REFUSED_WITH(study, agents = SIZE_MAX, ss_import(out, &file, 1, o, NULL, &t, &e));
    REFUSED_WITH(study, repeats = UINT64_MAX, ss_simulate(s, o, NULL, &t, &e));
    REFUSED_WITH(prediction, hold_out = NAN, ss_train(out, s, o, NULL, &t, &e));
    REFUSED_WITH(rank, agents = SIZE_MAX, ss_rank(&s, 1, o, NULL, &t, &e));
    REFUSED_WITH(score, unit = "parsec", ss_score(run, o, NULL, &t, &e));
    REFUSED_WITH(score, fps = -1, ss_score(run, o, NULL, &t, &e));
    REFUSED_WITH(score, radius = NAN, ss_score(run, o, NULL, &t, &e));
    REFUSED_WITH(score, size = 0, ss_score(run, o, NULL, &t, &e));
    REFUSED_WITH(detect, every = 1e-300, ss_detect(run, o, NULL, &t, &e));
    REFUSED_WITH(compare, margin = NAN, ss_compare(s, NULL, o, NULL, &t, &u, &e));
    REFUSED_WITH(suite, by = "row", ss_benchmark(NULL, 0, o, NULL, &t, &u, &e));
    REFUSED_WITH(list, kind = "fruit", ss_list(o, NULL, &t, &e));
    REFUSED_WITH(show, table = "agent", ss_show(s, o, NULL, &t, &e));
    SS_EXPECT_CONTAINS(e.message, "did you mean 'agents'");
    REFUSED_WITH(draw, columns = SIZE_MAX, ss_draw(&s, 1, out, o, NULL, &t, &e));
    REFUSED_WITH(draw, count = SIZE_MAX, ss_draw(&s, 1, out, o, NULL, &t, &e));
    REFUSED_WITH(draw, repeat = UINT64_MAX, ss_draw(&s, 1, out, o, NULL, &t, &e));
    REFUSED_WITH(report, replays = 1001, ss_report(s, out, o, NULL, &t, &e));
    REFUSED_WITH(export, format = "doc", ss_export(s, out, o, NULL, &t, &e));
    REFUSED_WITH(verify, threads = -2, ss_verify(s, o, NULL, &t, &u, &e));
    cr_expect(!t && !u && ss_test_file_count() == 2);
}

Test(public_arguments, a_missing_table_or_cell_reads_as_empty)
{
    SS_ASSERT_OK(ss_list(NULL, NULL, &t, &err));
    const ss_table *const tables[] = {NULL, t};
    for (size_t i = 0; i < 2; i++) {
        size_t rows = ss_table_rows(tables[i]), columns = ss_table_columns(tables[i]);
        cr_expect_eq(columns, 3 * i);
        cr_expect(!ss_table_text(tables[i], rows, 0) && !ss_table_text(tables[i], 0, columns));
        cr_expect(isnan(ss_table_number(tables[i], SIZE_MAX, SIZE_MAX)));
        cr_expect(!ss_table_column_name(tables[i], columns) && ss_table_notes(tables[i]));
        cr_expect_eq(ss_table_column_type(tables[i], columns), SS_COLUMN_TEXT);
    }
    REFUSED(ss_table_write(NULL, SS_TABLE_CSV, stdout, &e));
    REFUSED(ss_table_write(t, SS_TABLE_CSV, NULL, &e));
    REFUSED(ss_table_write(t, (ss_table_format)7, stdout, &e));
    ss_table_free(t);
}

Test(public_arguments, defaults_are_given_for_structs_of_any_version)
{
    struct {
        ss_verify_options known;
        uint64_t newer;
    } longer;
    memset(&longer, 0xff, sizeof longer);
    SS_ASSERT_OK(ss_options_init("verify", &longer, offsetof(ss_verify_options, seed), &err));
    cr_expect(longer.known.sample == 1000 && longer.known.seed == UINT64_MAX);
    SS_ASSERT_OK(ss_options_init("verify", &longer, sizeof longer, &err));
    cr_expect(longer.known.size == sizeof longer && longer.known.seed == 1 && longer.newer == 0);
    REFUSED(ss_options_init("verity", &longer, sizeof longer, &e));
    REFUSED(ss_options_init(NULL, &longer, sizeof longer, &e));
    REFUSED(ss_options_init("verify", NULL, sizeof longer, &e));
    REFUSED(ss_options_init("verify", &longer, 0, &e));
    /* A struct with no function in ss_options_init could not be used from other languages. */
    ss_test_run_ok("for kind in $(sed -n 's/^} ss_\\(.*\\)_options;/\\1/p' '%s'/include/*/*.h); do "
                   "grep -q \"X($kind)\" '%s/api/options.c' || { echo $kind >&2; exit 1; }; done",
                   SS_SOURCE_DIR, SS_SOURCE_DIR);
}

/* A program built against 1.0.0 may give a size of 0, and its struct ends where that release's did.
 */
Test(public_arguments, a_zeroed_struct_is_read_only_as_far_as_the_first_release_had_it)
{
    ss_study_options options = {.categories = "single-agent", .count = 2, .algorithms = "ghost"};
    options.repeats = UINT64_MAX;
    SS_ASSERT_OK(ss_run(ss_test_path("s.h5"), &options, NULL, NULL, &err));
}
