/* The cost of scoring a trajectory, and how it grows. */
#include "bench/bench.h"
#include "core/base/array.h"

#include <stdio.h>

enum { REPEATS = 2, LANE = 40 };

/* Lanes of walkers a metre apart, every other one going the other way, who sway into each other. */
static void write_crowd(const char *path, int people, int frames, double step)
{
    FILE *file = fopen(path, "w");
    if (!file)
        ss_bench_fail("cannot write the trajectory");
    fputs("id,time,x,y\n", file);
    for (int frame = 0; frame < frames; frame++)
        for (int i = 0; i < people; i++) {
            int lane = i / LANE;
            double time = frame * step, along = lane % 2 ? time : -time;
            fprintf(file, "%d,%.2f,%.6f,%.6f\n", i, time, i % LANE + 1.3 * along,
                    lane + 0.4 * sin(time + i));
        }
    if (fclose(file) != 0)
        ss_bench_fail("cannot write the trajectory");
}

SS_BENCH(scoring, 40, "score on CSV: CPU time by rows")
{
    static const struct {
        int people, frames;
        double step; /* s; over 0.05, collisions are looked for all along it */
    } sizes[] = {{1000, 250, 0.05}, {1000, 1000, 0.05}, {1000, 4000, 0.05}, {10, 100000, 0.05},
                 {20000, 50, 0.05}, {1000, 250, 0.5},   {1000, 1000, 0.5},  {20000, 50, 0.5}};
    for (size_t i = 0; i < SS_COUNT(sizes); i++) {
        write_crowd("crowd.csv", sizes[i].people, sizes[i].frames, sizes[i].step);
        ss_bench_cost cost = SS_BENCH_NO_COST;
        for (int repeat = 0; repeat < REPEATS; repeat++)
            cost = ss_bench_least(cost, ss_bench_program("score crowd.csv --csv -q"));
        double millions = sizes[i].people * 1e-6 * sizes[i].frames;
        printf("%6d people x %6d frames of %.2f s %6.2f s CPU %6.2f s a million rows %5.0f MiB\n",
               sizes[i].people, sizes[i].frames, sizes[i].step, cost.cpu, cost.cpu / millions,
               cost.memory);
    }
    remove("crowd.csv");
}
