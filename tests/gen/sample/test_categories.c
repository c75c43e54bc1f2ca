/* The built-in categories against their rules, checked without the generator's own code. */
#include "complexity/steerplex/weights.h"
#include "core/base/array.h"
#include "gen/spec/category.h"
#include "study/search/search_rounds.h"
#include "tests/support/support.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>
#include <stdlib.h>

enum { SAMPLES = 400, MOST_AGENTS = 16 };

typedef struct expectation {
    const char *name;
    size_t groups;      /* 0 where each agent is its own */
    size_t least, most; /* agents, in each group if there are groups */
    size_t least_obstacles, most_obstacles;
    void (*check_layout)(const ss_scenario *scenario);
} expectation;

static ss_vec2 goal_of(const ss_scenario *s, size_t agent)
{
    return ss_box_centre(s->goals[s->agents[agent].first_goal].box);
}

static ss_vec2 way_of(const ss_scenario *s, size_t agent)
{
    return ss_sub(goal_of(s, agent), s->agents[agent].start);
}

static double clearance(const ss_scenario *s, ss_vec2 point)
{
    double least = INFINITY;
    for (size_t i = 0; i < s->map->obstacle_count; i++)
        least = ss_min(least, ss_distance(point, ss_box_nearest(s->map->obstacles[i].box, point)));
    return least;
}

static bool interact(const ss_scenario *s, size_t a, size_t b)
{
    const ss_path *one = &s->routes[a].path, *two = &s->routes[b].path;
    for (int i = 0; i < one->length + 1; i++)
        for (int j = 0; j < two->length + 1; j++) {
            double along_one = ss_min(i, one->length), along_two = ss_min(j, two->length);
            if (fabs(along_one - along_two) / 1.33 < 0.9999 &&
                ss_distance(ss_path_point(one, along_one), ss_path_point(two, along_two)) < 1.9999)
                return true;
        }
    return false;
}

static bool collide(const ss_scenario *s, size_t a, size_t b)
{
    for (int frame = 1;; frame++) {
        ss_vec2 one = ss_path_point(&s->routes[a].path, frame * 0.05 * 1.33);
        ss_vec2 two = ss_path_point(&s->routes[b].path, frame * 0.05 * 1.33);
        if (ss_distance(one, two) < 0.999)
            return true;
        if (ss_distance(one, goal_of(s, a)) <= 0.5 || ss_distance(two, goal_of(s, b)) <= 0.5)
            return false;
    }
}

/* The stored path is the proof that the goal can be reached, so it is walked. */
static bool path_is_walkable(const ss_scenario *s, size_t agent)
{
    const ss_path *path = &s->routes[agent].path;
    ss_vec2 here = s->agents[agent].start;
    for (int step = 0; isfinite(path->length) && step * 0.2 < path->length + 0.2; step++) {
        ss_vec2 next = ss_path_point(path, step * 0.2);
        if (ss_distance(here, next) > 0.2001 || clearance(s, next) < 0.4999)
            return false;
        here = next;
    }
    return ss_distance(here, goal_of(s, agent)) < 1e-9;
}

/* Names the first rule that the scenario breaks. */
static const char *broken_rule(const ss_scenario *s, bool with_reference)
{
    bool collision = s->agent_count == 1;
    for (size_t a = 0; a < s->agent_count; a++) {
        const ss_agent *agent = &s->agents[a];
        bool partner = s->agent_count == 1;
        if (agent->radius != 0.5 || agent->speed != 1.33 || agent->initial_speed != 0)
            return "default agents";
        if (clearance(s, agent->start) < 0.5 || clearance(s, goal_of(s, a)) < 0.5)
            return "clear of obstacles";
        if (!path_is_walkable(s, a))
            return "reachable";
        for (size_t b = 0; b < s->agent_count; b++) {
            if (a != b && (ss_distance(agent->start, s->agents[b].start) < 1 ||
                           ss_distance(goal_of(s, a), goal_of(s, b)) < 1))
                return "apart";
            if (agent->group != s->agents[b].group && (!with_reference || a == 0 || b == 0))
                partner = partner || interact(s, a, b);
            collision = collision || (a < b && collide(s, a, b));
        }
        if (!partner)
            return "interaction";
    }
    for (size_t i = 0; i < s->map->obstacle_count; i++)
        if (s->map->obstacles[i].shape != SS_SHAPE_BOX)
            return "boxes only";
    return collision ? "" : "collision";
}

