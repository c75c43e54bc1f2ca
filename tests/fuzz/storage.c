/* Targets for bytes as they are stored: encodings, chunks, the journal and the study file. */
#include "io/file/text.h"
#include "io/hdf5/chunk_codec.h"
#include "io/study/rows/journal.h"
#include "io/study/rows/scenarios.h"
#include "study/parallel/block.h"
#include "tests/fuzz/target.h"

#include <iconv.h>
#include <stdlib.h>

/* The C library is the reference. */
static bool is_utf8(char *text, size_t length)
{
    size_t room = 4 * length + 4;
    char *wide = malloc(room), *out = wide;
    iconv_t converter = iconv_open("UTF-32LE", "UTF-8");
    bool valid = iconv(converter, &text, &length, &out, &room) != (size_t)-1;
    iconv_close(converter);
    free(wide);
    return valid;
}

ss_status ss_fuzz_text(const ss_fuzz_input *input, ss_error *err)
{
    ss_text text;
    SS_TRY(ss_text_read(input->path, 1000, &text, err));
    SS_PROMISE(strlen(text.bytes) == text.length && !strchr(text.bytes, '\r'),
               "a NUL or a carriage return is left");
    SS_PROMISE(is_utf8(text.bytes, text.length), "the text is not UTF-8");
    ss_text_free(&text);
    return SS_OK;
}

/* Ends the bytes with HDF5's Fletcher32, so that damage gets past the checksum. */
static void seal(uint8_t *bytes, size_t size)
{
    uint32_t sums[2] = {0, 0};
    for (size_t i = 0; i < size; i += 2) {
        sums[0] += (uint32_t)bytes[i] << 8 | (i + 1 < size ? bytes[i + 1] : 0);
        sums[0] = (sums[0] & 0xffff) + (sums[0] >> 16);
        sums[1] += sums[0];
        sums[1] = (sums[1] & 0xffff) + (sums[1] >> 16);
    }
    for (size_t i = 0; i < 4; i++)
        bytes[size + i] = (uint8_t)(sums[i / 2] >> 8 * (i % 2));
}

/* The input is a value's size less one, a place and a mask for damage, and then the values. */
ss_status ss_fuzz_chunk(const ss_fuzz_input *input, ss_error *err)
{
    enum { ITEM, PLACE, MASK, VALUES };
    size_t item = input->size > VALUES ? input->bytes[ITEM] + 1U : SIZE_MAX;
    size_t size = (input->size - VALUES) / item * item;
    if (input->size <= VALUES || size == 0 || size > SS_CHUNK_BYTES)
        return ss_fail(err, SS_EUSAGE, "no chunk has that size");
    uint8_t *encoded = malloc(SS_ENCODED_CHUNK_BYTES), *values = malloc(size);
    size_t length = ss_chunk_encode(input->bytes + VALUES, size, item, encoded);
    SS_PROMISE(length > 4, "the values cannot be encoded");
    encoded[input->bytes[PLACE] % (length - 4)] ^= input->bytes[MASK];
    seal(encoded, length - 4);
    ss_status status = ss_chunk_decode(encoded, length, item, values, size, err);
    SS_PROMISE(input->bytes[MASK] ||
                   (status == SS_OK && !memcmp(values, input->bytes + VALUES, size)),
               "an undamaged chunk does not come back");
    free(encoded);
    free(values);
    return status;
}

static void read_block(const uint8_t *bytes, size_t size)
{
    ss_block block = {0};
    ss_bytes again = {0};
    if (ss_block_deserialize(bytes, size, &block, NULL) == SS_OK)
        SS_PROMISE(ss_block_serialize(&block, &again, NULL) == SS_OK && again.size <= size &&
                       memcmp(again.data, bytes, again.size) == 0,
                   "a block does not come back");
    free(again.data);
    ss_block_free(&block);
}

static void read_records(ss_journal *journal, ss_bytes *record)
{
    do {
        SS_PROMISE(ss_journal_read(journal, record, NULL) == SS_OK, "the journal cannot be read");
        read_block(record->data, record->size);
    } while (record->size > 0);
}

/* The next record must follow the last complete one, whatever a killed run left. Few inputs have a
 * correct checksum, so the input itself is used as that record. */
ss_status ss_fuzz_journal(const ss_fuzz_input *input, ss_error *err)
{
    ss_fuzz_path study = ss_fuzz_path_in(input->folder, "study.h5");
    ss_journal journal;
    ss_bytes record = {0}, added = {(uint8_t *)input->text, .size = input->size + 1};
    SS_TRY(ss_journal_open(&journal, study.text, err));
    read_records(&journal, &record);
    size_t whole = journal.records;
    ss_status status = ss_journal_write(&journal, &added, err);
    ss_journal_rewind(&journal);
    read_records(&journal, &record);
    SS_PROMISE(journal.records == whole + 1, "%zu records became %zu", whole, journal.records);
    free(record.data);
    ss_journal_close(&journal, false);
    return status;
}

ss_status ss_fuzz_study(const ss_fuzz_input *input, ss_error *err)
{
    ss_study *study = NULL;
    SS_TRY(ss_study_open(input->path, &study, err));
    ss_status status = SS_OK;
    for (size_t i = 0; status == SS_OK && i < ss_study_category_count(study); i++) {
        const char *category = ss_study_category(study, i);
        ss_scenario_list list = {0};
        status = ss_study_read_scenarios(study, category, 0,
                                         ss_study_scenario_count(study, category), &list, err);
        ss_scenario_list_free(&list);
    }
    return ss_study_close(study, status, err);
}
