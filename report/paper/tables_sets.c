/* Tables 2 and 3 of "Scenario Space" (2011), and two tables on selection bias. */
#include "analyze/sets/sets.h"
#include "core/base/array.h"
#include "report/latex/selection.h"
#include "report/paper/paper.h"

#include <string.h>

static const char *const set_headings[SS_SET_COUNT] = {"Failure set", "Challenge set", "The rest"};

static void select_of_set(ss_table *table, const ss_table *source, int set, ss_column column,
                          bool shows_interval)
{
    ss_name name;
    snprintf(name.text, sizeof name.text, "%s_%s", ss_set_names[set], column.name);
    column.name = name.text;
    column.group = set_headings[set];
    ss_select_column(table, source, column, shows_interval);
}

static void select_measures(ss_table *table, const ss_table *source, int set)
{
    select_of_set(table, source, set, (ss_column){"quality", .decimals = 3, .heading = "Quality"},
                  true);
    select_of_set(table, source, set,
                  (ss_column){"coverage", .percent = true, .heading = "Cov.\\,\\%"}, false);
    select_of_set(table, source, set, (ss_column){"collisions", .decimals = 2, .heading = "Coll."},
                  false);
    select_of_set(table, source, set,
                  (ss_column){"clean", .percent = true, .heading = "Clean\\,\\%"}, false);
}

static void select_subject(ss_table *table, const ss_table *source, bool by_algorithm)
{
    ss_select_column(table, source,
                     (ss_column){"category", .section = by_algorithm, .heading = "Category"},
                     false);
    if (by_algorithm)
        ss_select_column(table, source, (ss_column){"algorithm", .heading = "Algorithm"}, false);
}

static void select_scope(const ss_paper_writer *writer, ss_table *table, const ss_table *source)
{
    for (size_t i = 0; i < writer->scope.count; i++)
        ss_select_rows(table, source, ss_rows_of(source, writer->scope.categories[i]));
}

/* A category's first row in the summary is the panel's. */
static void select_summary(const ss_paper_writer *writer, ss_table *table, bool of_panel)
{
    const ss_table *source = writer->tables[SS_PAPER_SUMMARY];
    for (size_t i = 0; i < writer->scope.count; i++) {
        ss_row_span rows = ss_rows_of(source, writer->scope.categories[i]);
        if (rows.first < rows.end)
            ss_select_rows(table, source,
                           of_panel ? (ss_row_span){rows.first, rows.first + 1}
                                    : (ss_row_span){rows.first + 1, rows.end});
    }
}

static ss_status write_thresholds(ss_paper_writer *writer, const ss_table *source, ss_error *err)
{
    ss_table *table = ss_table_create(NULL, 0);
    ss_table_set_title(table, "The panel quality that bounds each failure and challenge set");
    select_subject(table, source, false);
    ss_select_column(
        table, source,
        (ss_column){"failure_threshold", .decimals = 3, .heading = "Failure threshold"}, true);
    ss_select_column(
        table, source,
        (ss_column){"challenge_threshold", .decimals = 3, .heading = "Challenge threshold"}, true);
    select_summary(writer, table, true);
    ss_table_add_note(table, "The lowest 1%% and 10%% of panel quality, with 95%% intervals.");
    return ss_paper_save_table(writer, "thresholds", table, SS_OK, err);
}

static ss_status write_quality(ss_paper_writer *writer, const ss_table *source, ss_error *err)
{
    ss_table *table = ss_table_create(NULL, 0);
    ss_table_set_title(table, "Each algorithm's quality, coverage, collisions and clean share on "
                              "the failure set, the challenge set and the rest");
    select_subject(table, source, true);
    for (int set = 0; set < SS_SET_COUNT; set++)
        select_measures(table, source, set);
    select_summary(writer, table, false);
    ss_table_add_note(table,
                      "Brackets hold 95%% intervals. Cov. is the share solved, and coll. the "
                      "collisions per scenario.");
    ss_table_add_note(table, "Clean is the share of runs in which all agents arrive and no overlap "
                             "is deeper than 2 cm.");
    const char *first = NULL;
    for (size_t i = 0; i < writer->scope.count; i++) {
        const char *category = writer->scope.categories[i];
        const char *panel = ss_study_get_text(writer->study, category, "analysis", "panel", NULL);
        if (panel && !first)
            ss_table_add_note(table, SS_SELECTION_BIAS_NOTE " The panel is %s.", first = panel);
        else if (panel && strcmp(panel, first) != 0)
            ss_table_add_note(table, "In %s the panel is %s.", category, panel);
    }
    return ss_paper_save_table(writer, "quality", table, SS_OK, err);
}

static ss_status write_held_out(ss_paper_writer *writer, const ss_table *source, ss_error *err)
{
    ss_table *table = ss_table_create(NULL, 0);
    ss_table_set_title(table, "Each panel member's results on sets that were chosen without it");
    select_subject(table, source, true);
    for (int set = 0; set < SS_SET_REST; set++) {
        select_of_set(table, source, set,
                      (ss_column){"usual_quality", .decimals = 3, .heading = "(Usual)"}, false);
        select_measures(table, source, set);
    }
    select_scope(writer, table, source);
    ss_select_notes(table, source);
    return ss_paper_save_table(writer, "held-out", table, SS_OK, err);
}

static ss_status write_stability(ss_paper_writer *writer, const ss_table *source, ss_error *err)
{
    static const ss_column columns[] = {{"nudged", .heading = "$n$"},
                                        {"kept", .percent = true, .heading = "Kept, \\%"},
                                        {"quality_before", .decimals = 3, .heading = "Before"},
                                        {"quality_after", .decimals = 3, .heading = "After"}};
    ss_table *table = ss_table_create(NULL, 0);
    ss_table_set_title(
        table, "How much of each set stays as hard when it is run again with small changes");
    select_subject(table, source, false);
    for (int set = 0; set < SS_SET_REST; set++)
        for (size_t i = 0; i < SS_COUNT(columns); i++)
            select_of_set(table, source, set, columns[i], true);
    select_scope(writer, table, source);
    ss_select_notes(table, source);
    return ss_paper_save_table(writer, "stability", table, SS_OK, err);
}

ss_status ss_paper_set_tables(ss_paper_writer *writer, ss_error *err)
{
    const ss_table *const *sources = writer->tables;
    if (sources[SS_PAPER_SUMMARY]) {
        SS_TRY(write_thresholds(writer, sources[SS_PAPER_SUMMARY], err));
        SS_TRY(write_quality(writer, sources[SS_PAPER_SUMMARY], err));
    }
    if (sources[SS_PAPER_HELD_OUT])
        SS_TRY(write_held_out(writer, sources[SS_PAPER_HELD_OUT], err));
    return sources[SS_PAPER_STABILITY] ? write_stability(writer, sources[SS_PAPER_STABILITY], err)
                                       : SS_OK;
}