static void check_field(const ss_scenario *s)
{
    cr_assert(s->agents->start.x == -7 && s->agents->start.y == 0);
    cr_assert(goal_of(s, 0).x == 7 && goal_of(s, 0).y == 0);
    bool blocked = false;
    for (size_t i = 0; i < s->map->obstacle_count; i++)
        blocked |= ss_boxes_meet(s->map->obstacles[i].box, (ss_box){-7, 0, 7, 0});
    cr_assert(blocked);
}

static void check_central_boxes(const ss_scenario *s)
{
    for (size_t i = 0; i < s->map->obstacle_count; i++)
        cr_assert_leq(ss_length(ss_box_centre(s->map->obstacles[i].box)), 2.5);
}

static void check_circle(const ss_scenario *s)
{
    for (size_t i = 0; i < s->agent_count; i++) {
        ss_vec2 start = s->agents[i].start, goal = goal_of(s, i);
        cr_assert_leq(fabs(ss_length(start) - 6), 0.4);
        cr_assert_leq(fabs(atan2(ss_cross(start, goal), -ss_dot(start, goal))), 0.15);
    }
    check_central_boxes(s);
}

/* The side, 0 to 3 anticlockwise from +x, toward which a vector points most. */
static int side_of(ss_vec2 v)
{
    return fabs(v.x) > fabs(v.y) ? (v.x > 0 ? 0 : 2) : (v.y > 0 ? 1 : 3);
}

/* A bit for each side that agents start from; all must cross to the opposite one. */
static unsigned sides_used(const ss_scenario *s)
{
    unsigned sides = 0;
    for (size_t i = 0; i < s->agent_count; i++) {
        cr_assert_eq(side_of(goal_of(s, i)), (side_of(s->agents[i].start) + 2) % 4);
        sides |= 1U << side_of(s->agents[i].start);
    }
    return sides;
}

static void check_narrow(const ss_scenario *s)
{
    for (size_t i = 0; i < s->agent_count; i++) {
        ss_vec2 start = s->agents[i].start;
        ss_vec2 on_axis = side_of(start) % 2 ? (ss_vec2){0, start.y} : (ss_vec2){start.x, 0};
        double width = 2 * clearance(s, on_axis);
        cr_assert(width >= 2.1 && width <= 2.6, "width %g", width);
        cr_assert_lt(s->routes[i].path.length, 1.02 * ss_length(way_of(s, i)));
    }
    size_t arms = s->map->obstacle_count, used = (size_t)__builtin_popcount(sides_used(s));
    cr_assert_eq(used, s->agent_count < arms ? s->agent_count : arms);
}

static void check_sides(const ss_scenario *s, unsigned sides)
{
    cr_assert_eq(sides_used(s), sides);
    for (size_t i = 1; i < s->agent_count; i++)
        cr_assert_eq(s->agents[i].group == s->agents[i - 1].group,
                     side_of(s->agents[i].start) == side_of(s->agents[i - 1].start));
    check_central_boxes(s);
}

static void check_oncoming(const ss_scenario *s)
{
    check_sides(s, 1 | 4);
}

static void check_crossing(const ss_scenario *s)
{
    check_sides(s, 4 | 8);
}

static void check_confusion(const ss_scenario *s)
{
    check_sides(s, 15);
}

static void check_cells(const ss_scenario *s)
{
    cr_assert(s->agents->start.x == 0 && s->agents->start.y == 0);
    for (size_t i = 0; i < s->agent_count; i++)
        cr_assert_float_eq(fmax(fabs(goal_of(s, i).x), fabs(goal_of(s, i).y)), 7.7, 1e-9);
    for (size_t i = 0; i < s->map->obstacle_count; i++) {
        ss_box box = s->map->obstacles[i].box;
        cr_assert(fabs(remainder(box.xmin, 1.4)) + fabs(remainder(box.ymin, 1.4)) < 1e-9 &&
                  fabs(box.xmax - box.xmin - 1.4) + fabs(box.ymax - box.ymin - 1.4) < 1e-9 &&
                  fmax(fabs(box.xmin + 0.7), fabs(box.ymin + 0.7)) < 7);
    }
}

