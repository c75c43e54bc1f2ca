/* Listing the built-in categories, the algorithms and their parameters. */
#include "core/base/arguments.h"
#include "core/base/array.h"
#include "core/text/number.h"
#include "core/text/suggest.h"
#include "core/text/table.h"
#include "gen/spec/category.h"
#include "sim/algorithm.h"

#include <steerspace/inspect.h>

#include <string.h>

static const ss_column name_columns[] = {
    {.name = "kind", .section = true}, {.name = "name"}, {.name = "summary"}};

static void put_name(ss_table *table, const char *kind, const char *name, const char *summary)
{
    ss_table_put_text(table, kind);
    ss_table_put_text(table, name);
    ss_table_put_text(table, summary);
}

static ss_status put_categories(ss_table *table, const char *kind, const char *const *names,
                                size_t count, ss_error *err)
{
    for (size_t i = 0; i < count; i++) {
        ss_category *category = NULL;
        SS_TRY(ss_category_builtin(names[i], &category, err));
        put_name(table, kind, names[i], ss_category_summary(category));
        ss_category_free(category);
    }
    return SS_OK;
}

static ss_status add_categories(ss_table *table, ss_error *err)
{
    size_t count = 0;
    const char *const *names = ss_category_builtin_names(&count);
    SS_TRY(put_categories(table, "categories", names, count, err));
    names = ss_category_hard_names(&count);
    ss_table_add_note(table, "-c all, the default, names the first twelve categories, and -c hard "
                             "the hard ones.");
    return put_categories(table, "hard categories", names, count, err);
}

static ss_status add_algorithms(ss_table *table, ss_error *err)
{
    (void)err;
    for (size_t i = 0; i < ss_named_method_count(); i++)
        put_name(table, "algorithms", ss_method_at(i)->name, ss_method_at(i)->summary);
    ss_table_add_note(table, "The default algorithms are %s.", SS_DEFAULT_ALGORITHMS);
    return SS_OK;
}

static void put_parameter(ss_table *table, const char *algorithm, const ss_parameter *parameter)
{
    char initial[SS_NUMBER_BYTES], least[SS_NUMBER_BYTES], most[SS_NUMBER_BYTES];
    ss_format_exact(initial, parameter->standard);
    ss_format_exact(least, parameter->least);
    ss_format_exact(most, parameter->most);
    const char *unit = parameter->unit ? parameter->unit : "";
    ss_table_put_text(table, "parameters");
    ss_table_put_format(table, "%s:%s=%s", algorithm, parameter->name, initial);
    ss_table_put_format(table, "%s (%s to %s%s%s)", parameter->summary, least, most,
                        *unit ? " " : "", unit);
}

static ss_status add_parameters(ss_table *table, ss_error *err)
{
    (void)err;
    for (size_t i = 0; i < ss_named_method_count(); i++) {
        const ss_method *method = ss_method_at(i);
        for (size_t p = 0; p < method->parameter_count; p++)
            put_parameter(table, method->name, &method->parameters[p]);
    }
    ss_table_add_note(table, "Parameters show their defaults. Set them like -a orca:horizon=3.");
    return SS_OK;
}

static const struct {
    const char *name;
    ss_status (*add)(ss_table *table, ss_error *err);
} kinds[] = {
    {"categories", add_categories},
    {"algorithms", add_algorithms},
    {"parameters", add_parameters},
};

static ss_status add_kinds(ss_table *table, const char *wanted, ss_error *err)
{
    const char *names[SS_COUNT(kinds)];
    bool found = false;
    for (size_t i = 0; i < SS_COUNT(kinds); i++) {
        names[i] = kinds[i].name;
        if (!wanted || strcasecmp(wanted, names[i]) == 0) {
            SS_TRY(kinds[i].add(table, err));
            found = true;
        }
    }
    return found ? SS_OK : ss_fail_unknown(err, SS_EUSAGE, "list", wanted, names, SS_COUNT(names));
}

ss_status ss_list(const ss_list_options *given, const ss_observer *observer, ss_table **table,
                  ss_error *err)
{
    SS_NEED_OUTPUT(table);
    (void)observer;
    ss_list_options options = ss_list_defaults();
    SS_TAKE_OPTIONS(options, given);
    SS_TRY(ss_threads_begin(NULL, err));
    ss_table *made = ss_table_create(name_columns, SS_COUNT(name_columns));
    return ss_table_finish(made, add_kinds(made, options.kind, err), table, err);
}
