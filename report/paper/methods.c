/* The methods paragraph, filled in from what the study has stored. */
#include "core/base/array.h"
#include "core/motion/outcome.h"
#include "core/text/number.h"
#include "report/latex/bibliography.h"
#include "report/latex/latex.h"
#include "report/paper/paper.h"
#include "study/stored/repeats.h"
#include "study/stored/rerun.h"
#include "study/stored/revision.h"
#include "study/stored/witnesses.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

typedef struct paragraph {
    ss_study *study;
    FILE *out;
    ss_bibliography bibliography;
} paragraph;

static void write_name(FILE *out, const char *name)
{
    fputs("\\textsf{", out);
    ss_latex_text(out, name);
    fputc('}', out);
}

static const char *separator(size_t place, size_t count)
{
    return place == 0 ? "" : place + 1 < count ? ", " : " and ";
}

/* Writes the words after "we" for one category, or nothing if they do not apply to it. */
typedef void clause(paragraph *p, const char *category);

static char *clause_of(paragraph *p, clause *write, const char *category)
{
    char *text = NULL;
    size_t size = 0;
    FILE *out = p->out;
    p->out = open_memstream(&text, &size);
    if (p->out) {
        write(p, category);
        fclose(p->out);
    }
    p->out = out;
    return text;
}

/* Writes one sentence for each group of consecutive categories that have the same clause. */
static void write_groups(paragraph *p, char *const *texts, size_t count, const char *opening)
{
    for (size_t first = 0, end; first < count; first = end) {
        for (end = first + 1; end < count && strcmp(texts[end], texts[first]) == 0;)
            end++;
        if (!*texts[first])
            continue;
        if (end - first == count && opening) {
            fprintf(p->out, "%s %s.\n", opening, texts[first]);
            continue;
        }
        if (opening && first > 0 && end == count && end - first > 2) {
            fprintf(p->out, "In the other categories we %s.\n", texts[first]);
            continue;
        }
        fputs(end - first > 1 ? "In each of the categories " : "In the category ", p->out);
        for (size_t i = first; i < end; i++) {
            fputs(separator(i - first, end - first), p->out);
            write_name(p->out, ss_study_category(p->study, i));
        }
        fprintf(p->out, ", we %s.\n", texts[first]);
    }
}

/* If all categories agree, the sentence begins with `opening`; if that is NULL, it names them. */
static ss_status write_sentences(paragraph *p, clause *write, const char *opening, ss_error *err)
{
    size_t count = ss_study_category_count(p->study), made = 0;
    char **texts = calloc(count, sizeof *texts);
    while (texts && made < count &&
           (texts[made] = clause_of(p, write, ss_study_category(p->study, made))))
        made++;
    if (texts && made == count)
        write_groups(p, texts, count, opening);
    for (size_t i = 0; i < made; i++)
        free(texts[i]);
    free(texts);
    return made == count ? SS_OK : ss_fail_memory(err);
}

static int64_t integer_attribute(const paragraph *p, const char *category, const char *key)
{
    return ss_study_get_integer(p->study, category, NULL, key, 0);
}

static void write_names(const paragraph *p, ss_attribute names)
{
    for (size_t i = 0; names.texts && i < names.count; i++) {
        fputs(separator(i, names.count), p->out);
        write_name(p->out, names.texts[i]);
    }
}