static const expectation expectations[] = {
    {"single-agent", 0, 1, 1, 3, 78, check_field},
    {"agent-interactions", 0, 2, 10, 0, 0, check_circle},
    {"narrow-passages", 0, 2, 4, 2, 2, check_narrow},
    {"narrow-crossings", 0, 2, 6, 4, 4, check_narrow},
    {"oncoming-groups", 2, 2, 5, 0, 0, check_oncoming},
    {"crossing-groups", 2, 2, 5, 0, 0, check_crossing},
    {"group-confusion", 4, 2, 4, 0, 0, check_confusion},
    {"agent-interactions-obstacle", 0, 2, 10, 1, 1, check_circle},
    {"oncoming-groups-obstacle", 2, 2, 5, 1, 3, check_oncoming},
    {"crossing-groups-obstacle", 2, 2, 5, 1, 3, check_crossing},
    {"group-confusion-obstacle", 4, 2, 4, 1, 3, check_confusion},
    {"representative", 0, 3, 6, 1, 96, check_cells},
};

static void tally_counts(const expectation *expected, const ss_scenario *s, double *tally)
{
    size_t sizes[MOST_AGENTS] = {0}, groups = 0;
    cr_assert_leq(s->agent_count, MOST_AGENTS);
    for (size_t i = 0; i < s->agent_count; i++)
        groups += sizes[s->agents[i].group]++ == 0;
    cr_assert_eq(groups, expected->groups ? expected->groups : s->agent_count);
    for (size_t i = 0; i < (expected->groups ? groups : 1); i++) {
        size_t count = expected->groups ? sizes[i] : s->agent_count;
        cr_assert(count >= expected->least && count <= expected->most);
        tally[count - expected->least]++;
    }
}

/* The chance that uniform counts would be this uneven. */
static double uniformity(const double *tally, size_t kinds)
{
    double mean = gsl_stats_mean(tally, 1, kinds);
    return gsl_cdf_chisq_Q(gsl_stats_tss(tally, 1, kinds) / mean, (double)kinds - 1);
}

/* STEERSPACE_SAMPLES=10000 repeats these tests at the size of a study. */
static size_t sample_size(size_t usual)
{
    const char *asked = getenv("STEERSPACE_SAMPLES");
    return asked ? strtoul(asked, NULL, 10) : usual;
}

static void check_scenario(const expectation *expected, const ss_scenario *s, double *tally)
{
    const char *rule = broken_rule(s, expected->check_layout == check_cells);
    cr_assert_str_empty(rule, "%s/%lld breaks: %s", expected->name, (long long)s->index, rule);
    cr_assert(s->map->obstacle_count >= expected->least_obstacles &&
              s->map->obstacle_count <= expected->most_obstacles);
    expected->check_layout(s);
    tally_counts(expected, s, tally);
}

static void check_category(const expectation *expected)
{
    ss_category *category = NULL;
    SS_ASSERT_OK(ss_category_builtin(expected->name, &category, &err));
    cr_expect_str_eq(ss_category_name(category), expected->name);
    cr_expect_str_not_empty(ss_category_summary(category));
    double tally[MOST_AGENTS] = {0};
    for (size_t i = 0; i < sample_size(SAMPLES); i++) {
        ss_scenario *s = NULL;
        SS_ASSERT_OK(ss_category_generate(category, 1, (int64_t)i, &s, &err));
        check_scenario(expected, s, tally);
        ss_scenario_free(s);
    }
    if (expected->most > expected->least) {
        double chance = uniformity(tally, expected->most - expected->least + 1);
        cr_log_info("%s: counts uniform with p = %.3f", expected->name, chance);
        cr_expect_gt(chance, 0.001, "%s", expected->name);
    }
    ss_category_free(category);
}

Test(categories, keep_their_rules_with_uniform_counts)
{
    size_t count = 0;
    const char *const *names = ss_category_builtin_names(&count);
    cr_assert_eq(count, SS_COUNT(expectations));
    for (size_t i = 0; i < count; i++) {
        cr_expect_str_eq(names[i], expectations[i].name);
        check_category(&expectations[i]);
    }
}

