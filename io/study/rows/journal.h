/* A file of checksummed records for resuming a killed run. A partly written record is ignored. */
#ifndef SS_IO_STUDY_ROWS_JOURNAL_H
#define SS_IO_STUDY_ROWS_JOURNAL_H

#include "io/study/rows/packed.h"

/** Starts as {0}. */
typedef struct ss_journal {
    char *path;
    const char *study;
    int descriptor;
    uint64_t end;   /* the offset after the last complete record read or written */
    size_t records; /* the number of records before `end` */
} ss_journal;

/** Opens or makes the hidden journal beside a study, whose lock the caller holds. */
ss_status ss_journal_open(ss_journal *journal, const char *study, ss_error *err);

/** Reads the next record. Its size is 0 if no complete record is left. */
ss_status ss_journal_read(ss_journal *journal, ss_bytes *record, ss_error *err);

/** Adds a record after the last one read or written, in place of any that follow. */
ss_status ss_journal_write(ss_journal *journal, const ss_bytes *record, ss_error *err);

/** Returns to the start, so that the next write discards all records. */
void ss_journal_rewind(ss_journal *journal);

void ss_journal_close(ss_journal *journal, bool keep_file);

#endif