static void write_origin(paragraph *p, const char *category)
{
    size_t count = ss_study_population(p->study, category);
    const char *where = ss_study_get_text(p->study, category, NULL, "where", NULL);
    ss_attribute against = ss_study_get(p->study, category, NULL, "search_against");
    ss_attribute shard = ss_study_get(p->study, category, NULL, "shard");
    if (!ss_study_get_text(p->study, category, NULL, "spec", NULL)) {
        fprintf(p->out, "imported %zu scenario%s", count, count == 1 ? "" : "s");
        return;
    }
    if (integer_attribute(p, category, "search_budget") > 0) {
        fprintf(p->out,
                "searched with a budget of %" PRId64
                " simulations and kept %zu scenarios that are hard for ",
                integer_attribute(p, category, "search_budget"), count);
        if (ss_study_get(p->study, category, NULL, "search_protocol").count > 0)
            fputs("a robot steered by ", p->out);
        write_names(p, ss_study_get(p->study, category, NULL, "search_algorithms"));
        fputs(against.count > 0 ? " and easier for " : "", p->out);
        write_names(p, against);
    } else if (integer_attribute(p, category, "curate_size") > 0) {
        fprintf(
            p->out,
            "chose %zu scenario%s that a joint plan of all agents proves solvable, and on which "
            "at most one in nine other runs was clean for ",
            count, count == 1 ? "" : "s");
        write_names(p, ss_study_get(p->study, category, NULL, "curate_algorithms"));
    } else if (integer_attribute(p, category, "kept") > 0) {
        fprintf(p->out, "generated %" PRId64 " scenarios and kept the %zu predicted to be hardest",
                integer_attribute(p, category, "count"), count);
    } else if (shard.integers && shard.count == 2) {
        fprintf(
            p->out, "generated %zu of %" PRId64 " random scenarios, as shard %" PRId64 "/%" PRId64,
            count, integer_attribute(p, category, "count"), shard.integers[0], shard.integers[1]);
    } else {
        fprintf(p->out, "generated %zu random scenario%s", count, count == 1 ? "" : "s");
    }
    fprintf(p->out, " (seed %" PRId64 "%s", integer_attribute(p, category, "seed"),
            where ? ", with " : "");
    if (where)
        write_name(p->out, where);
    fputc(')', p->out);
}

static void write_algorithm(paragraph *p, const char *category, const char *name)
{
    static const struct {
        const char *method;
        ss_work work;
    } sources[] = {{"orca", SS_WORK_ORCA},
                   {"ppr", SS_WORK_PPR},
                   {"reactive", SS_WORK_PPR},
                   {"egocentric", SS_WORK_EGOCENTRIC},
                   {"social-force", SS_WORK_SOCIAL_FORCE},
                   {"footstep", SS_WORK_FOOTSTEP},
                   {"power-law", SS_WORK_POWER_LAW},
                   {"hrvo", SS_WORK_HRVO},
                   {"moussaid", SS_WORK_MOUSSAID},
                   {"speed-model", SS_WORK_SPEED_MODEL}};
    size_t length = strcspn(name, ":");
    write_name(p->out, name);
    if (ss_is_namesake(p->study, category, name))
        return;
    for (size_t i = 0; i < SS_COUNT(sources); i++)
        if (strlen(sources[i].method) == length && strncmp(sources[i].method, name, length) == 0)
            ss_cite(p->out, &p->bibliography, sources[i].work);
    if (ss_revision_built_in(name) > 0)
        fprintf(p->out, " (revision %" PRId64 ")", ss_revision_stored(p->study, category, name));
}

static void write_algorithms(paragraph *p, const char *category)
{
    size_t count = ss_study_algorithm_count(p->study, category);
    for (size_t i = 0; i < count; i++) {
        fputs(i == 0 ? "ran " : separator(i, count), p->out);
        write_algorithm(p, category, ss_study_algorithm(p->study, category, i));
    }
    if (count > 0)
        fputs(" on every scenario", p->out);
}

static bool has_patience(ss_study *study, const char *category, const char *name)
{
    ss_algorithm_list list = {0};
    bool has = !ss_is_namesake(study, category, name) && ss_rerun_add(name, &list) &&
               ss_algorithm_has_patience(list.items[0]);
    ss_algorithms_free(&list);
    return has;
}

static void write_patience(paragraph *p, const char *category)
{
    size_t count = 0, written = 0;
    const char *name;
    for (size_t i = 0; (name = ss_study_algorithm(p->study, category, i)); i++)
        count += has_patience(p->study, category, name);
    for (size_t i = 0; (name = ss_study_algorithm(p->study, category, i)); i++)
        if (has_patience(p->study, category, name)) {
            fputs(written == 0 ? "ran " : separator(written, count), p->out);
            write_name(p->out, name);
            written++;
        }
    if (count > 0)
        fputs(
            " with \\emph{patience}, a deadlock breaker that is not part of the published methods: "
            "an agent that makes no progress for some seconds veers to its right for a while",
            p->out);
}

