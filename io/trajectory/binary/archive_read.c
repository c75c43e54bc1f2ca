/* Reading the HDF5 of the Pedestrian Dynamics Data Archive, which JuPedSim writes too. */
#include "core/base/array.h"
#include "io/hdf5/text.h"
#include "io/trajectory/binary/walkable_area.h"
#include "io/trajectory/format.h"

#include <stdlib.h>

enum { CHUNK_ROWS = 16384, LEAST_ROW_BYTES = 4 };

typedef struct record {
    int64_t id;
    double frame, x, y, z; /* z stays 0 if the file has none */
} record;

typedef struct archive {
    hid_t file, dataset, record_type;
    hsize_t row_count, next;
    double fps;
    bool area_changes;
    record chunk[CHUNK_ROWS];
} archive;

static ss_status refuse(const ss_rows *rows, ss_error *err)
{
    return ss_fail(err, SS_EINPUT, "cannot read %s: %s", rows->path, ss_hdf5_cause());
}

/* Opens an attribute. Returns -1 unless it exists and has exactly one value. */
static hid_t open_single(hid_t object, const char *name)
{
    hid_t attribute = H5Aexists(object, name) > 0 ? H5Aopen(object, name, H5P_DEFAULT) : -1;
    hid_t space = attribute < 0 ? -1 : H5Aget_space(attribute);
    bool single = space >= 0 && H5Sget_simple_extent_npoints(space) == 1;
    ss_hdf5_close(space);
    if (!single)
        ss_hdf5_close(attribute);
    return single ? attribute : -1;
}

static double stated_fps(hid_t dataset)
{
    hid_t attribute = open_single(dataset, "fps");
    double fps = 0;
    hid_t type = attribute < 0 ? -1 : H5Aget_type(attribute);
    bool known = type >= 0 && ss_hdf5_type_is_valid(type) &&
                 H5Aread(attribute, H5T_NATIVE_DOUBLE, &fps) >= 0 && fps > 0;
    ss_hdf5_close(type);
    ss_hdf5_close(attribute);
    return known ? fps : 0;
}

/* Returns the attribute's text, which the caller frees, or NULL if it cannot be read as text. */
static char *read_text(hid_t file, hid_t attribute)
{
    hid_t type = H5Aget_type(attribute);
    bool is_text = H5Tget_class(type) == H5T_STRING;
    char *text = NULL;
    if (is_text && H5Tis_variable_str(type) > 0)
        is_text = ss_hdf5_read_texts(file, attribute, 1, &text);
    else if (is_text && H5Tget_size(type) <= SS_MAX_HDF5_TEXT_BYTES)
        is_text = (text = calloc(H5Tget_size(type) + 1, 1)) && H5Aread(attribute, type, text) >= 0;
    ss_hdf5_close(type);
    if (!is_text)
        free(text);
    return is_text ? text : NULL;
}

static bool is_hard_link(hid_t file, const char *name)
{
    H5L_info_t link;
    return H5Lexists(file, name, H5P_DEFAULT) > 0 &&
           H5Lget_info(file, name, &link, H5P_DEFAULT) >= 0 && link.type == H5L_TYPE_HARD;
}

static ss_status open_dataset(const ss_rows *rows, archive *a, ss_error *err)
{
    if (H5Lexists(a->file, "trajectory", H5P_DEFAULT) <= 0)
        return ss_fail_rows(rows, err, "this HDF5 file has no dataset 'trajectory'%s",
                            H5Aexists(a->file, "format_version") > 0
                                ? "; if it is a study, it goes after --scenario"
                                : "");
    if (!is_hard_link(a->file, "trajectory"))
        return ss_fail_rows(rows, err, "'trajectory' is a link, and links are not followed");
    if ((a->dataset = H5Dopen2(a->file, "trajectory", H5P_DEFAULT)) < 0)
        return refuse(rows, err);
    const char *problem = ss_hdf5_dataset_problem(a->dataset);
    if (problem)
        return ss_fail_rows(rows, err, "'trajectory': %s", problem);
    hid_t space = H5Dget_space(a->dataset);
    bool is_list = H5Sget_simple_extent_ndims(space) == 1 &&
                   H5Sget_simple_extent_dims(space, &a->row_count, NULL) == 1;
    ss_hdf5_close(space);
    if (!is_list)
        return ss_fail_rows(rows, err, "'trajectory' is not a list of rows");
    if (!ss_hdf5_could_hold(a->file, a->row_count, LEAST_ROW_BYTES))
        return ss_fail_rows(rows, err, "'trajectory' claims more rows than the file can hold");
    return SS_OK;
}

/* Members are taken by name: their order and width vary from writer to writer. */
static ss_status choose_members(const ss_rows *rows, archive *a, ss_error *err)
{
    static const struct {
        const char *name;
        size_t offset;
    } members[] = {{"id", offsetof(record, id)},
                   {"frame", offsetof(record, frame)},
                   {"x", offsetof(record, x)},
                   {"y", offsetof(record, y)},
                   {"z", offsetof(record, z)}};
    hid_t stored = H5Dget_type(a->dataset);
    a->record_type = H5Tcreate(H5T_COMPOUND, sizeof(record));
    const char *missing = NULL;
    for (size_t i = 0; i < SS_COUNT(members) && !missing; i++) {
        int place = H5Tget_member_index(stored, members[i].name);
        H5T_class_t kind = place < 0 ? H5T_NO_CLASS : H5Tget_member_class(stored, (unsigned)place);
        if (kind == H5T_INTEGER || kind == H5T_FLOAT)
            H5Tinsert(a->record_type, members[i].name, members[i].offset,
                      i == 0 ? H5T_NATIVE_INT64 : H5T_NATIVE_DOUBLE);
        else if (members[i].offset != offsetof(record, z))
            missing = members[i].name;
    }
    ss_hdf5_close(stored);
    return missing ? ss_fail_rows(rows, err, "'trajectory' has no numeric member '%s'", missing)
                   : SS_OK;
}

