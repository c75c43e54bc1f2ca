/* Reading a SteerSuite recording (.rec). */
#include "io/trajectory/binary/rec_layout.h"
#include "io/trajectory/format.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { TABLE_CHUNK = 512 };

/* Late timestamps are too coarse as floats to compute speeds from. Time is therefore counted in
 * steps, for as long as the steps are equal and agree with the timestamps. */
typedef struct step_clock {
    double anchor, steps; /* the time in s at which counting began, and the steps since */
    float step;           /* s */
} step_clock;

typedef struct recording {
    int file;
    ss_rec_header header;
    ss_rec_table_entry table[TABLE_CHUNK];
    ss_rec_agent *agents; /* of the current frame */
    size_t frames_read, next_agent;
    step_clock clock;
} recording;

static ss_status read_at(const ss_rows *rows, uint64_t offset, void *bytes, size_t size,
                         ss_error *err)
{
    ssize_t got = pread(((const recording *)rows->state)->file, bytes, size, (off_t)offset);
    if (got < 0)
        return ss_fail(err, SS_EIO, "cannot read %s: %s", rows->path, strerror(errno));
    return (size_t)got == size ? SS_OK : ss_fail_rows(rows, err, "the recording is cut short");
}

static ss_status check_header(const ss_rows *rows, const ss_rec_header *h, uint64_t size,
                              ss_error *err)
{
    if (h->version < 1 || h->version > SS_REC_VERSION)
        return ss_fail_rows(rows, err, "the recording is of version %u; we read 1 and 2",
                            h->version);
    SS_TRY(ss_rows_check_people(rows, h->agent_count, err));
    if (h->frame_bytes != h->agent_count * sizeof(ss_rec_agent))
        return ss_fail_rows(rows, err, "the recording is damaged: %u agents do not take %u bytes",
                            h->agent_count, h->frame_bytes);
    if ((uint64_t)h->frame_count * h->frame_bytes > size ||
        h->table_offset + h->frame_count * (uint64_t)sizeof(ss_rec_table_entry) > size ||
        h->obstacle_offset + h->obstacle_count * (uint64_t)sizeof(ss_rec_obstacle) > size)
        return ss_fail_rows(rows, err, "the recording is cut short");
    return SS_OK;
}

static ss_status read_obstacles(ss_rows *rows, const ss_rec_header *header, ss_error *err)
{
    if (!(rows->map = ss_map_create()))
        return ss_fail_memory(err);
    for (uint64_t i = 0; i < header->obstacle_count; i++) {
        ss_rec_obstacle o;
        SS_TRY(read_at(rows, header->obstacle_offset + i * sizeof o, &o, sizeof o, err));
        /* SteerSuite copies inverted boxes from its test cases unchanged. */
        ss_box box = ss_box_union(ss_box_at((ss_vec2){o.xmin, o.zmin}),
                                  ss_box_at((ss_vec2){o.xmax, o.zmax}));
        ss_status status = ss_map_add_box(rows->map, box, err);
        if (status != SS_OK) {
            ss_rows_locate(rows, err);
            return status;
        }
    }
    return SS_OK;
}

/* Frames a second. The step of 20 Hz is stored as 0.049999997, so a whole rate is restored. */
static double rate_of(float step)
{
    double rate = 1.0 / step;
    return fabs(rate - round(rate)) < 1e-6 * rate ? round(rate) : rate;
}

static ss_status check_options(const ss_rows *rows, const ss_rec_header *header, ss_error *err)
{
    double settled = 0;
    SS_TRY(ss_rows_resolve_unit(rows, 1, &settled, err));
    if (rows->options->fps == 0 || header->frame_count < 2)
        return SS_OK;
    ss_rec_table_entry first;
    SS_TRY(read_at(rows, header->table_offset, &first, sizeof first, err));
    return ss_rows_resolve_fps(rows, rate_of(first.step), &settled, err);
}