static void write_panel(paragraph *p, const char *category)
{
    const char *panel = ss_study_get_text(p->study, category, "analysis", "panel", NULL);
    if (!panel)
        return;
    fputs("ranked the scenarios by their mean quality over the panel ", p->out);
    bool first = true;
    for (ss_name name; ss_next_name(&panel, SS_BLANKS_KEPT, &name); first = false) {
        fputs(first ? "" : panel ? ", " : " and ", p->out);
        write_name(p->out, name.text);
    }
}

static void write_extraction(paragraph *p, const char *category)
{
    if (ss_study_is_extract(p->study, category))
        fprintf(p->out, "report on the %zu scenarios that were %s from these sets",
                ss_study_scenario_count(p->study, category),
                integer_attribute(p, category, "diverse") > 0 ? "picked for their variety"
                                                              : "extracted");
}

static void write_rating(paragraph *p, const char *category)
{
    const char *paths = ss_study_get_text(p->study, category, "complexity", "paths", NULL);
    if (!paths)
        return;
    fputs("rated complexity as a weighted sum of the eight SteerPlex features", p->out);
    ss_cite(p->out, &p->bibliography, SS_WORK_STEERPLEX);
    fprintf(p->out, ", taken along %s paths",
            strcmp(paths, "grid") == 0 ? "grid" : "exact shortest");
}

static void write_weighting(paragraph *p, const char *category)
{
    const char *weights = ss_study_get_text(p->study, category, "complexity", "weights", NULL);
    if (weights)
        fputs(strcmp(weights, "fitted") == 0  ? "fitted the weights by a PCA of each category"
              : strcmp(weights, "paper") == 0 ? "took that paper's weights"
                                              : "set the weights ourselves",
              p->out);
}

static void write_repeats(paragraph *p, const char *category)
{
    size_t most = ss_stored_repeats(p->study, category).count;
    if (most == 1)
        return;
    fprintf(p->out,
            "ran each scenario %zu times, after the first with each start moved by up to 4\\,cm "
            "and each desired speed changed by up to 2\\%%, and took each scenario's mean as one "
            "observation",
            most);
    const char *name;
    for (size_t i = 0; (name = ss_study_algorithm(p->study, category, i)); i++) {
        size_t own = ss_study_repeat_count(p->study, category, name);
        if (own == most)
            continue;
        fputs("; ", p->out);
        write_name(p->out, name);
        fprintf(p->out, " has only %zu of these runs", own);
    }
}

static bool any_has(const paragraph *p, const char *name)
{
    for (size_t i = 0; i < ss_study_category_count(p->study); i++)
        if (ss_study_has(p->study, ss_study_category(p->study, i), name))
            return true;
    return false;
}

static ss_status write_simulation(paragraph *p, ss_error *err)
{
    char step[SS_NUMBER_BYTES];
    ss_format_exact(step, SS_TIME_STEP);
    uint32_t before = p->bibliography.cited;
    SS_TRY(write_sentences(p, write_algorithms, "We", err));
    if (p->bibliography.cited != before)
        fputs("The cited algorithms are steerspace's own implementations of those methods, not "
              "their authors' code.\n",
              p->out);
    SS_TRY(write_sentences(p, write_patience, "We", err));
    fprintf(p->out,
            "Agents are discs that move in steps of %s\\,s, and nothing resolves collisions.\n"
            "An agent's \\emph{quality} is the least effort that its shortest path allows over the "
            "effort that it spends, overlaps included",
            step);
    ss_cite(p->out, &p->bibliography, SS_WORK_BENCHMARKING);
    fputs("; it is 0 if the agent fails to arrive or crosses an obstacle, and a scenario's quality "
          "is the mean over its agents.\n\\emph{Coverage} is the share of scenarios in which the "
          "reference agent arrives without a collision and there are fewer collisions than agents",
          p->out);
    ss_cite(p->out, &p->bibliography, SS_WORK_SCENARIO_SPACE);
    fputs(".\nA run is \\emph{clean} if every agent arrives, no centre enters an obstacle, and no "
          "overlap is deeper than 2\\,cm.\n",
          p->out);
    if (ss_is_hard_set(p->study))
        fputs("An algorithm's \\emph{regret} is the quality of the joint plan, the "
              "\\emph{witness}, less its own.\n",
              p->out);
    return write_sentences(p, write_repeats, "We", err);
}

