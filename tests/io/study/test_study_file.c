#include "core/base/array.h"
#include "io/study/rows/scenarios.h"
#include "study/source/source.h"
#include "tests/support/study_support.h"

#include <stdlib.h>

enum { SCENARIOS = 40 };

static ss_map *make_map(size_t i)
{
    ss_map *map = ss_map_create();
    double x = (double)i / 7;
    const ss_vec2 triangle[] = {{x, 5}, {x + 2, 5}, {x + 1, 7}};
    for (size_t k = 0; k < i % 3; k++)
        SS_ASSERT_OK(ss_map_add_box(map, (ss_box){x, -9, x + 1, -8 + (double)k}, &err));
    if (i == 11 || i == 30) {
        SS_ASSERT_OK(ss_map_add_circle(map, (ss_vec2){x, -3.3}, 0.7, &err));
        SS_ASSERT_OK(ss_map_add_polygon(map, triangle, SS_COUNT(triangle), &err));
    }
    return map;
}

/* Sources, shapes and goal sequences each first turn up after some plain scenarios, and scenarios
 * 4, 5 and 25 have equal maps. */
static ss_scenario_list make_scenarios(void)
{
    ss_scenario_list list = {0};
    for (size_t i = 0; i < SCENARIOS; i++) {
        ss_map *map = make_map(i == 5 || i == 25 ? 4 : i);
        ss_scenario *scenario = ss_scenario_create(map);
        ss_map_release(map);
        SS_ASSERT_OK(ss_scenario_list_add(&list, scenario, &err));
        scenario->index = 3 * (int64_t)i;
        scenario->source = i == 8 ? strdup("entr\303\251e.json") : NULL;
        for (size_t a = 0; a <= i % 4; a++) {
            ss_agent agent = ss_agent_defaults((ss_vec2){-5, 1.1 * (double)a});
            agent.radius = 0.3 + 0.001 * (double)i;
            agent.group = (int32_t)a;
            const ss_goal goals[] = {{ss_box_at((ss_vec2){9, (double)a}), NAN}, {{0, 1, 1, 2}, 2}};
            SS_ASSERT_OK(ss_scenario_add_agent(scenario, agent, goals, i == 17 ? 2 : 1, &err));
        }
        SS_ASSERT_OK(ss_scenario_plan(scenario, &err));
    }
    return list;
}

static void write_study(const char *name, size_t at_once)
{
    ss_scenario_list list = make_scenarios();
    ss_study *study = NULL;
    SS_ASSERT_OK(ss_study_create(ss_test_path(name), false, 2, &study, &err));
    static const char *const categories[] = {"zebra", "apple"};
    for (size_t c = 0; c < SS_COUNT(categories); c++) {
        SS_ASSERT_OK(ss_study_add_category(study, categories[c], &err));
        for (size_t i = 0; i < SCENARIOS; i += at_once)
            SS_ASSERT_OK(
                ss_study_append_scenarios(study, categories[c], list.items + i, at_once, &err));
    }
    SS_ASSERT_OK(ss_study_close(study, SS_OK, &err));
    ss_scenario_list_free(&list);
}

static bool same_numbers(const void *a, const void *b, size_t size)
{
    return size == 0 || memcmp(a, b, size) == 0;
}

static void expect_same(const ss_scenario *read, const ss_scenario *made)
{
    cr_expect_eq(read->index, made->index);
    cr_expect_str_eq(read->source ? read->source : "", made->source ? made->source : "");
    cr_assert(read->agent_count == made->agent_count && read->goal_count == made->goal_count &&
              read->map->obstacle_count == made->map->obstacle_count &&
              read->map->vertex_count == made->map->vertex_count);
    for (size_t a = 0; a < made->agent_count; a++)
        cr_expect(same_numbers(&read->agents[a], &made->agents[a], offsetof(ss_agent, goal_count)));
    cr_expect(same_numbers(read->goals, made->goals, made->goal_count * sizeof(ss_goal)));
    cr_expect(same_numbers(read->map->vertices, made->map->vertices,
                           made->map->vertex_count * sizeof(ss_vec2)));
    for (size_t o = 0; o < made->map->obstacle_count; o++) {
        const ss_obstacle *got = &read->map->obstacles[o], *wanted = &made->map->obstacles[o];
        cr_expect(got->shape == wanted->shape &&
                  same_numbers(&got->box, &wanted->box, sizeof(ss_box)));
    }
}

