/* The paper's files: which there are, their numbers against NumPy's, and that LaTeX takes them. */
#include "report/latex/latex.h"
#include "tests/support/study_support.h"

#include <stdlib.h>

/* Returns how many files stand beside the page. */
static long write_paper(const char *study, const char *folder)
{
    return strtol(ss_test_run_ok("steerspace report %s -o %s >/dev/null && "
                                 "find %s -type f ! -name index.html | wc -l",
                                 study, folder, folder),
                  NULL, 10);
}

/* All of out/ in one document that loads booktabs alone. Returns the log. */
static const char *compile(void)
{
    if (ss_test_run("command -v pdflatex && kpsewhich booktabs.sty").status != 0)
        cr_skip_test("pdflatex or booktabs is not installed");
    ss_test_run_ok("{ printf '%%s\\n' '\\documentclass{article}\\usepackage{booktabs}"
                   "\\begin{document}'; for f in $(find out -name '*.tex' ! -name paper.tex); do "
                   "printf '\\\\input{%%s}\\\\par\\n' $f; done; printf '%%s\\n' "
                   "'\\bibliographystyle{plain}\\bibliography{out/references}\\end{document}'; } "
                   ">doc.tex && { pdflatex -halt-on-error -no-shell-escape doc >said </dev/null || "
                   "{ tail said >&2; false; }; }");
    ss_test_run_ok(
        "cd out && { pdflatex -halt-on-error -no-shell-escape -output-directory .. paper "
        ">../said </dev/null || { tail ../said >&2; false; }; }");
    cr_expect_not(ss_test_contains(ss_test_read("paper.log", NULL), "too large"));
    return ss_test_read("doc.log", NULL);
}

Test(paper, tables_have_numpys_figures_and_compile)
{
    ss_test_run_ok(
        "steerspace run -o s.h5 -n 60 -c representative -a orca,ghost --panel orca,ghost "
        "&& steerspace simulate s.h5 -a ghost --timing --force && "
        "steerspace analyze s.h5 --panel orca,ghost");
    cr_expect_eq(write_paper("s.h5", "out"), 3 + 2 * 8 + 2 * 10);
    ss_test_python(
        "import csv\n"
        "def table(name, first):\n"
        "    rows = list(csv.reader(open('out/tables/%s.csv' % name)))[1:]\n"
        "    return np.array([[float(v or 'nan') for v in row[first:]] for row in rows])\n"
        "def same(a, b):\n"
        "    np.testing.assert_allclose(a, b, atol=1e-7)\n"
        "c = h5py.File('s.h5')['representative']\n"
        "f, q = c['complexity/features'][:], c['results/orca/quality'][:]\n"
        "values, vectors = np.linalg.eigh(np.cov(f.T))\n"
        "values, vectors = values[::-1][:6] / values.sum(), abs(vectors[:, ::-1][:, :6])\n"
        "r = vectors @ values\n"
        "same(table('correlations-representative', 1), np.corrcoef(f.T))\n"
        "same(abs(table('components-representative', 1)), vectors)\n"
        "same(table('eigenvalues-representative', 0)[0], values)\n"
        "same(table('weights-representative', 1), [r, r / r.sum(), 1 - r / r.sum()])\n"
        "speed = 1 / c['results/ghost/step_time'][:][c['analysis/cluster'][:]]\n"
        "same(table('outcomes-representative', 2)[[0, 6]], np.corrcoef([q, speed], f.T)[:2, 2:])\n"
        "same(table('thresholds', 1)[0, 3:], np.sort(c['analysis/quality'])[[5, 1, 11]])\n"
        "same(table('quality', 2)[0, 9], q[c['analysis/challenge'][:]].mean())\n");
    SS_EXPECT_CONTAINS(ss_test_read("out/tables/quality.tex", NULL), "flatters");
    SS_EXPECT_CONTAINS(ss_test_read("out/methods.tex", NULL), "60 random scenarios (seed 1)");
    cr_expect_not(ss_test_contains(ss_test_read("out/references.bib", NULL), "Egocentric"));
    SS_EXPECT_CONTAINS(ss_test_read("out/references.bib", NULL), "@misc{steerspace,");
    compile();
    cr_expect_not(ss_test_contains(ss_test_run_ok("bibtex doc"), "Warning"));
}

