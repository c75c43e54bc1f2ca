#include "study/tables/leaderboard.h"

#include "core/base/array.h"

#include <stdlib.h>
#include <string.h>

#define OVERALL SIZE_MAX /* the section of all categories together */

typedef enum standing { BOUND, RANKED, INCOMPLETE } standing; /* in the order of the table */

typedef struct ss_leaderboard_row {
    size_t section, added; /* its category's number or OVERALL; its own place as added */
    const char *category, *algorithm;
    standing standing;
    size_t scenarios, repeats; /* `repeats` is the fewest that a scenario has */
    ss_tally tallies[SS_MAX_LEADERBOARD_MEASURES];
} row;

/* Finds or adds an algorithm's row in a section. NULL if memory ran out. */
static row *row_for(ss_leaderboard *board, size_t section, const ss_leaderboard_results *results)
{
    standing wanted = results->is_bound ? BOUND : RANKED;
    for (row *each = board->rows; each && each < board->rows + board->row_count; each++)
        if (each->section == section && each->standing == wanted &&
            strcmp(each->algorithm, results->algorithm) == 0)
            return each;
    if (!SS_RESERVE(board->rows, board->row_capacity, board->row_count + 1) || !board->rows)
        return NULL;
    board->rows[board->row_count] =
        (row){.section = section,
              .added = board->row_count,
              .category = section == OVERALL ? "all" : results->category,
              .algorithm = results->algorithm,
              .standing = wanted,
              .repeats = results->repeats};
    return &board->rows[board->row_count++];
}

ss_status ss_leaderboard_add(ss_leaderboard *board, const ss_leaderboard_results *results,
                             ss_error *err)
{
    if (!board->category || strcmp(board->category, results->category) != 0) {
        board->category = results->category;
        board->category_count++;
        board->scenario_count += results->scenarios;
    }
    const size_t sections[] = {board->category_count, OVERALL};
    for (size_t i = 0; i < SS_COUNT(sections); i++) {
        row *own = row_for(board, sections[i], results);
        if (!own)
            return ss_fail_memory(err);
        own->scenarios += results->scenarios;
        own->repeats = results->repeats < own->repeats ? results->repeats : own->repeats;
        for (size_t m = 0; m < board->measure_count; m++)
            if (results->values[m])
                ss_tally_groups(results->values[m], NULL, results->scenarios, &own->tallies[m]);
    }
    return SS_OK;
}

/* Rounded, so that equal shares tie even if their sums were rounded differently. */
static int64_t score_of(const row *own)
{
    return own->tallies[0].count > 0 ? llround(1e9 * ss_tally_mean(&own->tallies[0])) : -1;
}

static int by_section_then_rank(const void *first, const void *second)
{
    const row *a = first, *b = second;
    if (a->section != b->section)
        return a->section < b->section ? -1 : 1;
    if (a->standing != b->standing)
        return a->standing < b->standing ? -1 : 1;
    if (score_of(a) != score_of(b))
        return score_of(a) > score_of(b) ? -1 : 1;
    return (a->added > b->added) - (a->added < b->added);
}

static void add_columns(const ss_leaderboard *board, ss_table *table)
{
    static const ss_column first[] = {
        {.name = "category", .section = true},
        {.name = "rank", .type = SS_COLUMN_INTEGER},
        {.name = "algorithm"},
        {.name = "scenarios", .type = SS_COLUMN_INTEGER, .heading = "n"},
        {.name = "repeats", .type = SS_COLUMN_INTEGER, .data_only = true}};
    ss_table_add_columns(table, first, SS_COUNT(first));
    for (size_t m = 0; m < board->measure_count; m++)
        ss_table_add_estimate(table, board->measures[m].column, board->measures[m].shown);
    ss_table_add_column(table, (ss_column){.name = "unranked", .heading = ""});
    ss_table_add_column(
        table, (ss_column){.name = "overall", .type = SS_COLUMN_INTEGER, .data_only = true});
}

static void put_row(const ss_leaderboard *board, const row *own, ss_table *table)
{
    static const char *const reasons[] = {
        [BOUND] = "bound", [RANKED] = NULL, [INCOMPLETE] = "incomplete"};
    int64_t rank = 1;
    for (const row *ahead = own; ahead > board->rows && ahead[-1].section == own->section; ahead--)
        rank += ahead[-1].standing == RANKED && score_of(&ahead[-1]) > score_of(own);
    ss_table_put_text(table, own->category);
    if (own->standing == RANKED)
        ss_table_put_integer(table, rank);
    else
        ss_table_put_empty(table);
    ss_table_put_text(table, own->algorithm);
    ss_table_put_integer(table, (int64_t)own->scenarios);
    ss_table_put_integer(table, (int64_t)own->repeats);
    for (size_t m = 0; m < board->measure_count; m++) {
        const ss_tally known =
            own->tallies[m].count == own->scenarios ? own->tallies[m] : (ss_tally){0};
        ss_estimate estimate = ss_estimate_within(&known, board->measures[m].domain);
        ss_table_put_estimate(
            table, own->standing == BOUND ? (ss_estimate){estimate.value, NAN, NAN} : estimate);
    }
    ss_table_put_text(table, reasons[own->standing]);
    ss_table_put_integer(table, own->section == OVERALL);
}

void ss_leaderboard_tabulate(ss_leaderboard *board, ss_table *table)
{
    add_columns(board, table);
    if (!board->rows)
        return;
    row *end = board->rows + board->row_count;
    for (row *each = board->rows; each < end; each++)
        if (each->section == OVERALL && each->standing == RANKED &&
            each->scenarios < board->scenario_count) {
            each->standing = INCOMPLETE;
            ss_table_add_note(table, "%s lacks some categories, so it has no overall rank.",
                              each->algorithm);
        }
    qsort(board->rows, board->row_count, sizeof *board->rows, by_section_then_rank);
    for (const row *each = board->rows; each < end; each++)
        put_row(board, each, table);
}

size_t ss_leaderboard_first_overall(const ss_table *table)
{
    size_t first = ss_table_rows(table), column = ss_table_find(table, "overall");
    while (first > 0 && ss_table_integer(table, first - 1, column))
        first--;
    return first;
}

void ss_leaderboard_free(ss_leaderboard *board)
{
    free(board->rows);
    *board = (ss_leaderboard){0};
}