static void expect_scenarios_in(const char *name)
{
    ss_scenario_list made = make_scenarios(), read = {0};
    ss_study *study = NULL;
    SS_ASSERT_OK(ss_study_open(ss_test_path(name), &study, &err));
    SS_ASSERT_OK(ss_study_read_scenarios(study, "apple", 0, 13, &read, &err));
    SS_ASSERT_OK(ss_study_read_scenarios(study, "apple", 13, SCENARIOS - 13, &read, &err));
    for (size_t i = 0; i < SCENARIOS; i++)
        expect_same(read.items[i], made.items[i]);
    cr_expect_eq(read.items[4]->map, read.items[5]->map);
    ss_study_close(study, SS_OK, NULL);
    ss_scenario_list_free(&read);
    ss_scenario_list_free(&made);
}

Test(study_file, scenarios_come_back_to_the_bit_however_they_were_appended)
{
    write_study("singly.h5", 1);
    write_study("fives.h5", 5);
    write_study("whole.h5", SCENARIOS);
    cr_expect(ss_test_same_bytes("singly.h5", "whole.h5"));
    cr_expect(ss_test_same_bytes("fives.h5", "whole.h5"));
    expect_scenarios_in("whole.h5");
    ss_test_python("f = h5py.File('whole.h5'); c = f['apple']\n"
                   "assert list(f['/']) == ['zebra', 'apple']\n"
                   "assert dict(f.attrs) == {'format': 'steerspace', 'format_version': 1}\n"
                   "r = c['scenarios/obstacle_range'][:]\n"
                   "assert (r[4] == r[5]).all() and (r[4] == r[25]).all()\n"
                   "assert c['scenarios/source'].asstr()[8] == 'entr\\xe9e.json'\n"
                   "assert list(c['obstacles/shape'][r[11][0]:r[11][1]]) == [0, 0, 1, 2]\n"
                   "assert c['agents/start'].attrs['units'] == 'm'\n"
                   "assert abs(c['agents/path_length'][0] - 14) < 1e-9");
}

Test(study_file, hdf5_undoes_our_filters_on_every_chunk)
{
    enum { ROWS = 20001 };
    write_study("s.h5", SCENARIOS);
    double(*table)[3] = calloc(ROWS, sizeof *table);
    uint8_t *bytes = malloc(ROWS);
    cr_assert(table && bytes);
    for (size_t i = 0; i < ROWS; i++) {
        table[i][1] = sqrt((double)i);
        bytes[i] = (uint8_t)(i * i % 251);
    }
    ss_study *study = NULL;
    SS_ASSERT_OK(ss_study_edit(ss_test_path("s.h5"), 2, &study, &err));
    const ss_dataset wide = {"analysis/behaviours/table", SS_REAL, 3, NULL},
                     small = {"analysis/behaviours/bytes", SS_BYTE, 0, NULL};
    SS_ASSERT_OK(ss_study_write(study, "apple", wide, ROWS, table, &err));
    SS_ASSERT_OK(ss_study_write(study, "apple", small, ROWS, bytes, &err));
    SS_ASSERT_OK(ss_study_read(study, "apple", wide, 2000, 9000, table, &err));
    cr_expect(table[0][1] == sqrt(2000) && table[8999][1] == sqrt(10999));
    SS_ASSERT_OK(ss_study_close(study, SS_OK, &err));
    free(bytes);
    free(table);
    ss_test_python("m = h5py.File('s.h5')['apple/analysis/behaviours']\n"
                   "i = np.arange(20001); t = m['table']\n"
                   "assert t.shuffle and t.fletcher32 and t.compression == 'gzip'\n"
                   "assert (t[:, 1] == np.sqrt(i)).all() and not t[:, ::2].any()\n"
                   "assert (m['bytes'][:] == i * i % 251).all()");
}

Test(study_file, reads_what_h5py_stored_its_own_way_and_keeps_what_a_user_added)
{
    write_study("ours.h5", SCENARIOS);
    ss_test_python(
        "a = h5py.File('ours.h5'); b = h5py.File('s.h5', 'w')\n"
        "b.attrs['format'] = np.bytes_('steerspace'); b.attrs['format_version'] = 1\n"
        "def save(name, d):\n"
        "    if isinstance(d, h5py.Group): return\n"
        "    if d.dtype.kind == 'S': b[name] = d.asstr()[:].astype(h5py.string_dtype())\n"
        "    else: b[name] = d[:].astype('>f8' if d.dtype.kind == 'f' else 'i2')\n"
        "a.visititems(save)\n"
        "b['apple/cube'] = np.arange(8).reshape(2, 2, 2); b['note'] = 'mine'\n"
        "b['apple'].attrs['matrix'] = np.eye(2); b['apple'].attrs['checked'] = True\n"
        "b.close()");
    expect_scenarios_in("s.h5");
    ss_test_run_ok("steerspace simulate s.h5 -a ghost");
    ss_test_python("f = h5py.File('s.h5'); c = f['apple']\n"
                   "assert c['cube'][1, 1, 1] == 7 and f['note'][()] == b'mine'\n"
                   "assert (c.attrs['matrix'] == np.eye(2)).all() and c.attrs['checked']\n"
                   "assert len(c['results/ghost/quality']) == 40");
}

