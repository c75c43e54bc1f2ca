#include "io/trajectory/write.h"

#include "core/base/array.h"
#include "core/motion/outcome.h"
#include "core/text/number.h"
#include "core/text/suggest.h"
#include "io/trajectory/binary/rec_write.h"

#include <string.h>

enum { DECIMALS = 6, ROW_BYTES = 5 * SS_NUMBER_BYTES };

/* Writes one track after another. Each row is the id, the time or frame, x, y and `ending`. */
static void put_rows(FILE *file, const ss_trajectory *trajectory, bool by_frame, char separator,
                     const char *ending)
{
    for (const ss_track *t = trajectory->tracks; t < trajectory->tracks + trajectory->count; t++) {
        for (size_t k = 0; k < t->count; k++) {
            char row[ROW_BYTES], *at = row + ss_format_integer(row, t->id);
            *at++ = separator;
            at += by_frame ? ss_format_integer(at, (int64_t)k)
                           : ss_format_fixed(at, t->samples[k].time, DECIMALS);
            *at++ = separator;
            at += ss_format_fixed(at, t->samples[k].position.x, DECIMALS);
            *at++ = separator;
            at += ss_format_fixed(at, t->samples[k].position.y, DECIMALS);
            fwrite(row, 1, (size_t)(stpcpy(at, ending) - row), file);
        }
    }
}

static ss_status write_csv(FILE *file, const ss_traced_run *run, ss_error *err)
{
    (void)err;
    fputs("id,time,x,y\n", file);
    put_rows(file, run->trajectory, false, ',', "\n");
    return SS_OK;
}

static ss_status write_pedpy(FILE *file, const ss_traced_run *run, ss_error *err)
{
    (void)err;
    fprintf(file, "# framerate: %ld fps\n# id frame x/m y/m z/m\n", lround(1 / SS_TIME_STEP));
    put_rows(file, run->trajectory, true, '\t', "\t0\n");
    return SS_OK;
}

static const ss_trajectory_writer writers[] = {
    {"csv", ".csv", write_csv}, {"rec", ".rec", ss_rec_write}, {"pedpy", ".txt", write_pedpy}};

ss_status ss_trajectory_writer_find(const char *name, const char *path,
                                    const ss_trajectory_writer **writer, ss_error *err)
{
    const char *names[SS_COUNT(writers)], *extension = strrchr(path, '.');
    for (size_t i = 0; i < SS_COUNT(writers); i++) {
        *writer = &writers[i];
        names[i] = writers[i].name;
        if (name ? strcasecmp(name, writers[i].name) == 0
                 : extension && strcasecmp(extension, writers[i].extension) == 0)
            return SS_OK;
    }
    *writer = &writers[0];
    return name ? ss_fail_unknown(err, SS_EUSAGE, "format", name, names, SS_COUNT(names)) : SS_OK;
}
