/* The study file (docs/study-file.md): its categories, datasets and attributes. A dataset is
 * identified by its category and its path in it, such as "complexity/score". Error messages begin
 * with the file's name. Threads may share a study, as long as none reads or writes a dataset that
 * another is writing or removing. Only the names in io/study/names.c can be read and written. */
#ifndef SS_IO_STUDY_FILE_H
#define SS_IO_STUDY_FILE_H

#include "core/base/error.h"
#include "core/text/name_list.h"

enum { SS_STUDY_FORMAT_VERSION = 1 };

typedef struct ss_study ss_study;

/* ---- Opening and closing ---- */

/** Whether the file starts with the HDF5 signature. Returns false for a pipe, without reading. */
bool ss_is_hdf5_file(const char *path);

/** Opens a study for reading. Changes that a writer commits afterwards are not seen. */
ss_status ss_study_open(const char *path, ss_study **out, ss_error *err);

/* These two begin a transaction, which locks out other writers. Reads see its changes, but the file
 * is unchanged until ss_study_close, which compresses the remaining data on `threads` threads. */
ss_status ss_study_create(const char *path, bool force, int threads, ss_study **out, ss_error *err);
ss_status ss_study_edit(const char *path, int threads, ss_study **out, ss_error *err);

/** Frees the study. Commits a transaction if `status`, the result of the caller's work, is SS_OK;
 *  otherwise, or if writing fails, the file is unchanged. The bytes written depend only on the
 *  content, not on the order of the calls. Returns the first failure. Accepts NULL. */
ss_status ss_study_close(ss_study *study, ss_status status, ss_error *err);

const char *ss_study_path(const ss_study *study);

/* ---- Contents. A name is valid until its object is removed or the study is closed. ---- */

/** Categories keep the order in which they were added. */
size_t ss_study_category_count(ss_study *study);
const char *ss_study_category(ss_study *study, size_t place);
/** Fails with SS_EUSAGE, and suggests a name, if the study has no such category. */
ss_status ss_study_check_category(ss_study *study, const char *category, ss_error *err);

size_t ss_study_scenario_count(ss_study *study, const char *category);

/** The name of a group of results, in the order in which they were first stored; NULL past the
 *  last. If it steered only the reference agents, it has a protocol (robot/model/protocol.h). */
const char *ss_study_result(ss_study *study, const char *category, size_t place);
size_t ss_study_result_count(ss_study *study, const char *category);
bool ss_study_has_results(ss_study *study, const char *category, const char *name);
/** The key of that protocol, or "" if it steered all agents. */
const char *ss_study_result_protocol(ss_study *study, const char *category, const char *name);

/** Those of the results that steered all agents. Only these may be ranked together. */
size_t ss_study_algorithm_count(ss_study *study, const char *category);
const char *ss_study_algorithm(ss_study *study, const char *category, size_t place);

/** Whether there is such a dataset or group. */
bool ss_study_has(ss_study *study, const char *category, const char *name);

/** The name of a group's member, such as "score" in "complexity"; NULL past the last. */
const char *ss_study_member(ss_study *study, const char *category, const char *group, size_t place);

/** Whether the category came from `extract`, so that its sets must stay as they are. */
bool ss_study_is_extract(ss_study *study, const char *category);
/** Whether the scenarios came from `search`, so that ss_category_generate does not give them.
 *  An extract of such a category counts too. */
bool ss_study_is_searched(ss_study *study, const char *category);
/** Whether the scenarios came from `screen`, which keeps only some of those it generates. */
bool ss_study_is_screened(ss_study *study, const char *category);

/** The number of scenarios that the sets were chosen from. An extract holds only some of them. */
size_t ss_study_population(ss_study *study, const char *category);

/* ---- Datasets ---- */

enum { SS_TEXT_BYTES = 256 };

/** In memory: double, int64_t, int32_t, uint8_t, and char[SS_TEXT_BYTES] padded with NULs. */
typedef enum ss_type { SS_REAL, SS_INT64, SS_INT32, SS_BYTE, SS_TEXT } ss_type;

size_t ss_type_bytes(ss_type type);

/** Write these with designated initialisers. */
typedef struct ss_dataset {
    const char *name;
    ss_type type;
    size_t width;      /* 0 for shape [rows], else [rows, width] */
    const char *units; /* or NULL */
} ss_dataset;

/** "results/ALGORITHM/COLUMN", or "results/ALGORITHM" if `column` is NULL. */
ss_name ss_result_name(const char *algorithm, const char *column);

/** Gets a dataset's type and shape. If it is missing, the error names the command that makes it. */
ss_status ss_study_describe(ss_study *study, const char *category, const char *name,
                            ss_dataset *dataset, size_t *rows, ss_error *err);