Test(paper, hostile_names_stay_text_and_in_the_folder)
{
    ss_test_run_ok("steerspace run -o s.h5 -n 12 -c narrow-passages -a ghost");
    ss_test_python("with h5py.File('s.h5', 'r+') as f:\n"
                   "    bad = '=[*..{x}}$&#^^5c_%~<script>|\"`\\u4e2d\\u00e9'\n"
                   "    f.copy('narrow-passages/results/ghost', 'narrow-passages/results/' + bad)\n"
                   "    f['narrow-passages'].attrs['where'] = bad + '\\n\\\\undefined'\n"
                   "    f.move('narrow-passages', bad)");
    size_t before = ss_test_file_count();
    write_paper("s.h5", "out");
    cr_expect_eq(ss_test_file_count(), before + 1);
    cr_expect_str_empty(ss_test_run_ok("find out | grep -v '^[a-z0-9/+-]*\\(\\.[a-z]*\\)\\?$'; "
                                       "grep -l '<script' out/figures/*.svg; "
                                       "grep -E '(^|,)\"?=' out/tables/*.csv; true"));
    FILE *letters = fopen(ss_test_path("out/letters.tex"), "w");
    cr_assert(letters);
    for (int code = 1; code < 0x250; code++) {
        const char two[] = {(char)(0xc0 | code >> 6), (char)(0x80 | (code & 63)), 0};
        ss_latex_text(letters, code < 128 ? (char[]){(char)code, 0} : two);
        ss_latex_text(letters, " \xff ");
    }
    fclose(letters);
    cr_expect_not(ss_test_contains(compile(), "Missing character"));
}

Test(paper, a_partial_study_gets_what_it_has)
{
    ss_test_run_ok("steerspace generate -o s.h5 -n 1 -c single-agent");
    cr_expect_eq(write_paper("s.h5", "generated"), 5); /* three for LaTeX, and the scenario twice */
    ss_test_run_ok("steerspace simulate s.h5 -a ghost && steerspace analyze s.h5 --panel ghost");
    write_paper("s.h5", "unrated");
    cr_expect(ss_test_exists("unrated/tables/quality.tex"));
    cr_expect_not(ss_test_exists("unrated/figures/features.pdf"));
    ss_test_run_ok("steerspace complexity s.h5 && steerspace analyze s.h5 --panel ghost && "
                   "steerspace extract s.h5 -o x.h5");
    write_paper("x.h5", "out");
    cr_expect(ss_test_exists("out/figures/by-complexity-single-agent.svg"));
    cr_expect_not(ss_test_exists("out/tables/held-out.tex"));
    compile();
}

Test(paper, the_methods_text_cites_each_published_method_that_ran)
{
    static const char *const keys[][2] = {{"power-law", "karamouzas2014"},
                                          {"hrvo", "snape2011"},
                                          {"moussaid", "moussaid2011"},
                                          {"speed-model", "tordeux2016"}};
    ss_test_run_ok("steerspace run -o s.h5 -c oncoming-groups -n 5 -a "
                   "power-law,hrvo,moussaid,speed-model --panel hrvo");
    ss_test_run_ok("steerspace report s.h5 -o out");
    for (size_t i = 0; i < sizeof keys / sizeof keys[0]; i++) {
        SS_EXPECT_CONTAINS(ss_test_read("out/methods.tex", NULL),
                           ss_test_format("{%s}~\\cite{%s", keys[i][0], keys[i][1]));
        SS_EXPECT_CONTAINS(ss_test_read("out/references.bib", NULL), keys[i][1]);
    }
}

Test(paper, a_floor_plan_gets_heat_maps_and_the_places_that_draw_lists)
{
    ss_test_run_ok("steerspace run --map '" SS_SOURCE_DIR
                   "/examples/office.png' --scale 0.05 -n 12 "
                   "-a orca -o s.h5 && steerspace draw s.h5 --heat -a orca --measure stall "
                   "-o heat.svg --csv >places.csv");
    write_paper("s.h5", "out");
    cr_expect_gt(ss_test_csv_rows(ss_test_read("places.csv", NULL)), 0);
    cr_expect(ss_test_same_bytes("places.csv", "out/tables/places-stall-office.csv"));
    SS_EXPECT_CONTAINS(ss_test_read("out/paper.tex", NULL), "figures/heat-effort-office.pdf");
    compile();
}
