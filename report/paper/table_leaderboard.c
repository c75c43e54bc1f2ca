/* The leaderboard, over all categories or in one. */
#include "core/base/array.h"
#include "report/latex/selection.h"
#include "report/paper/paper.h"
#include "study/tables/leaderboard.h"

#include <string.h>

ss_status ss_paper_leaderboard(ss_paper_writer *writer, ss_error *err)
{
    static const struct {
        ss_column column;
        bool shows_interval;
    } columns[] = {
        {{"rank", .heading = "Rank"}, false},
        {{"algorithm", .heading = "Algorithm"}, false},
        {{"scenarios", .heading = "$n$"}, false},
        {{"repeats", .heading = "Repeats"}, false},
        {{"clean", .decimals = 1, .percent = true, .heading = "Clean\\,\\%"}, true},
        {{"stuck", .decimals = 1, .percent = true, .heading = "Stuck\\,\\%"}, false},
        {{"colliding", .decimals = 1, .percent = true, .heading = "Colliding\\,\\%"}, false},
        {{"quality", .decimals = 3, .heading = "Quality"}, false},
        {{"regret", .decimals = 3, .heading = "Regret"}, true}};
    const ss_table *source = writer->tables[SS_PAPER_LEADERBOARD];
    if (!source)
        return SS_OK;
    ss_table *table = ss_table_create(NULL, 0);
    ss_row_span rows = {ss_leaderboard_first_overall(source), ss_table_rows(source)};
    if (writer->scope.count > 0) {
        size_t overall = rows.first;
        rows = ss_rows_of(source, writer->scope.categories[0]);
        rows.end = rows.end < overall ? rows.end : overall; /* a category may be called "all" too */
        ss_table_set_title(table, "The algorithms, ranked by their share of clean runs (%s)",
                           writer->scope.categories[0]);
    } else {
        ss_table_set_title(table, "The algorithms, ranked by their share of clean runs%s",
                           writer->hard_set ? " on the hard set" : "");
    }
    for (size_t i = 0; i < SS_COUNT(columns); i++)
        if (writer->hard_set || strcmp(columns[i].column.name, "regret") != 0)
            ss_select_column(table, source, columns[i].column, columns[i].shows_interval);
    ss_select_rows(table, source, rows);
    ss_table_add_note(
        table,
        "Brackets hold 95%% intervals over scenarios. In a clean run all agents arrive and no "
        "overlap is deeper than 2 cm. Stuck: an agent never arrives. Colliding: all arrive, but "
        "the run is not clean.%s",
        !writer->hard_set
            ? ""
            : " Regret is the witness's quality minus the algorithm's. The witness "
              "is planned for all agents together, so it is a bound and has no rank.");
    return ss_paper_save_table(writer, "leaderboard", table, SS_OK, err);
}
