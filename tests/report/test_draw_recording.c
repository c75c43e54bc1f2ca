/* Drawing a trajectory file. */
#include "tests/support/study_support.h"

#define DOORWAY "'" SS_SOURCE_DIR "/examples/doorway.json'"

Test(draw_recording, a_traced_run_looks_as_its_algorithm_does)
{
    /* The title is the only difference, so the files are named to make it the same. */
    ss_test_run_ok("cp " DOORWAY " d.json && steerspace trace d.json -a ghost --format csv -o "
                   "'d.json · ghost' && steerspace draw d.json -a ghost -o run.svg && "
                   "steerspace draw 'd.json · ghost' --scenario d.json -o file.svg && "
                   "steerspace draw d.json -o paths.svg");
    ss_test_python("import re\n"
                   "run, file, paths = (np.array(re.findall(r'-?\\d+\\.\\d+', open(n + "
                   "'.svg').read()), float)\n"
                   "                    for n in ('run', 'file', 'paths'))\n"
                   "assert len(run) == len(file) != len(paths) and abs(run - file).max() < 0.01\n");
}

Test(draw_recording, needs_no_scenario_and_names_each_misuse)
{
    ss_test_write("a.csv", "id,time,x,y\n1,0,0,0\n1,1,1,0\n1,2,2,0\n2,0,2,0\n2,1,1,0.1\n2,2,0,0\n");
    ss_test_write("b.txt", "1 0 0 0\n1 1 100 0\n1 2 200 0\n2 0 200 0\n2 1 100 10\n2 2 0 0\n");
    ss_test_run_ok(
        "mkdir cm && cp b.txt cm/a.csv && steerspace draw a.csv -o a.png && "
        "steerspace draw cm/a.csv --file-columns id,frame,x,y --fps 1 --unit cm -o b.png "
        "&& cmp a.png b.png");
    ss_test_refused(2, "steerspace draw a.csv -a orca -o c.png", "is a trajectory");
    ss_test_refused(2, "steerspace draw a.csv b.txt --fps 1 -o c.png", "one trajectory file");
    ss_test_refused(1, "steerspace draw " DOORWAY " --fps 1 -o c.png", "is not a trajectory");
}
