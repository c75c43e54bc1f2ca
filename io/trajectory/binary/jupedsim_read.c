/* Reading JuPedSim's SQLite output, versions 1 to 3. */
#include "core/text/number.h"
#include "io/trajectory/binary/walkable_area.h"
#include "io/trajectory/format.h"

#include <limits.h>
#include <sqlite3.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { FRAME, ID, X, Y, FACING_X, FACING_Y };

typedef struct database {
    sqlite3 *handle;
    sqlite3_stmt *positions;
    double fps;
} database;

/* NULL if a table or column is missing. */
static sqlite3_stmt *prepare(const database *db, const char *query)
{
    sqlite3_stmt *statement = NULL;
    sqlite3_prepare_v2(db->handle, query, -1, &statement, NULL);
    return statement;
}

static const char *next_text(sqlite3_stmt *statement)
{
    bool found = statement && sqlite3_step(statement) == SQLITE_ROW;
    return found ? (const char *)sqlite3_column_text(statement, 0) : NULL;
}

static double stated_fps(const database *db)
{
    sqlite3_stmt *query = prepare(db, "SELECT value FROM metadata WHERE key = 'fps'");
    const char *text = next_text(query);
    double fps = 0;
    bool known = text && ss_parse_real(text, &fps) && fps > 0;
    sqlite3_finalize(query);
    return known ? fps : 0;
}

static void read_area(ss_rows *rows, const database *db)
{
    sqlite3_stmt *query = prepare(db, "SELECT DISTINCT wkt FROM geometry");
    const char *wkt = next_text(query);
    if (wkt)
        rows->map = ss_walkable_area_read(wkt, rows->path, rows->options->observer);
    if (rows->map && next_text(query)) {
        ss_warn(rows->options->observer,
                "%s: the walkable area is left out: it changes during the run", rows->path);
        ss_map_release(rows->map);
        rows->map = NULL;
    }
    sqlite3_finalize(query);
}

static bool has_beside(const char *path, const char *suffix)
{
    char other[PATH_MAX + 16];
    snprintf(other, sizeof other, "%s%s", path, suffix);
    return access(other, F_OK) == 0;
}

/* To read a database in WAL mode, SQLite makes a -wal and a -shm file, and leaves them behind. So
 * a database that is complete in itself is opened as immutable, and one that has only its -wal is
 * opened with the index in memory. With both, or with a journal, a writer may be at work. */
static int open_without_traces(const char *path, sqlite3 **handle)
{
    bool has_log = has_beside(path, "-wal");
    if (has_beside(path, "-journal") || (has_log && has_beside(path, "-shm")))
        return sqlite3_open_v2(path, handle, SQLITE_OPEN_READONLY, NULL);
    char uri[3 * PATH_MAX + 32], *at = stpcpy(uri, "file://");
    for (; *path; path++)
        if (strchr("%?#", *path))
            at += snprintf(at, 4, "%%%02X", (unsigned char)*path);
        else
            *at++ = *path;
    stpcpy(at, has_log ? "?vfs=unix-none" : "?immutable=1");
    int code = sqlite3_open_v2(uri, handle, SQLITE_OPEN_READONLY | SQLITE_OPEN_URI, NULL);
    if (code != SQLITE_OK || !has_log)
        return code;
    sqlite3_db_config(*handle, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL);
    return sqlite3_exec(*handle, "PRAGMA locking_mode = EXCLUSIVE", NULL, NULL, NULL);
}

static ss_status open_database(ss_rows *rows, ss_error *err)
{
    database *db = rows->state;
    char full_path[PATH_MAX];
    int code = realpath(rows->path, full_path) ? open_without_traces(full_path, &db->handle)
                                               : SQLITE_CANTOPEN;
    if (code != SQLITE_OK)
        return ss_fail(err, SS_EIO, "cannot read %s: %s", rows->path, sqlite3_errstr(code));
    /* Disable views, because a view is a query stored in the file and could run for ever. */
    sqlite3_db_config(db->handle, SQLITE_DBCONFIG_ENABLE_VIEW, 0, NULL);
    sqlite3_db_config(db->handle, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, NULL);
    db->positions = prepare(db, "SELECT frame, id, pos_x, pos_y, ori_x, ori_y "
                                "FROM trajectory_data ORDER BY frame, id");
    rows->has_intents = db->positions != NULL;
    if (!db->positions)
        db->positions =
            prepare(db, "SELECT frame, id, pos_x, pos_y FROM trajectory_data ORDER BY frame, id");
    if (!db->positions)
        return ss_fail_rows(rows, err, "cannot read it as JuPedSim's output: %s",
                            sqlite3_errmsg(db->handle));
    double unit = 0;
    SS_TRY(ss_rows_resolve_unit(rows, 1, &unit, err));
    SS_TRY(ss_rows_resolve_fps(rows, stated_fps(db), &db->fps, err));
    read_area(rows, db);
    return SS_OK;
}

/* Returns NAN for text or NULL, which SQLite would convert to 0. */
static double number_in(sqlite3_stmt *row, int column)
{
    int type = sqlite3_column_type(row, column);
    return type == SQLITE_INTEGER || type == SQLITE_FLOAT ? sqlite3_column_double(row, column)
                                                          : NAN;
}

static ss_status next_row(ss_rows *rows, ss_row *row, bool *found, ss_error *err)
{
    const database *db = rows->state;
    sqlite3_stmt *read = db->positions;
    int code = sqlite3_step(read);
    *found = code == SQLITE_ROW;
    if (!*found)
        return code == SQLITE_DONE ? SS_OK
                                   : ss_fail_rows(rows, err, "%s", sqlite3_errmsg(db->handle));
    double frame = number_in(read, FRAME), id = number_in(read, ID);
    if (isnan(frame) || id != floor(id))
        return ss_fail_rows(rows, err, "a row's frame or id is not a whole number");
    row->id = sqlite3_column_int64(read, ID);
    row->sample = (ss_sample){frame / db->fps, {number_in(read, X), number_in(read, Y)}};
    if (rows->has_intents)
        row->intent.facing = (ss_vec2){number_in(read, FACING_X), number_in(read, FACING_Y)};
    return SS_OK;
}

static void rewind_database(ss_rows *rows)
{
    sqlite3_reset(((database *)rows->state)->positions);
}

static void close_database(ss_rows *rows)
{
    database *db = rows->state;
    sqlite3_finalize(db->positions);
    sqlite3_close(db->handle);
}

const ss_trajectory_format ss_jupedsim_format = {.signature = "SQLite format 3",
                                                 .state_bytes = sizeof(database),
                                                 .open = open_database,
                                                 .next = next_row,
                                                 .rewind = rewind_database,
                                                 .close = close_database};
