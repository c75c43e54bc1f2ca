/* The interface of a trajectory format, which supplies rows one at a time. To add a format, define
 * its ss_trajectory_format in a new file and list it in format.c. */
#ifndef SS_IO_TRAJECTORY_FORMAT_H
#define SS_IO_TRAJECTORY_FORMAT_H

#include "io/file/line_reader.h"
#include "io/trajectory/file.h"

#include <stdio.h>

/** One person at one time, in metres and seconds. */
typedef struct ss_row {
    int64_t id;
    ss_sample sample;
    double radius; /* 0 if the file gives none */
    ss_sample_aim intent;
    ss_level level;
    uint32_t run; /* its place among the file's runs */
} ss_row;

/** Rows of one kind that are skipped, or that are unlikely. */
typedef struct ss_row_count {
    size_t count;
    size_t line; /* of the first; 0 in a binary file */
} ss_row_count;

static inline void ss_count_row(ss_row_count *rows, size_t line)
{
    if (rows->count++ == 0)
        rows->line = line;
}

/** An open file. Its format sets what it knows of the fields from `state` on. */
typedef struct ss_rows {
    const struct ss_trajectory_format *format;
    const char *path;
    const ss_trajectory_options *options;
    ss_line_reader lines; /* open if the format is text */
    ss_file_labels labels;
    bool has_text_ids;
    bool must_restart;     /* the rows so far were read with numbers as ids, and a text followed */
    size_t count;          /* of the rows read since the start */
    ss_row_count unplaced; /* rows without a position */
    ss_row_count unnamed;  /* rows with no value in a column for the floor or the run */
    ss_row_count not_walking; /* rows of vehicles and their passengers, which the format skips */
    void *state;
    size_t line; /* of the last row, in text; otherwise 0 */
    ss_map *map; /* the file's obstacles, or NULL */
    bool has_intents;
    bool has_no_gaps;   /* the format lists every step, so nobody is ever away */
    bool tells_arrival; /* a person has arrived exactly if their rows end before `last_time` */
    double last_time;   /* s; known once all rows are read */
} ss_rows;

typedef struct ss_trajectory_format {
    const char *signature; /* the first bytes of its files; NULL for text */
    /** For text: whether a file that begins so has this format. NULL for the fallback. */
    bool (*recognises)(const char *start);
    size_t state_bytes; /* the size of `state`, which is allocated and zeroed */
    ss_status (*open)(ss_rows *rows, ss_error *err);
    /** Sets *found to false after the last row. `row` starts with no radius and no intent. A
     *  position that is missing is NAN. */
    ss_status (*next)(ss_rows *rows, ss_row *row, bool *found, ss_error *err);
    void (*rewind)(ss_rows *rows); /* may be NULL; `lines` is rewound in any case */
    void (*close)(ss_rows *rows);  /* may be NULL; called after a failed `open` too */
} ss_trajectory_format;

extern const ss_trajectory_format ss_rec_format, ss_archive_format, ss_jupedsim_format,
    ss_sumo_format, ss_trajnet_format, ss_vadere_format, ss_text_trajectory_format;

/** The path and options must outlive the rows. Close them even after a failure. */
ss_status ss_rows_open(ss_rows *rows, const char *path, const ss_trajectory_options *options,
                       ss_error *err);
/** Reads a row that has a position, checks the limits, normalises its facing and applies the
 *  options. When it finds no more, call ss_rows_restart. */
ss_status ss_rows_next(ss_rows *rows, ss_row *row, bool *found, ss_error *err);
void ss_rows_rewind(ss_rows *rows);
/** If the ids turned out to be text, rewinds and returns true: the rows so far must be discarded.
 */
bool ss_rows_restart(ss_rows *rows);
void ss_rows_close(ss_rows *rows);

/** Turns an id's text into a number. Ids stay numbers, as in "7" and "7.0", while all are so. */
ss_status ss_rows_take_id(ss_rows *rows, const char *text, int64_t *id, ss_error *err);
ss_status ss_rows_take_run(ss_rows *rows, const char *name, uint32_t *run, ss_error *err);
ss_id_text ss_rows_show_id(const ss_rows *rows, int64_t id);

/** Puts "PATH:LINE: ", or "PATH: ", before the message in err. */
void ss_rows_locate(const ss_rows *rows, ss_error *err);
#define ss_fail_rows(rows, err, ...)                                                               \
    (ss_error_set(err, __VA_ARGS__), ss_rows_locate(rows, err), SS_EINPUT)

/* These combine the file's value (0 if none) with the option. They fail if the two conflict or both
 * are missing. */
ss_status ss_rows_resolve_fps(const ss_rows *rows, double stated, double *fps, ss_error *err);
ss_status ss_rows_resolve_unit(const ss_rows *rows, double stated, double *unit, ss_error *err);

/** Reports that the row just read has the same person and time as an earlier row. */
ss_status ss_rows_fail_duplicate(const ss_rows *rows, const ss_row *row, ss_error *err);

/** Fails if `count` people are past the limit. */
ss_status ss_rows_check_people(const ss_rows *rows, size_t count, ss_error *err);

/** Reads all rows as ss_recorded_runs_read does. `runs` must be {0}; free it even after a failure.
 */
ss_status ss_rows_gather(ss_rows *rows, ss_recorded_runs *runs, ss_error *err);

#endif
