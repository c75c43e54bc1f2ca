/* Past a limit of docs/limits.md, the program says so, and needs neither long nor much memory. */
#include "core/base/array.h"
#include "tests/support/study_support.h"

#ifdef __SANITIZE_ADDRESS__
#define CAPPED "" /* the sanitizer reserves terabytes of addresses */
#else
#define CAPPED "ulimit -v 2097152; "
#endif

/* A shell command that writes the file `in`, a command of ours, and what its message must say. */
typedef struct excess {
    const char *input, *command, *message;
} excess;

static void expect_refusals(const excess *cases, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const char *command =
            ss_test_format("{ %s; } >in; " CAPPED "OMP_NUM_THREADS=1 steerspace %s", cases[i].input,
                           cases[i].command);
        ss_test_refused(1, command, cases[i].message);
    }
    cr_expect_eq(ss_test_file_count(), 1);
}

#define REPEAT(text, times) "yes '" text "' | head -n " #times
#define WALKER(goal, more)                                                                         \
    "echo '{\"agents\": [{\"start\": [0, 0], \"goal\": [" #goal ", 0]" more "}]}'"
#define REGION(count)                                                                              \
    "echo '<SteerBenchTestCase><header/><agentRegion><numAgents>" #count "</numAgents>"            \
    "<regionBounds><xmin>0</xmin><xmax>9</xmax><zmin>0</zmin><zmax>9</zmax></regionBounds>"        \
    "<initialConditions/></agentRegion></SteerBenchTestCase>'"
#define SPEC(agents)                                                                               \
    "printf '[category]\\nname = a\\n[agents]\\ngoal = offset(9000, 0)\\n"                         \
    "start = box(0, 0, 9, 9)\\n" agents "'"

Test(limits, of_files)
{
    static const excess cases[] = {
        {"truncate -s 129M in", "rank in", "in: the file is larger than the limit of 128 MiB"},
        {":", "generate -o s.h5 --spec /dev/zero", "larger than the limit of 1 MiB"},
        {"truncate -s 257K in", "suite --file in", "larger than the limit of 256 KiB"},
        {REPEAT("[", 3000), "rank in", "the limit is 2048 levels"},
        {"echo [; " REPEAT("0,0,0,0,0,0,0,0,", 1000000), "rank in", "limit of 8000000 JSON values"},
        {REPEAT("<a>", 3000), "rank in",
         "in:101: elements are nested deeper than the limit of 100"},
        {REPEAT("<a/><a/><a/><a/><a/>", 1000001), "rank in", "limit of 5000000 elements"},
        {"echo '<a'; seq -f 'a%g=\">\"' 101", "rank in",
         "in:1: an element has more than the limit"},
        {"echo '<!DOCTYPE a [<!ATTLIST a b CDATA \"c\">]><a/>'", "rank in", "are not allowed"}};
    expect_refusals(cases, SS_COUNT(cases));
}

Test(limits, of_scenarios)
{
    static const excess cases[] = {
        {WALKER(2e9, ""), "rank in", "must be from -1000000000 to 1000000000 m"},
        {WALKER(1e9, ""), "rank in", "over 20000000 waypoints"},
        {WALKER(9000, ", \"radius\": 0.001"), "rank in", "is a radius too small?"},
        {WALKER(17000, ""), "trace in -a orca -o t.csv", "limit is 16000 m"},
        {WALKER(1000, ", \"speed\": 0.001"), "trace in -a orca -o t.csv", "limit is 500000 s"},
        {REGION(2000000000), "rank in", "<numAgents> must be from 0 to 1000000"},
        {REGION(1000000), "rank in", "the region has no room for 1000000 agents"}};
    expect_refusals(cases, SS_COUNT(cases));
}

Test(limits, of_specs)
{
    const char *generate = "generate -q -n 1 -o s.h5 --spec in";
    const excess cases[] = {
        {SPEC("count = 2000000000"), generate, "a count is a whole number from 0 to 100000"},
        {SPEC("count = 100000"), generate, "is the region large enough?"},
        {SPEC("count = 2\\nradius = 0.001"), generate, "over 1000000 times the agent's radius"},
        {SPEC("count = 100\\nradius = 0.01"), generate, "is a radius too small?"},
        {SPEC("[cells]\\narea = box(0, 0, 1e6, 1e6)\\nsize = 1\\nfill = 0.5"), generate,
         "must hold 1 to 1000000 cells"}};
    expect_refusals(cases, SS_COUNT(cases));
    ss_test_refused(2, CAPPED "steerspace run -o s.h5 -n 2000000000", "at most 1000000000");
}

Test(limits, of_trajectories)
{
    static const excess cases[] = {
        {"printf 'id,time,x,y\\n0,0,0,0\\n0,2e10,1,1'", "score in", "past the limit of 1e+10 s"},
        {"printf 'id,time,x,y\\n0,0,2e9,0'", "score in", "not within 1e+09 m"},
        {"echo id,time,x,y; seq -f %g,0,0,0 2100; seq -f %g,1,0,0 2100", "score in",
         "more than 2000000 pairs overlap"}};
    expect_refusals(cases, SS_COUNT(cases));
}