static ss_status write_sets(paragraph *p, ss_error *err)
{
    SS_TRY(write_sentences(p, write_panel, "We", err));
    fputs("The lowest 1\\% of a category is its \\emph{failure set}, and the next 9\\% its "
          "\\emph{challenge set}; this choice flatters algorithms outside the panel.\n",
          p->out);
    return write_sentences(p, write_extraction, "In each category we", err);
}

static void write_statistics(paragraph *p)
{
    fputs("Intervals are at 95\\%: Student's for mean quality, score intervals", p->out);
    ss_cite(p->out, &p->bibliography, SS_WORK_WILSON);
    fputs(" for coverage, the clean share and collisions, and order statistics for thresholds; on "
          "a set they allow "
          "for the error of its thresholds.\nTests between algorithms are paired by scenario, with "
          "Holm's correction",
          p->out);
    ss_cite(p->out, &p->bibliography, SS_WORK_HOLM);
    fputs(".\n", p->out);
}

static ss_status write_paragraph(paragraph *p, ss_error *err)
{
    fputs("We used steerspace ", p->out);
    ss_latex_text(p->out, ss_study_get_text(p->study, ss_study_category(p->study, 0), NULL,
                                            "version", ss_version()));
    ss_cite(p->out, &p->bibliography, SS_WORK_STEERSPACE);
    fputs(".\n", p->out);
    SS_TRY(write_sentences(p, write_origin, NULL, err));
    if (any_has(p, "results"))
        SS_TRY(write_simulation(p, err));
    if (any_has(p, "analysis/failure"))
        SS_TRY(write_sets(p, err));
    SS_TRY(write_sentences(p, write_rating, "We", err));
    SS_TRY(write_sentences(p, write_weighting, "We", err));
    if (any_has(p, "analysis/cluster")) {
        fputs("Clusters are the optimal one-dimensional $k$-means", p->out);
        ss_cite(p->out, &p->bibliography, SS_WORK_KMEANS);
        fputs(" with $k=6$.\n", p->out);
    }
    if (any_has(p, "analysis/failure"))
        write_statistics(p);
    return SS_OK;
}

static ss_status write_added_hard_set(paragraph *p, ss_study *hard_set, ss_error *err)
{
    p->study = hard_set;
    fputs("\nThe leaderboard is of a separate hard set.\n", p->out);
    SS_TRY(write_sentences(p, write_origin, NULL, err));
    SS_TRY(write_sentences(p, write_algorithms, "We", err));
    SS_TRY(write_sentences(p, write_patience, "We", err));
    return write_sentences(p, write_repeats, "We", err);
}

ss_status ss_paper_methods(ss_paper_writer *writer, ss_error *err)
{
    SS_TRY(ss_paper_begin_file(writer, NULL, "methods", ".tex",
                               "A methods paragraph, with the study's settings", err));
    paragraph p = {.study = writer->study, .out = writer->folder->file};
    SS_TRY(write_paragraph(&p, err));
    if (writer->hard_set && writer->hard_set != writer->study)
        SS_TRY(write_added_hard_set(&p, writer->hard_set, err));
    SS_TRY(ss_paper_begin_file(
        writer, NULL, "references", ".bib",
        "BibTeX for steerspace, and for the works that the methods paragraph cites", err));
    ss_bibliography_write(writer->folder->file, &p.bibliography);
    return SS_OK;
}
