#include "io/study/rows/journal.h"

#include "io/file/temp_files.h"
#include "io/study/lock.h"

#include <errno.h>
#include <fcntl.h>
#include <libdeflate.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct header {
    uint64_t size, checksum;
} header;

static ss_status refuse(const ss_journal *journal, ss_error *err)
{
    return ss_fail(err, SS_EIO, "cannot write %s: %s", journal->study, strerror(errno));
}

ss_status ss_journal_open(ss_journal *journal, const char *study, ss_error *err)
{
    *journal = (ss_journal){.path = ss_hidden_sibling(study, "resume"), .study = study};
    if (!journal->path)
        return ss_fail_memory(err);
    journal->descriptor = open(journal->path, O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666);
    if (journal->descriptor >= 0)
        return SS_OK;
    ss_status status = refuse(journal, err);
    free(journal->path);
    journal->path = NULL;
    return status;
}

static void advance(ss_journal *journal, const ss_bytes *record)
{
    journal->end += sizeof(header) + record->size;
    journal->records++;
}

static bool read_at(const ss_journal *journal, void *to, size_t size, uint64_t offset)
{
    return pread(journal->descriptor, to, size, (off_t)offset) == (ssize_t)size;
}

ss_status ss_journal_read(ss_journal *journal, ss_bytes *record, ss_error *err)
{
    header head;
    struct stat info;
    record->size = 0;
    if (!read_at(journal, &head, sizeof head, journal->end) ||
        fstat(journal->descriptor, &info) != 0 || head.size > (uint64_t)info.st_size)
        return SS_OK;
    if (!ss_bytes_extend(record, head.size))
        return ss_fail_memory(err);
    if (head.size > 0 && read_at(journal, record->data, head.size, journal->end + sizeof head) &&
        libdeflate_crc32(0, record->data, head.size) == head.checksum)
        advance(journal, record);
    else
        record->size = 0;
    return SS_OK;
}

ss_status ss_journal_write(ss_journal *journal, const ss_bytes *record, ss_error *err)
{
    const header head = {record->size, libdeflate_crc32(0, record->data, record->size)};
    if (ftruncate(journal->descriptor, (off_t)journal->end) != 0 ||
        !ss_write_at(journal->descriptor, &head, sizeof head, journal->end) ||
        !ss_write_at(journal->descriptor, record->data, record->size, journal->end + sizeof head))
        return refuse(journal, err);
    advance(journal, record);
    return SS_OK;
}

void ss_journal_rewind(ss_journal *journal)
{
    journal->end = journal->records = 0;
}

void ss_journal_close(ss_journal *journal, bool keep_file)
{
    if (!journal->path)
        return;
    if (!keep_file)
        unlink(journal->path);
    ss_temp_files_unlist(journal->path);
    close(journal->descriptor);
    free(journal->path);
    *journal = (ss_journal){0};
}
