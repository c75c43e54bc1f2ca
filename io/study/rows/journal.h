/* A file of records that survives a kill: on reading, a last record that is torn is dropped. */
#ifndef SS_IO_STUDY_ROWS_JOURNAL_H
#define SS_IO_STUDY_ROWS_JOURNAL_H

#include "io/study/rows/packed.h"

/** Starts as {0}. */
typedef struct ss_journal {
    char *path;
    const char *study;
    int descriptor;
    uint64_t end;   /* of the last whole record that was read or written */
    size_t records; /* up to there */
} ss_journal;

/** Opens or makes the hidden journal beside a study, whose lock the caller holds. */
ss_status ss_journal_open(ss_journal *journal, const char *study, ss_error *err);

/** Reads the next record; its size is 0 if no whole one is left. */
ss_status ss_journal_read(ss_journal *journal, ss_bytes *record, ss_error *err);

/** Adds a record after the last one read or written, in place of any that follow. */
ss_status ss_journal_write(ss_journal *journal, const ss_bytes *record, ss_error *err);

/** Forgets all records. */
void ss_journal_rewind(ss_journal *journal);

void ss_journal_close(ss_journal *journal, bool keep_file);

#endif
