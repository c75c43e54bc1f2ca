#include "report/latex/bibliography.h"

#include <string.h>

static const struct work {
    const char *key, *kind, *author, *title, *venue, *volume, *number, *pages, *year;
} works[SS_WORK_COUNT] = {
    [SS_WORK_STEERSPACE] = {"steerspace", "misc", "{The steerspace contributors}",
                            "{steerspace}: A Benchmark of Steering Scenarios", .year = "2026"},
    [SS_WORK_BENCHMARKING] = {"kapadia2011improved", "inproceedings",
                              "Kapadia, M. and Wang, M. and Reinman, G. and Faloutsos, P.",
                              "Improved Benchmarking for Steering Algorithms",
                              "Fourth International Conference on Motion in Games", NULL, NULL,
                              "266--277", "2011"},
    [SS_WORK_SCENARIO_SPACE] =
        {"kapadia2011scenario", "inproceedings",
         "Kapadia, M. and Wang, M. and Singh, S. and Reinman, G. and Faloutsos, P.",
         "Scenario Space: Characterizing Coverage, Quality, and Failure of Steering Algorithms",
         "ACM SIGGRAPH/Eurographics Symposium on Computer Animation", NULL, NULL, "53--62", "2011"},
    [SS_WORK_STEERPLEX] = {"berseth2013steerplex", "inproceedings",
                           "Berseth, G. and Kapadia, M. and Faloutsos, P.",
                           "{SteerPlex}: Estimating Scenario Complexity for Simulated Crowds",
                           "Motion in Games", NULL, NULL, "67--76", "2013"},
    [SS_WORK_ORCA] = {"vandenberg2011reciprocal", "incollection",
                      "van den Berg, J. and Guy, S. and Lin, M. and Manocha, D.",
                      "Reciprocal $n$-Body Collision Avoidance", "Robotics Research", "70", NULL,
                      "3--19", "2011"},
    [SS_WORK_PPR] = {"singh2011modular", "inproceedings",
                     "Singh, S. and Kapadia, M. and Hewlett, B. and Reinman, G. and Faloutsos, P.",
                     "A Modular Framework for Adaptive Agent-Based Steering",
                     "Symposium on Interactive 3D Graphics and Games", NULL, NULL, "141--150",
                     "2011"},
    [SS_WORK_EGOCENTRIC] = {"kapadia2009egocentric", "inproceedings",
                            "Kapadia, M. and Singh, S. and Hewlett, W. and Faloutsos, P.",
                            "Egocentric Affordance Fields in Pedestrian Steering",
                            "Symposium on Interactive 3D Graphics and Games", NULL, NULL,
                            "215--223", "2009"},
    [SS_WORK_SOCIAL_FORCE] = {"helbing2000simulating", "article",
                              "Helbing, D. and Farkas, I. and Vicsek, T.",
                              "Simulating Dynamical Features of Escape Panic", "Nature", "407",
                              "6803", "487--490", "2000"},
    [SS_WORK_FOOTSTEP] = {"singh2011footstep", "article",
                          "Singh, S. and Kapadia, M. and Reinman, G. and Faloutsos, P.",
                          "Footstep Navigation for Dynamic Crowds",
                          "Computer Animation and Virtual Worlds", "22", "2--3", "151--158",
                          "2011"},
    [SS_WORK_POWER_LAW] = {"karamouzas2014universal", "article",
                           "Karamouzas, I. and Skinner, B. and Guy, S.",
                           "Universal Power Law Governing Pedestrian Interactions",
                           "Physical Review Letters", "113", "23", "238701", "2014"},
    [SS_WORK_HRVO] = {"snape2011hybrid", "article",
                      "Snape, J. and van den Berg, J. and Guy, S. and Manocha, D.",
                      "The Hybrid Reciprocal Velocity Obstacle", "IEEE Transactions on Robotics",
                      "27", "4", "696--706", "2011"},
    [SS_WORK_MOUSSAID] = {"moussaid2011simple", "article",
                          "Moussa{\\\"\\i}d, M. and Helbing, D. and Theraulaz, G.",
                          "How Simple Rules Determine Pedestrian Behavior and Crowd Disasters",
                          "Proceedings of the National Academy of Sciences", "108", "17",
                          "6884--6888", "2011"},
    [SS_WORK_SPEED_MODEL] = {"tordeux2016collision", "inproceedings",
                             "Tordeux, A. and Chraibi, M. and Seyfried, A.",
                             "Collision-Free Speed Model for Pedestrian Dynamics",
                             "Traffic and Granular Flow '15", NULL, NULL, "225--232", "2016"},
    [SS_WORK_KMEANS] =
        {"wang2011ckmeans", "article", "Wang, H. and Song, M.",
         "{Ckmeans.1d.dp}: Optimal $k$-means Clustering in One Dimension by Dynamic Programming",
         "The R Journal", "3", "2", "29--33", "2011"},
    [SS_WORK_WILSON] = {"wilson1927probable", "article", "Wilson, E. B.",
                        "Probable Inference, the Law of Succession, and Statistical Inference",
                        "Journal of the American Statistical Association", "22", "158", "209--212",
                        "1927"},
    [SS_WORK_HOLM] = {"holm1979simple", "article", "Holm, S.",
                      "A Simple Sequentially Rejective Multiple Test Procedure",
                      "Scandinavian Journal of Statistics", "6", NULL, "65--70", "1979"}};

void ss_cite(FILE *stream, ss_bibliography *bibliography, ss_work work)
{
    fprintf(stream, "~\\cite{%s}", works[work].key);
    bibliography->cited |= 1U << work;
}

static void write_field(FILE *stream, const char *name, const char *value)
{
    if (value)
        fprintf(stream, "  %s = {%s},\n", name, value);
}

void ss_bibliography_write(FILE *stream, const ss_bibliography *bibliography)
{
    for (unsigned i = 0; i < SS_WORK_COUNT; i++) {
        const struct work *work = &works[i];
        if (!(bibliography->cited >> i & 1))
            continue;
        fprintf(stream, "@%s{%s,\n", work->kind, work->key);
        write_field(stream, "author", work->author);
        write_field(stream, "title", work->title);
        write_field(stream, strcmp(work->kind, "article") == 0 ? "journal" : "booktitle",
                    work->venue);
        if (i == SS_WORK_ORCA) {
            write_field(stream, "series", "Springer Tracts in Advanced Robotics");
            write_field(stream, "publisher", "Springer");
        }
        if (i == SS_WORK_STEERSPACE)
            write_field(stream, "howpublished", "Software, version " PACKAGE_VERSION);
        write_field(stream, "volume", work->volume);
        write_field(stream, "number", work->number);
        write_field(stream, "pages", work->pages);
        write_field(stream, "year", work->year);
        fputs("}\n\n", stream);
    }
}