/** Reads `count` rows from row `first` as `dataset.type`. The stored width must be `dataset.width`.
 *  Any number can be read as SS_REAL, and an integer as any integer type that it fits. */
ss_status ss_study_read(ss_study *study, const char *category, ss_dataset dataset, size_t first,
                        size_t count, void *values, ss_error *err);

/** Checks values from ss_study_read against the dataset's allowed range, if it has one. */
ss_status ss_study_check_values(ss_study *study, const char *category, ss_dataset dataset,
                                size_t first, size_t count, const void *values, ss_error *err);

/** Reads the whole of a dataset of any numeric type that has a row for each scenario. Its values
 *  are checked as above. Free *values. */
ss_status ss_study_read_column(ss_study *study, const char *category, const char *name,
                               size_t width, double **values, ss_error *err);

/** Reads the row numbers of analysis/SET, such as "failure": each in range, none twice.
 *  Free *rows. */
ss_status ss_study_read_set(ss_study *study, const char *category, const char *set, size_t **rows,
                            size_t *count, ss_error *err);

/** Stores a whole dataset, making its groups; it replaces one of that name. */
ss_status ss_study_write(ss_study *study, const char *category, ss_dataset dataset, size_t rows,
                         const void *values, ss_error *err);

/** Appends rows to a dataset that this transaction is creating. The rows are only copied: call
 *  ss_study_compress afterwards, outside any section that threads run one at a time. */
ss_status ss_study_append(ss_study *study, const char *category, ss_dataset dataset, size_t rows,
                          const void *values, ss_error *err);
/** Marks the category's datasets as complete, so that their last chunks can be compressed. */
void ss_study_seal(ss_study *study, const char *category);
/** Compresses the chunks that are full, and moves them out of memory. Threads share the work. */
ss_status ss_study_compress(ss_study *study, ss_error *err);

/** Removes a dataset or group, if it exists, and everything derived from it. Call it before
 *  rewriting "complexity", "results/ALGORITHM" or "analysis". Removing an algorithm's results also
 *  removes the analysis, unless its "panel" attribute lists only other algorithms. An extract keeps
 *  its sets and the attributes of "analysis". */
void ss_study_outdate(ss_study *study, const char *category, const char *name);

/** Fails if an analysis that has been outdated, and will not be made again, cannot be removed
 * without harm to data that a user has added. Closing checks this too, but only after all the work.
 */
ss_status ss_study_check_outdated(ss_study *study, ss_error *err);

/** Asks that the new study `to` get what users have added to `from`, outside its categories and in
 *  this one. Call it before appending the category's `rows`, which are ascending, or NULL for all
 *  `count`. Closing `to` makes the copies, or fails if it cannot. */
ss_status ss_study_inherit(ss_study *to, ss_study *from, const char *category, const size_t *rows,
                           size_t count, ss_error *err);

/** Checks a name for use in a study. `kind`, such as "category", appears in the message. */
ss_status ss_study_check_name(const char *kind, const char *name, ss_error *err);

/** Adds a category with nothing in it. */
ss_status ss_study_add_category(ss_study *study, const char *category, ss_error *err);

/* ---- Attributes: of a dataset or group; of the category if `name` is NULL ---- */

/** One of `texts`, `integers` and `reals` holds the values. */
typedef struct ss_attribute {
    const char *key;
    size_t count;
    bool is_list; /* stored with shape [count]; otherwise it is one value */
    const char *const *texts;
    const int64_t *integers;
    const double *reals;
} ss_attribute;

/** Copies the attribute, replacing one of that key. A missing `name` is made as a group. */
ss_status ss_study_set(ss_study *study, const char *category, const char *name,
                       ss_attribute attribute, ss_error *err);
ss_status ss_study_set_text(ss_study *study, const char *category, const char *name,
                            const char *key, const char *text, ss_error *err);
ss_status ss_study_set_integer(ss_study *study, const char *category, const char *name,
                               const char *key, int64_t value, ss_error *err);
ss_status ss_study_set_real(ss_study *study, const char *category, const char *name,
                            const char *key, double value, ss_error *err);

/** The count is 0 if the attribute is missing. Values are valid until it is replaced or removed. */
ss_attribute ss_study_get(ss_study *study, const char *category, const char *name, const char *key);
/* These return `fallback` unless the attribute exists and has one value of the requested type. */
const char *ss_study_get_text(ss_study *study, const char *category, const char *name,
                              const char *key, const char *fallback);
int64_t ss_study_get_integer(ss_study *study, const char *category, const char *name,
                             const char *key, int64_t fallback);
double ss_study_get_real(ss_study *study, const char *category, const char *name, const char *key,
                         double fallback);

/** The attributes in order of their keys; past the last, `key` is NULL. */
ss_attribute ss_study_attribute(ss_study *study, const char *category, const char *name,
                                size_t place);

#endif