/* The number of values in a dataset, or -1 if there is no such dataset that can be read. */
static hssize_t count_values(hid_t file, const char *name)
{
    hid_t dataset = is_hard_link(file, name) ? H5Dopen2(file, name, H5P_DEFAULT) : -1;
    hid_t space = dataset < 0 || ss_hdf5_dataset_problem(dataset) ? -1 : H5Dget_space(dataset);
    hssize_t count = space < 0 ? -1 : H5Sget_simple_extent_npoints(space);
    ss_hdf5_close(space);
    ss_hdf5_close(dataset);
    return count;
}

/* JuPedSim lists all areas in /geometry, and has a row in /frame_geometry for each change. */
static bool area_changes(hid_t file)
{
    hssize_t areas = is_hard_link(file, "geometry") ? count_values(file, "geometry/wkt") : -1;
    return areas >= 0 ? areas > 1 : count_values(file, "frame_geometry") > 0;
}

static ss_status open_guarded(ss_rows *rows, archive *a, bool *has_area, char **wkt, ss_error *err)
{
    if ((a->file = ss_hdf5_open(rows->path)) < 0)
        return refuse(rows, err);
    double unit = 0;
    SS_TRY(open_dataset(rows, a, err));
    SS_TRY(choose_members(rows, a, err));
    SS_TRY(ss_rows_resolve_unit(rows, 1, &unit, err));
    SS_TRY(ss_rows_resolve_fps(rows, stated_fps(a->dataset), &a->fps, err));
    a->area_changes = area_changes(a->file);
    hid_t attribute = open_single(a->file, "wkt_geometry");
    *has_area = attribute >= 0;
    *wkt = *has_area ? read_text(a->file, attribute) : NULL;
    ss_hdf5_close(attribute);
    return SS_OK;
}

static ss_status open_archive(ss_rows *rows, ss_error *err)
{
    bool has_area = false;
    char *wkt = NULL;
    ss_hdf5_enter();
    ss_status status = open_guarded(rows, rows->state, &has_area, &wkt, err);
    ss_hdf5_leave();
    if (((const archive *)rows->state)->area_changes)
        ss_warn(rows->options->observer,
                "%s: the walkable area is left out: it changes during the run", rows->path);
    else if (wkt)
        rows->map = ss_walkable_area_read(wkt, rows->path, rows->options->observer);
    else if (has_area)
        ss_warn(rows->options->observer,
                "%s: the walkable area is left out, as its text is damaged or over %d MiB",
                rows->path, SS_MAX_HDF5_TEXT_BYTES >> 20);
    free(wkt);
    return status;
}

static ss_status read_chunk(const ss_rows *rows, archive *a, ss_error *err)
{
    hsize_t count = a->row_count - a->next < CHUNK_ROWS ? a->row_count - a->next : CHUNK_ROWS;
    ss_hdf5_enter();
    hid_t stored = H5Dget_space(a->dataset), wanted = H5Screate_simple(1, &count, NULL);
    bool read = H5Sselect_hyperslab(stored, H5S_SELECT_SET, &a->next, NULL, &count, NULL) >= 0 &&
                H5Dread(a->dataset, a->record_type, wanted, stored, H5P_DEFAULT, a->chunk) >= 0;
    ss_status status = read ? SS_OK : refuse(rows, err);
    ss_hdf5_close(stored);
    ss_hdf5_close(wanted);
    ss_hdf5_leave();
    return status;
}

static ss_status next_row(ss_rows *rows, ss_row *row, bool *found, ss_error *err)
{
    archive *a = rows->state;
    *found = a->next < a->row_count;
    if (!*found)
        return SS_OK;
    if (a->next % CHUNK_ROWS == 0)
        SS_TRY(read_chunk(rows, a, err));
    const record *read = &a->chunk[a->next++ % CHUNK_ROWS];
    row->id = read->id;
    row->level.height = (float)read->z;
    row->sample = (ss_sample){read->frame / a->fps, {read->x, read->y}};
    return SS_OK;
}

static void rewind_archive(ss_rows *rows)
{
    ((archive *)rows->state)->next = 0;
}

static void close_archive(ss_rows *rows)
{
    const archive *a = rows->state;
    ss_hdf5_enter();
    ss_hdf5_close(a->record_type);
    ss_hdf5_close(a->dataset);
    ss_hdf5_close(a->file);
    ss_hdf5_leave();
}

const ss_trajectory_format ss_archive_format = {.signature = "\x89HDF",
                                                .state_bytes = sizeof(archive),
                                                .open = open_archive,
                                                .next = next_row,
                                                .rewind = rewind_archive,
                                                .close = close_archive};
