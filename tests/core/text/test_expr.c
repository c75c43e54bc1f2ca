#include "core/base/array.h"
#include "core/text/expr_eval.h"
#include "tests/support/support.h"

#include <math.h>
#include <string.h>

static const char *const names[] = {"x", "other.speed", "unknown"};
static const double values[] = {3, 1.5, NAN};

static ss_status evaluate(const char *text, double *value, ss_error *err)
{
    ss_cursor cursor = {text, "t", 1, 1};
    ss_expr *expr = NULL;
    SS_TRY(ss_expr_parse(&cursor, &expr, err));
    ss_status status = ss_cursor_finish(&cursor, err);
    if (status == SS_OK)
        status = ss_expr_bind(expr, names, SS_COUNT(names), "t", err);
    if (status == SS_OK)
        *value = ss_expr_value(expr, values);
    ss_expr_free(expr);
    return status;
}

Test(expr, follows_the_usual_precedence)
{
    static const struct {
        const char *text;
        double value;
    } cases[] = {
        {"1 + 2 * 3", 7},
        {"(1 + 2) * 3", 9},
        {"8 - 3 - 2", 3},
        {"8/4/2", 1},
        {"-x * -2 - -1", 7},
        {"2.5e1+.5", 25.5},
        {"other.speed * 2 == X", 1},
        {"1 or 1 and 0", 1},
        {"not x < 2 AND x != 4", 1},
        {"not 0 and 0", 0},
        {"x >= 3 && x <= 3 && !(x > 3 || x = 2)", 1},
        {"max(min(x, 2), abs(-1)) + sqrt(16) + floor(-0.5) # remark", 5},
        {"unknown > 1 and x > 5", 0},
        {"unknown > 1 or x < 5", 1},
        {"unknown > 1 or x > 5", NAN},
        {"not max(unknown, 1) > 0", NAN},
    };
    for (size_t i = 0; i < SS_COUNT(cases); i++) {
        double value = 0;
        SS_ASSERT_OK(evaluate(cases[i].text, &value, &err));
        cr_expect(value == cases[i].value || (isnan(value) && isnan(cases[i].value)), "%s gave %g",
                  cases[i].text, value);
    }
}

Test(expr, builds_a_tree_with_places_and_stops_at_a_foreign_word)
{
    ss_cursor cursor = {"mean(a.b, 2) # first\n  > 1 then order", "rules", 4, 10};
    ss_expr *tree = NULL;
    SS_ASSERT_OK(ss_expr_parse(&cursor, &tree, &err));
    cr_expect(tree->kind == SS_EXPR_GREATER && tree->line == 5 && tree->column == 3);
    const ss_expr *call = tree->operands[0];
    cr_assert(call->kind == SS_EXPR_CALL && call->operand_count == 2 && call->column == 10);
    cr_expect_str_eq(call->operands[0]->name, "a.b");
    cr_expect(call->operands[1]->number == 2 && call->operands[1]->column == 20);
    cr_expect_eq((size_t)(call->end - call->begin), strlen("mean(a.b, 2)"));
    cr_expect(ss_cursor_accept(&cursor, "then"));
    cr_expect_not(ss_cursor_accept(&cursor, "or"));
    ss_expr_free(tree);
}

Test(expr, says_where_and_what_is_wrong)
{
    static const char *const cases[][2] = {
        {"", "t:1:1: expected a number, a name or '(', but nothing follows"},
        {"x >\n and 2", "t:2:2: expected a number, a name or '(', found 'and'"},
        {"(x + 1", "t:1:7: expected ')'"},
        {"x 2", "t:1:3: expected an operator or the end, found '2'"},
        {"x > 1,5", "decimals are written with a point"},
        {"x > \u22121", "type a plain -"},
        {"x \u2013 1", "type a plain -"},
        {"1 < x < 5", "t:1:7: comparisons do not chain"},
        {"2 * other.sped", "t:1:5: unknown name 'other.sped'; did you mean 'other.speed'?"},
        {"sqr(2)", "did you mean 'sqrt'?"},
        {"min(1)", "t:1:1: min takes two numbers"},
        {"abs()", "abs takes one number"},
        {"1e999", "t:1:1: expected a number"},
    };
    for (size_t i = 0; i < SS_COUNT(cases); i++) {
        ss_error err;
        double value = 0;
        cr_assert_eq(evaluate(cases[i][0], &value, &err), SS_EINPUT, "%s", cases[i][0]);
        SS_EXPECT_CONTAINS(err.message, cases[i][1]);
    }
}

Test(expr, refuses_endless_nesting_and_chains)
{
    static const char *const pieces[] = {"((", "--", "1+", "f("};
    static char text[100001];
    for (size_t i = 0; i < SS_COUNT(pieces); i++) {
        for (size_t at = 0; at + 1 < sizeof text; at++)
            text[at] = pieces[i][at % 2];
        ss_error err;
        double value = 0;
        cr_assert_eq(evaluate(text, &value, &err), SS_EINPUT);
        SS_EXPECT_CONTAINS(err.message, "too deeply nested");
    }
}
