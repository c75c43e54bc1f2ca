/* The building is made here, so that the benchmark needs no data. */
#include "bench/bench.h"

#include <stdio.h>

#define SIDE 50.0 /* m */
#define ROOM 6.25 /* m */

/* Square rooms, with a door of 1.6 m in each wall and a round pillar. The walls are 0.2 m thick. */
static bool is_blocked(ss_vec2 point)
{
    double x = fmod(point.x, ROOM), y = fmod(point.y, ROOM);
    return (x < 0.2 && (y < 1 || y > 2.6)) || (y < 0.2 && (x < 3 || x > 4.6)) ||
           ss_distance((ss_vec2){x, y}, (ss_vec2){2, 4.3}) < 0.25;
}

static void write_plan(const char *path, int pixels)
{
    FILE *file = fopen(path, "wb");
    if (!file)
        ss_bench_fail("cannot write the floor plan");
    fprintf(file, "P5 %d %d 255\n", pixels, pixels);
    for (int y = 0; y < pixels; y++)
        for (int x = 0; x < pixels; x++)
            fputc(is_blocked(ss_scale((ss_vec2){x + 0.5, y + 0.5}, SIDE / pixels)) ? 0 : 255, file);
    fclose(file);
}

SS_BENCH(floor_plan, 66, "A building of 50 x 50 m with 64 rooms, on one thread")
{
    write_plan("coarse.pgm", 1000);
    write_plan("fine.pgm", 3162);
    ss_bench_cost coarse = SS_BENCH_NO_COST, fine = SS_BENCH_NO_COST;
    for (int round = 0; round < 3; round++) {
        coarse =
            ss_bench_least(coarse, ss_bench_program("show coarse.pgm --scale %g", SIDE / 1000));
        fine = ss_bench_least(fine, ss_bench_program("show fine.pgm --scale %g", SIDE / 3162));
    }
    printf("ten times the pixels take %.1f times the CPU time to read\n", fine.cpu / coarse.cpu);
    const char *run = "run -n 10000 -j 1 -q --force -o plan.h5";
    ss_bench_cost usual = ss_bench_program("%s -c representative", run);
    ss_bench_cost plan = ss_bench_program("%s --map coarse.pgm --scale %g", run, SIDE / 1000);
    printf("10,000 scenarios on it take %.1f times the CPU time of representative, and %.0f MiB\n",
           plan.cpu / usual.cpu, plan.memory);
    remove("coarse.pgm");
    remove("fine.pgm");
    remove("plan.h5");
}
