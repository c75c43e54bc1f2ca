/* paper.tex: a document that compiles the methods paragraph and the main figures and tables. */
#include "core/base/array.h"
#include "report/latex/latex.h"
#include "report/paper/paper.h"

#include <fnmatch.h>
#include <string.h>

/* Patterns of the files that the document shows, in its order. */
static const char *const main_files[] = {"figures/leaderboard.pdf",   "tables/leaderboard.tex",
                                         "figures/heat-effort-*.pdf", "tables/places-effort-*.tex",
                                         "figures/scenarios*.pdf",    "figures/hardest*.pdf",
                                         "figures/quality*.pdf",      "tables/thresholds*.tex",
                                         "tables/quality*.tex",       "figures/prediction*.pdf"};

static void write_float(FILE *out, const char *file, const char *caption)
{
    bool is_figure = strncmp(file, "figures/", strlen("figures/")) == 0;
    const char *kind = is_figure ? "figure" : "table";
    fprintf(out, "\\begin{%s}[!htbp]\n\\centering\n\\fit{\\%s{%s}}\n\\caption{", kind,
            is_figure ? "includegraphics" : "input", file);
    ss_latex_text(out, caption);
    fprintf(out, ".}\n\\end{%s}\n\n", kind);
}

ss_status ss_paper_document(ss_paper_writer *writer, ss_error *err)
{
    SS_TRY(ss_paper_begin_file(
        writer, NULL, "paper", ".tex",
        "A document that compiles the methods and the main figures and tables", err));
    SS_TRY(ss_table_finish(writer->files, SS_OK, &writer->files, err));
    FILE *out = writer->folder->file;
    fputs("% In this folder: pdflatex paper; bibtex paper; pdflatex paper; pdflatex paper\n"
          "\\documentclass{article}\n"
          "\\usepackage[margin=18mm]{geometry}\n"
          "\\usepackage{booktabs,graphicx}\n"
          "% Shrinks a figure or table that is too large for the page.\n"
          "\\newcommand{\\fit}[1]{\\sbox0{#1\\unskip}%\n"
          "  \\ifdim\\wd0>\\textwidth\\sbox0{\\resizebox{\\textwidth}{!}{\\usebox0}}\\fi\n"
          "  \\ifdim\\dimexpr\\ht0+\\dp0>.9\\textheight"
          "\\sbox0{\\resizebox*{!}{.9\\textheight}{\\usebox0}}\\fi\n"
          "  \\usebox0}\n"
          "\\begin{document}\n\n\\section*{Methods}\n\\input{methods}\n\n\\section*{Results}\n\n",
          out);
    for (size_t i = 0; i < SS_COUNT(main_files); i++)
        for (size_t row = 0; row < ss_table_rows(writer->files); row++)
            if (fnmatch(main_files[i], ss_table_text(writer->files, row, 0), 0) == 0)
                write_float(out, ss_table_text(writer->files, row, 0),
                            ss_table_text(writer->files, row, 1));
    fputs("\\clearpage\n\\bibliographystyle{plain}\n\\bibliography{references}\n\\end{document}\n",
          out);
    return SS_OK;
}