static void rewind_recording(ss_rows *rows)
{
    recording *rec = rows->state;
    rec->frames_read = 0;
    rec->next_agent = rec->header.agent_count;
}

static ss_status open_recording(ss_rows *rows, ss_error *err)
{
    recording *rec = rows->state;
    struct stat info;
    if ((rec->file = open(rows->path, O_RDONLY | O_CLOEXEC)) < 0 || fstat(rec->file, &info) != 0)
        return ss_fail(err, SS_EIO, "cannot read %s: %s", rows->path, strerror(errno));
    SS_TRY(read_at(rows, 0, &rec->header, sizeof rec->header, err));
    SS_TRY(check_header(rows, &rec->header, (uint64_t)info.st_size, err));
    SS_TRY(check_options(rows, &rec->header, err));
    if (!(rec->agents = calloc(rec->header.agent_count + 1, sizeof *rec->agents)))
        return ss_fail_memory(err);
    rows->has_intents = rows->tells_arrival = true;
    rewind_recording(rows);
    return read_obstacles(rows, &rec->header, err);
}

static double next_time(step_clock *clock, bool first, const ss_rec_table_entry *entry)
{
    double counted = clock->anchor + ++clock->steps / rate_of(clock->step);
    bool agrees = !first && fabs(counted - entry->time) <= 1e-3 * fabs(counted) + 1e-6;
    double time = agrees ? counted : entry->time;
    if (!agrees || entry->step != clock->step)
        *clock = (step_clock){time, 0, entry->step};
    return isfinite(time) ? time : entry->time;
}

static ss_status read_frame(ss_rows *rows, recording *rec, ss_error *err)
{
    size_t frame = rec->frames_read++, left = rec->header.frame_count - frame;
    if (frame % TABLE_CHUNK == 0)
        SS_TRY(read_at(rows, rec->header.table_offset + frame * sizeof *rec->table, rec->table,
                       (left < TABLE_CHUNK ? left : TABLE_CHUNK) * sizeof *rec->table, err));
    const ss_rec_table_entry *entry = &rec->table[frame % TABLE_CHUNK];
    double time = next_time(&rec->clock, frame == 0, entry);
    if (frame > 0 && (!(time > rows->last_time) || ss_same_time(time, rows->last_time)))
        return ss_fail_rows(rows, err, "frame %zu, at %g s, is not later than the one before it",
                            frame, time);
    rows->last_time = time;
    rec->next_agent = 0;
    return read_at(rows, entry->offset, rec->agents, rec->header.frame_bytes, err);
}

static ss_vec2 on_ground(ss_rec_vector vector)
{
    return (ss_vec2){vector.x, vector.z};
}

static ss_status next_row(ss_rows *rows, ss_row *row, bool *found, ss_error *err)
{
    recording *rec = rows->state;
    for (*found = false; !*found;) {
        if (rec->next_agent < rec->header.agent_count)
            *found = rec->agents[rec->next_agent++].enabled;
        else if (rec->frames_read < rec->header.frame_count)
            SS_TRY(read_frame(rows, rec, err));
        else
            return SS_OK;
    }
    const ss_rec_agent *agent = &rec->agents[rec->next_agent - 1];
    *row = (ss_row){.id = (int64_t)rec->next_agent - 1,
                    .sample = {rows->last_time, on_ground(agent->position)},
                    .radius = agent->radius,
                    .intent = {on_ground(agent->facing), on_ground(agent->goal)}};
    return SS_OK;
}

static void close_recording(ss_rows *rows)
{
    recording *rec = rows->state;
    if (rec->file >= 0)
        close(rec->file);
    free(rec->agents);
}

const ss_trajectory_format ss_rec_format = {.signature = "\x51\x29\x8c\x0f",
                                            .state_bytes = sizeof(recording),
                                            .open = open_recording,
                                            .next = next_row,
                                            .rewind = rewind_recording,
                                            .close = close_recording};