Test(study_file, a_transaction_locks_out_writers_and_may_be_given_up)
{
    write_study("s.h5", SCENARIOS);
    ss_test_run_ok("cp s.h5 before.h5 && ln -s s.h5 link.h5");
    ss_study *study = NULL;
    SS_ASSERT_OK(ss_study_edit(ss_test_path("s.h5"), 1, &study, &err));
    SS_ASSERT_OK(ss_study_set_integer(study, "apple", NULL, "seed", 1, &err));
    ss_test_refused(1, "steerspace complexity s.h5", "another steerspace is writing it");
    ss_test_refused(1, "steerspace simulate link.h5", "another steerspace is writing it");
    ss_test_refused(1, "steerspace generate -o s.h5 --force", "another steerspace is writing it");
    ss_test_python("assert 'seed' not in h5py.File('s.h5')['apple'].attrs");
    cr_expect_eq(ss_study_close(study, SS_ECANCELLED, NULL), SS_ECANCELLED);
    cr_expect(ss_test_same_bytes("s.h5", "before.h5"));
    cr_expect_eq(ss_test_file_count(), 3);
    ss_test_refused(1, "flock s.h5 steerspace complexity s.h5", "another program is writing it");
}

Test(study_file, results_that_are_too_few_are_never_stored)
{
    write_study("s.h5", SCENARIOS);
    ss_test_run_ok("cp s.h5 before.h5");
    ss_study *study = NULL;
    SS_ASSERT_OK(ss_study_edit(ss_test_path("s.h5"), 1, &study, &err));
    SS_ASSERT_OK(ss_study_append_outcomes(study, "apple", "mine", &(ss_outcome){0}, 1, &err));
    ss_error cause;
    cr_expect_eq(ss_study_close(study, SS_OK, &cause), SS_EINPUT);
    SS_EXPECT_CONTAINS(cause.message, "apple/results/mine/quality: it has the wrong shape");
    cr_expect(ss_test_same_bytes("s.h5", "before.h5"));
}

static const char *walk(ss_source *source, const char *selection)
{
    ss_error cause;
    if (ss_source_select(source, selection, &cause) != SS_OK)
        return ss_test_format("%s", cause.message);
    const char *names = "";
    for (ss_source_block block = {.count = 1}; block.count > 0;) {
        SS_ASSERT_OK(ss_source_next(source, &block, &err));
        for (size_t i = 0; i < block.count; i++)
            names = ss_test_format("%s%s ", names, ss_source_name(source, &block, i).text);
    }
    return names;
}

Test(study_file, a_source_selects_by_category_index_or_set)
{
    write_study("s.h5", SCENARIOS);
    ss_study *study = NULL;
    const ss_dataset failure = {.name = "analysis/failure", .type = SS_INT64};
    SS_ASSERT_OK(ss_study_edit(ss_test_path("s.h5"), 1, &study, &err));
    SS_ASSERT_OK(ss_study_write(study, "apple", failure, 2, (int64_t[]){9, 2}, &err));
    SS_ASSERT_OK(ss_study_close(study, SS_OK, &err));

    ss_source *source = NULL;
    SS_ASSERT_OK(ss_source_open(ss_test_path("s.h5"), NULL, &source, &err));
    SS_EXPECT_CONTAINS(walk(source, NULL), "zebra/114 zebra/117 apple/0 apple/3 ");
    cr_expect_str_eq(walk(source, "zebra/21"), "zebra/21 ");
    cr_expect_str_eq(walk(source, "apple/failure"), "apple/27 apple/6 ");
    SS_EXPECT_CONTAINS(walk(source, "apple/22"), "has 40, with indices from 0 to 117");
    SS_EXPECT_CONTAINS(walk(source, "aple/3"), "did you mean 'apple'?");
    SS_EXPECT_CONTAINS(walk(source, "3"), "say which, as in -s zebra/3");
    SS_EXPECT_CONTAINS(walk(source, "zebra/failure"), "run `steerspace analyze` first");
    ss_source_block block;
    cr_expect_eq(ss_source_pick(source, "apple", &block, NULL), SS_EUSAGE);
    ss_source_close(source);
}
