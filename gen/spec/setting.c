#include "gen/spec/setting.h"

#include "core/base/array.h"
#include "core/text/expr_eval.h"
#include "core/text/suggest.h"

#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

enum { MAX_CHOICES = 32 };

static const struct {
    const char *name;
    size_t numbers; /* 0: it varies */
    const char *usage;
} form_table[] = {
    [SS_FORM_POINT] = {"point", 2, "point(x, y)"},
    [SS_FORM_BOX] = {"box", 4, "box(xmin, ymin, xmax, ymax)"},
    [SS_FORM_CIRCLE] = {"circle", 3, "circle(x, y, radius)"},
    [SS_FORM_RING] = {"ring", 4, "ring(x, y, inner radius, outer radius)"},
    [SS_FORM_OUTLINE] = {"outline", 4, "outline(xmin, ymin, xmax, ymax)"},
    [SS_FORM_AREA] = {"area", 4, "area(xmin, ymin, xmax, ymax)"},
    [SS_FORM_OFFSET] = {"offset", 2, "offset(x, y)"},
    [SS_FORM_OPPOSITE] = {"opposite", 1, "opposite(radians)"},
    [SS_FORM_BLOCK] = {"block", 2, "block(width, height)"},
    [SS_FORM_POLYGON] = {"polygon", 0, "polygon(x1, y1, x2, y2, x3, y3, ...)"},
    [SS_FORM_WALL] = {"wall", 0, "wall(width, x1, y1, x2, y2, ...)"},
    [SS_FORM_AROUND] = {"around", 2, "around(nearest, farthest)"},
    [SS_FORM_BEYOND] = {"beyond", 2, "beyond(nearest, farthest)"},
    [SS_FORM_NUMBER] = {NULL, 1, "one number, or a range such as '0.3 to 0.5'"},
    [SS_FORM_LIST] = {NULL, 0, NULL},
};

ss_status ss_choose(const ss_cursor *place, const char *kind, const char *word, size_t length,
                    const char *const *names, size_t count, size_t *choice, ss_error *err)
{
    char typed[80];
    snprintf(typed, sizeof typed, "%.*s", (int)length, word);
    const char *offered[MAX_CHOICES];
    size_t offered_count = 0;
    for (size_t i = 0; i < count && i < MAX_CHOICES; i++) {
        if (!names[i])
            continue;
        if (strcasecmp(typed, names[i]) == 0) {
            *choice = i;
            return SS_OK;
        }
        offered[offered_count++] = names[i];
    }
    ss_error_unknown(err, kind, typed, offered, offered_count);
    ss_error_prefix(err, "%s:%d", place->origin, place->line);
    return SS_EINPUT;
}

static ss_status parse_form(ss_cursor *cursor, unsigned forms, ss_form *form, ss_error *err)
{
    const char *names[SS_COUNT(form_table)], *word = NULL;
    for (size_t i = 0; i < SS_COUNT(form_table); i++)
        names[i] = forms >> i & 1 ? form_table[i].name : NULL;
    size_t length = ss_cursor_name(cursor, &word), choice = 0;
    if (length == 0)
        return ss_fail_expected(cursor, "a form such as box(0, 0, 2, 1)", err);
    SS_TRY(ss_choose(cursor, "form", word, length, names, SS_COUNT(names), &choice, err));
    *form = (ss_form)choice;
    return ss_cursor_accept(cursor, "(") ? SS_OK
                                         : ss_fail_expected(cursor, form_table[choice].usage, err);
}

static ss_status parse_number(ss_cursor *cursor, const char *const *variables, size_t count,
                              ss_expr **out, ss_error *err)
{
    SS_TRY(ss_expr_parse(cursor, out, err));
    return ss_expr_bind(*out, variables, count, cursor->origin, err);
}

static ss_status check_count(const ss_cursor *cursor, const ss_setting *setting, ss_error *err)
{
    size_t wanted = form_table[setting->form].numbers, count = setting->count;
    bool wrong = setting->form == SS_FORM_POLYGON ? count < 6 || count % 2 != 0
                 : setting->form == SS_FORM_WALL  ? count < 5 || count % 2 == 0
                                                  : wanted != 0 && count != wanted;
    if (!wrong)
        return SS_OK;
    return ss_fail(err, SS_EINPUT, "%s:%d: expected %s, found %zu numbers%s", cursor->origin,
                   cursor->line, form_table[setting->form].usage, count,
                   wanted && count > wanted ? " (decimals are written with a point)" : "");
}

ss_status ss_setting_parse(ss_cursor value, unsigned forms, const char *const *variables,
                           size_t variable_count, ss_setting *setting, ss_error *err)
{
    bool bare = forms >= 1U << SS_FORM_NUMBER;
    setting->line = value.line;
    setting->form = forms == 1U << SS_FORM_LIST ? SS_FORM_LIST : SS_FORM_NUMBER;
    if (!bare)
        SS_TRY(parse_form(&value, forms, &setting->form, err));
    do {
        if (setting->count == SS_SETTING_MAX_NUMBERS)
            return ss_fail(err, SS_EINPUT, "%s:%d: more than %d numbers on one line", value.origin,
                           value.line, SS_SETTING_MAX_NUMBERS);
        if (!SS_RESERVE(setting->ranges, setting->capacity, setting->count + 1))
            return ss_fail_memory(err);
        ss_spec_range *range = &setting->ranges[setting->count++];
        *range = (ss_spec_range){0};
        SS_TRY(parse_number(&value, variables, variable_count, &range->low, err));
        if (ss_cursor_accept(&value, "to"))
            SS_TRY(parse_number(&value, variables, variable_count, &range->high, err));
    } while (ss_cursor_accept(&value, ","));
    if (!bare && !ss_cursor_accept(&value, ")"))
        return ss_fail_expected(&value, "',', 'to' or ')'", err);
    ss_cursor_skip(&value);
    if (*value.at)
        return ss_fail_expected(&value,
                                bare ? "'to' or the end of the line" : "the end of the line", err);
    return check_count(&value, setting, err);
}

bool ss_setting_varies(const ss_setting *region)
{
    for (size_t i = 0; i < region->count; i++)
        if (region->ranges[i].high)
            return true;
    return (region->form >= SS_FORM_BOX && region->form <= SS_FORM_OUTLINE) ||
           ss_form_meets(region->form);
}

void ss_setting_free(ss_setting *setting)
{
    for (ss_setting *next; setting; setting = next) {
        next = setting->next;
        for (size_t i = 0; i < setting->count; i++) {
            ss_expr_free(setting->ranges[i].low);
            ss_expr_free(setting->ranges[i].high);
        }
        free(setting->ranges);
        free(setting);
    }
}
