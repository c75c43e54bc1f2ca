/* The map is made here, so that the benchmark needs no data. */
#include "bench/bench.h"
#include "core/math/pcg.h"

#include <stdio.h>

enum { SIDE = 512, ROOM = 16, ROOMS = SIDE / ROOM, ROWS = 2000 };

/* Square rooms with a door of one cell in each wall: among the hardest kinds of MovingAI map. */
static void write_map(FILE *file, ss_pcg *pcg)
{
    static uint32_t doors[ROOMS][ROOMS][2];
    fprintf(file, "type octile\nheight %d\nwidth %d\nmap\n", SIDE, SIDE);
    for (uint32_t y = 0; y < SIDE; y++) {
        for (uint32_t x = 0; x < SIDE; x++) {
            uint32_t *door = doors[y / ROOM][x / ROOM], across = x % ROOM, down = y % ROOM;
            for (int wall = 0; wall < 2 && across + down == 0; wall++)
                door[wall] = 1 + ss_pcg_next(pcg) % (ROOM - 1);
            fputc((!down && across != door[0]) || (!across && down != door[1]) ? '@' : '.', file);
        }
        fputc('\n', file);
    }
}

static void write_rows(FILE *file, ss_pcg *pcg)
{
    fputs("version 1\n", file);
    for (int row = 0; row < ROWS; row++) {
        fprintf(file, "0 rooms.map %d %d", SIDE, SIDE);
        for (int i = 0; i < 4; i++)
            fprintf(file, " %u", ss_pcg_next(pcg) % SIDE | 1U); /* odd cells are never walls */
        fputs(" 0\n", file);
    }
}

static void write_file(const char *path, void (*write)(FILE *, ss_pcg *))
{
    ss_pcg pcg = ss_pcg_for_item(1, path, 0);
    FILE *file = fopen(path, "w");
    if (!file)
        ss_bench_fail("cannot write the map's files");
    write(file, &pcg);
    fclose(file);
}

SS_BENCH(game_map, 64, "Rating 2000 rows of a 512 x 512 map of rooms, on one thread")
{
    write_file("rooms.map", write_map);
    write_file("rooms.scen", write_rows);
    ss_bench_cost exact = ss_bench_program("rank rooms.scen -j 1 -q");
    ss_bench_cost grid = ss_bench_program("rank rooms.scen -j 1 -q --paths grid");
    printf("exact paths: %.2f s of CPU, %.0f MiB\n", exact.cpu, exact.memory);
    printf("grid paths: %.2f times that CPU time\n", grid.cpu / exact.cpu);
    remove("rooms.map");
    remove("rooms.scen");
}
