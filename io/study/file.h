/* The study file (docs/study-file.md): its categories, datasets and attributes.
 *
 * A dataset is named by its category and its path there, such as "complexity/score". Whatever is
 * read has been checked, and messages begin with the file's name. Threads may share a study, so
 * long as none reads or writes a dataset that another is writing or removing. */
#ifndef SS_IO_STUDY_FILE_H
#define SS_IO_STUDY_FILE_H

#include "core/base/error.h"

enum { SS_STUDY_FORMAT_VERSION = 1 };

typedef struct ss_study ss_study;

/* ---- Opening and closing ---- */

/** Whether the file begins as HDF5 does. Reads nothing from a pipe. */
bool ss_is_hdf5_file(const char *path);

/** For reading. A writer that finishes meanwhile changes nothing that is read. */
ss_status ss_study_open(const char *path, ss_study **out, ss_error *err);

/* These two begin a transaction, which locks out other writers. Reading sees its changes; the file
 * stays as it was until ss_study_close. `threads` compress what is left by then. */
ss_status ss_study_create(const char *path, bool force, int threads, ss_study **out, ss_error *err);
ss_status ss_study_edit(const char *path, int threads, ss_study **out, ss_error *err);

/** Frees the study. A transaction completes if `status`, that of the work so far, is SS_OK;
 *  otherwise, or if writing fails, the file stays as it was. The bytes depend on the content alone,
 *  not on the steps that led to it. Returns the first failure. Accepts NULL. */
ss_status ss_study_close(ss_study *study, ss_status status, ss_error *err);

const char *ss_study_path(const ss_study *study);

/* ---- What it holds. Names live until their object is removed or the study is closed. ---- */

/** Categories keep the order in which they were added. */
size_t ss_study_category_count(ss_study *study);
const char *ss_study_category(ss_study *study, size_t place);
/** An unknown name is SS_EUSAGE, with a suggestion. */
ss_status ss_study_check_category(ss_study *study, const char *category, ss_error *err);

size_t ss_study_scenario_count(ss_study *study, const char *category);

/** The algorithms that have results, in the order in which they were first stored. */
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
/** Likewise from `screen`, which keeps only some of those that it generates. */
bool ss_study_is_screened(ss_study *study, const char *category);

/** How many scenarios the category's sets were cut from: for an extract, more than it holds. */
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

/** Room for a dataset's path. */
typedef struct ss_name {
    char text[2 * SS_TEXT_BYTES];
} ss_name;

/** "results/ALGORITHM/COLUMN", or "results/ALGORITHM" if `column` is NULL. */
ss_name ss_result_name(const char *algorithm, const char *column);

/** How a dataset is stored. Fails if there is none, naming the stage that makes it. */
ss_status ss_study_describe(ss_study *study, const char *category, const char *name,
                            ss_dataset *dataset, size_t *rows, ss_error *err);

/** Reads `count` rows from row `first`, which must be of the dataset's width, as its type. Any
 *  number can be read as SS_REAL, and an integer as any integer that holds it. */
ss_status ss_study_read(ss_study *study, const char *category, ss_dataset dataset, size_t first,
                        size_t count, void *values, ss_error *err);

/** Checks rows that ss_study_read gave against the range that the layout sets, if it sets one. */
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

/** Adds rows to a dataset that this call, or an earlier one, began. It only copies them: call
 *  ss_study_compress afterwards, outside any ordered section. */
ss_status ss_study_append(ss_study *study, const char *category, ss_dataset dataset, size_t rows,
                          const void *values, ss_error *err);
/** Says that the category's datasets get no more rows, so that their last chunks count as full. */
void ss_study_seal(ss_study *study, const char *category);
/** Compresses the chunks that are full, and moves them out of memory. Threads share the work. */
ss_status ss_study_compress(ss_study *study, ss_error *err);

/** Removes a dataset or group, if it is there, with all that was derived from it. Call it before
 *  making "complexity", "results/ALGORITHM" or "analysis" again. Results outdate the analysis if
 *  its text attribute "panel" names their algorithm. An extract keeps its sets, and the attributes
 *  of "analysis". */
void ss_study_outdate(ss_study *study, const char *category, const char *name);

/** Refuses a name that cannot be a category's or an algorithm's (`kind`, for the message). */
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

/** Its count is 0 if there is none. The values live until it is replaced or removed. */
ss_attribute ss_study_get(ss_study *study, const char *category, const char *name, const char *key);
/* These give `fallback` unless it is there, with one value of that kind. */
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