Test(categories, keep_their_rules_in_a_search)
{
    ss_algorithm_list ghost = {0};
    SS_ASSERT_OK(ss_algorithms_parse("ghost", &ghost, &err));
    for (size_t i = 0; i < SS_COUNT(expectations); i++) {
        ss_category *category = NULL;
        SS_ASSERT_OK(ss_category_builtin(expectations[i].name, &category, &err));
        const ss_search_rounds_plan plan = {category, ghost.items, 1, 1, 1, sample_size(500), 300};
        ss_search_rounds hunt;
        SS_ASSERT_OK(ss_search_rounds_run(&plan, 1, NULL, &hunt, &err));
        double tally[MOST_AGENTS] = {0};
        size_t varied = 0;
        for (const ss_candidate *kept = hunt.pool.members;
             kept < hunt.pool.members + hunt.pool.count; kept++) {
            check_scenario(&expectations[i], kept->scenario, tally);
            varied += kept->lineage != kept->number;
        }
        cr_expect_gt(varied, 20, "%s: %zu", expectations[i].name, varied);
        ss_search_rounds_free(&hunt);
        ss_category_free(category);
    }
    ss_algorithms_free(&ghost);
}

/* Berseth, Kapadia and Faloutsos (2013): Table 2 and the last row of Table 5, in their order. */
static const ss_feature paper_order[] = {SS_F_I_REF, SS_F_I, SS_F_OG,     SS_F_OPEN,
                                         SS_F_O_REF, SS_F_O, SS_F_CI_REF, SS_F_CI};
static const double paper_weights[] = {1, 0.9, 1, 0.8, 1, 1, 0.9, 0.4};
static const double paper_correlations[8][8] = {
    {1, 0.8, -0.1, 0.3, 0.7, 0.6, 0.8, 0.7},
    {0.8, 1, 0, 0.4, 0.5, 0.7, 0.8, 0.9},
    {-0.1, 0, 1, 0, 0, 0, 0, 0},
    {0.3, 0.4, 0, 1, 0.1, 0.2, 0.2, 0.3},
    {0.7, 0.5, 0, 0.1, 1, 0.8, 0.6, 0.5},
    {0.6, 0.7, 0, 0.2, 0.8, 1, 0.6, 0.6},
    {0.8, 0.8, 0, 0.2, 0.6, 0.6, 1, 0.8},
    {0.7, 0.9, 0, 0.3, 0.5, 0.6, 0.8, 1},
};

Test(categories, representative_has_the_statistics_of_steerplex)
{
    size_t count = sample_size(2000);
    double *rows = calloc(count * SS_FEATURE_COUNT, sizeof *rows), cells = 0;
    ss_category *category = NULL;
    SS_ASSERT_OK(ss_category_builtin("representative", &category, &err));
    for (size_t i = 0; i < count; i++) {
        ss_scenario *s = NULL;
        SS_ASSERT_OK(ss_category_generate(category, 1, (int64_t)i, &s, &err));
        SS_ASSERT_OK(ss_features_compute(s, SS_PATHS_EXACT, rows + i * SS_FEATURE_COUNT, &err));
        cells += (double)s->map->obstacle_count;
        ss_scenario_free(s);
    }
    /* A quarter of 96 cells, less a little: maps that shut the reference agent in are dropped. */
    cr_expect_float_eq(cells / (double)count, 24, 0.5);

    ss_weights fit;
    SS_ASSERT_OK(ss_weights_fit(rows, count, &fit, &err));
    double mean_difference = 0;
    for (size_t i = 0; i < SS_FEATURE_COUNT; i++) {
        cr_log_info("weight of %s: %.2f", ss_feature_names[i], fit.weight[i]);
        cr_expect_float_eq(fit.weight[paper_order[i]], paper_weights[i], 0.25);
        for (size_t j = 0; j < i; j++) {
            double ours = gsl_stats_correlation(rows + paper_order[i], SS_FEATURE_COUNT,
                                                rows + paper_order[j], SS_FEATURE_COUNT, count);
            mean_difference += fabs(ours - paper_correlations[i][j]) / 28;
        }
    }
    cr_log_info("correlations differ by %.3f; first eigenvalue %.3f; %.2f cells", mean_difference,
                fit.eigenvalue[0], cells / (double)count);
    cr_expect_leq(mean_difference, 0.15);
    cr_expect_geq(fit.eigenvalue[0], 0.9);
    ss_category_free(category);
    free(rows);
}
