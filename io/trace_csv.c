#include "io/trace_csv.h"

#include "core/array.h"
#include "core/number.h"

enum { DECIMALS = 6 };

static void put_row(FILE *file, int64_t id, const ss_sample *sample)
{
    const double values[] = {sample->time, sample->position.x, sample->position.y};
    char row[(SS_COUNT(values) + 1) * SS_NUMBER_BYTES];
    size_t length = ss_format_integer(row, id);
    for (size_t i = 0; i < SS_COUNT(values); i++) {
        row[length++] = ',';
        length += ss_format_fixed(row + length, values[i], DECIMALS);
    }
    row[length++] = '\n';
    fwrite(row, 1, length, file);
}

void ss_trace_csv_write(FILE *file, const ss_trajectory *trajectory)
{
    fputs("id,time,x,y\n", file);
    for (size_t i = 0; i < trajectory->count; i++) {
        const ss_track *track = &trajectory->tracks[i];
        for (size_t k = 0; k < track->count; k++)
            put_row(file, track->id, &track->samples[k]);
    }
}
