/* Writing a journal, comparing it with its table, and rolling it either way. */
#include "io/journal.h"

#include "io/files.h"

#include <stdlib.h>

enum {
    VERSION = 1,
    MAGIC_SIZE = 8,
    CHECKSUM_AT = 48,
    HEADER_SIZE = 56,
    RECORD_HEAD = 16,
    MAX_LENGTH = 8192,
    SECTOR = 512,
    FLUSH_SIZE = 1 << 20,
};

typedef struct {
    uint64_t next; /* where the following record starts */
    uint64_t offset, length;
    const uint8_t *before, *after;
    uint8_t bytes[RECORD_HEAD + 2 * MAX_LENGTH];
} JournalRecord;

const char *bpt_journal_suffix(bpt_journal_name name)
{
    return name == BPT_JOURNAL_USUAL ? ".journal" : ".bpt-journal";
}

bpt_status bpt_journal_begin(bpt_journal_writer *writer, bpt_error *error)
{
    writer->pending.count = writer->flushed = writer->records = writer->checksum = 0;
    if (!BPT_RESERVE(writer->pending, HEADER_SIZE))
        return bpt_fail_memory(error);
    memset(writer->pending.items, 0, HEADER_SIZE);
    writer->pending.count = HEADER_SIZE;
    return BPT_OK;
}

static bpt_status flush(bpt_journal_writer *writer, bpt_error *error)
{
    BPT_TRY(bpt_file_write(&writer->file, writer->flushed, writer->pending.items,
                           writer->pending.count, error));
    writer->flushed += writer->pending.count;
    writer->pending.count = 0;
    return BPT_OK;
}

bpt_status bpt_journal_add(bpt_journal_writer *writer, uint64_t offset, const uint8_t *before,
                           const uint8_t *after, uint32_t length, bpt_error *error)
{
    size_t size = RECORD_HEAD + 2 * (size_t)length;
    if (!BPT_RESERVE(writer->pending, size))
        return bpt_fail_memory(error);
    uint8_t *at = writer->pending.items + writer->pending.count;
    bpt_put(at, 8, offset);
    bpt_put(at + 8, 8, length);
    memcpy(at + RECORD_HEAD, before, length);
    memcpy(at + RECORD_HEAD + length, after, length);
    writer->checksum = bpt_hash(writer->checksum, at, size);
    writer->pending.count += size;
    writer->records++;
    return writer->pending.count >= FLUSH_SIZE ? flush(writer, error) : BPT_OK;
}

bpt_status bpt_journal_seal(bpt_journal_writer *writer, bpt_journal_header header, bpt_error *error)
{
    uint8_t bytes[HEADER_SIZE] = BPT_JOURNAL_MAGIC;
    bpt_put(bytes + 8, 4, VERSION);
    bpt_put(bytes + 16, 8, writer->records);
    bpt_put(bytes + 24, 8, header.size_before);
    bpt_put(bytes + 32, 8, header.size_after);
    bpt_put(bytes + 40, 8, header.rest_hash);
    bpt_put(bytes + CHECKSUM_AT, 8, bpt_hash(writer->checksum, bytes, CHECKSUM_AT));
    if (writer->flushed == 0) { /* the usual update goes out in one write */
        memcpy(writer->pending.items, bytes, sizeof bytes);
        return flush(writer, error);
    }
    BPT_TRY(flush(writer, error));
    return bpt_file_write(&writer->file, 0, bytes, sizeof bytes, error);
}

bpt_status bpt_journal_retire(bpt_journal_writer *writer, bpt_error *error)
{
    /* The checksum goes too, or a torn write of the next magic would revive these records. */
    const uint8_t zeros[HEADER_SIZE] = {0};
    return bpt_file_write(&writer->file, 0, zeros, sizeof zeros, error);
}

static bpt_journal_header read_header(bpt_file *journal, uint8_t *bytes)
{
    bpt_file_read(journal, 0, bytes, HEADER_SIZE);
    return (bpt_journal_header){bpt_get64(bytes + 16), bpt_get64(bytes + 24), bpt_get64(bytes + 32),
                                bpt_get64(bytes + 40), false};
}

static bool read_record(bpt_file *journal, JournalRecord *record)
{
    uint64_t start = bpt_max(record->next, HEADER_SIZE);
    bpt_file_read(journal, start, record->bytes, RECORD_HEAD);
    record->offset = bpt_get64(record->bytes);
    record->length = bpt_get64(record->bytes + 8);
    record->next = start + RECORD_HEAD + 2 * record->length;
    if (record->length == 0 || record->length > MAX_LENGTH || record->offset > INT64_MAX ||
        record->next > journal->size)
        return false;
    bpt_file_read(journal, start + RECORD_HEAD, record->bytes + RECORD_HEAD, 2 * record->length);
    record->before = record->bytes + RECORD_HEAD;
    record->after = record->before + record->length;
    return true;
}

bool bpt_journal_is_ours(bpt_file *journal)
{
    uint8_t bytes[HEADER_SIZE];
    JournalRecord record = {0};
    read_header(journal, bytes);
    if (memcmp(bytes, BPT_JOURNAL_MAGIC, MAGIC_SIZE) == 0)
        return true;
    /* Retiring wipes the header, perhaps only in part, and leaves the records. */
    for (size_t i = 0; i < MAGIC_SIZE; i++)
        if (bytes[i] && bytes[i] != (uint8_t)BPT_JOURNAL_MAGIC[i])
            return false;
    return read_record(journal, &record) && record.length % 16 == 0 && record.offset % 16 == 0;
}

typedef struct {
    bool before, after, either, in_whole_sectors;
} PageMatch;

static bool mixes_whole_sectors(const JournalRecord *record, const uint8_t *now)
{
    for (size_t at = 0, size = 0; at < record->length; at += size) {
        size = bpt_min(record->length - at, SECTOR - (record->offset + at) % SECTOR);
        if (memcmp(now + at, record->before + at, size) != 0 &&
            memcmp(now + at, record->after + at, size) != 0)
            return false;
    }
    return true;
}

static void compare_record(const JournalRecord *record, bpt_file *table, PageMatch *like)
{
    uint8_t now[MAX_LENGTH];
    bpt_file_read(table, record->offset, now, record->length);
    bool before = memcmp(now, record->before, record->length) == 0;
    bool after = memcmp(now, record->after, record->length) == 0;
    like->before &= before;
    like->after &= after;
    like->in_whole_sectors &= before || after || mixes_whole_sectors(record, now);
    for (size_t i = 0; !before && !after && i < record->length; i++)
        like->either &= now[i] == record->before[i] || now[i] == record->after[i];
}

bpt_journal_state bpt_journal_examine(bpt_file *journal, bpt_file *table,
                                      bpt_journal_header *header)
{
    uint8_t bytes[HEADER_SIZE];
    *header = read_header(journal, bytes);
    if (memcmp(bytes, BPT_JOURNAL_MAGIC, MAGIC_SIZE) != 0)
        return BPT_STATE_VOID;
    if (bpt_get32(bytes + 8) > VERSION)
        return BPT_STATE_FOREIGN;
    uint64_t before = header->size_before, after = header->size_after, checksum = 0;
    PageMatch like = {
        table->size == before, table->size == after,
        table->size >= bpt_min(before, after) && table->size <= bpt_max(before, after), true};
    JournalRecord record = {0};
    for (uint64_t i = 0; i < header->records; i++) {
        if (!read_record(journal, &record))
            return BPT_STATE_VOID;
        checksum = bpt_hash(checksum, record.bytes, RECORD_HEAD + 2 * record.length);
        compare_record(&record, table, &like);
    }
    if (bpt_hash(checksum, bytes, CHECKSUM_AT) != bpt_get64(bytes + CHECKSUM_AT))
        return BPT_STATE_VOID;
    header->in_whole_sectors = like.in_whole_sectors;
    if (!like.either)
        return BPT_STATE_FOREIGN;
    return like.after ? BPT_STATE_APPLIED : like.before ? BPT_STATE_UNAPPLIED : BPT_STATE_PARTIAL;
}

static bpt_status roll(bpt_file *journal, bpt_file *table, bool forward, bpt_error *error)
{
    uint8_t bytes[HEADER_SIZE];
    bpt_journal_header header = read_header(journal, bytes);
    uint64_t size = forward ? header.size_after : header.size_before;
    JournalRecord record = {0};
    /* Going back, the tail is cut first: on a full disk that makes the room for the rest. */
    if (!forward && size < table->size)
        BPT_TRY(bpt_file_resize(table, size, error));
    for (uint64_t i = 0; i < header.records && read_record(journal, &record); i++) {
        BPT_TRY(bpt_file_status(journal, error));
        if (record.offset < size)
            BPT_TRY(bpt_file_write(table, record.offset, forward ? record.after : record.before,
                                   bpt_min(record.length, size - record.offset), error));
    }
    BPT_TRY(bpt_file_status(journal, error));
    BPT_TRY(bpt_file_resize(table, size, error));
    return bpt_file_sync(table, error);
}

bpt_status bpt_journal_roll_back(bpt_file *journal, bpt_file *table, bpt_error *error)
{
    return roll(journal, table, false, error);
}

bpt_status bpt_journal_roll_forward(bpt_file *journal, bpt_file *table, bpt_error *error)
{
    return roll(journal, table, true, error);
}

bpt_status bpt_journal_overlay(bpt_file *journal, bpt_file *table, bool forward, bpt_error *error)
{
    uint8_t bytes[HEADER_SIZE];
    bpt_journal_header header = read_header(journal, bytes);
    JournalRecord record = {0};
    bpt_overlay_end(table);
    for (uint64_t i = 0; i < header.records && read_record(journal, &record); i++) {
        bpt_patch patch = {record.offset, record.length,
                           record.next - (forward ? 1 : 2) * record.length};
        if (!BPT_PUSH(table->state->overlay.patches, patch))
            return bpt_fail_memory(error);
    }
    BPT_TRY(bpt_file_status(journal, error));
    return bpt_overlay_start(table, journal, forward ? header.size_after : header.size_before,
                             error);
}

uint64_t bpt_block_hash(uint64_t offset, const uint8_t *data, size_t size)
{
    return bpt_all_zero(data, size) ? 0 : bpt_hash(offset, data, size);
}

uint64_t bpt_journal_hash_covered(bpt_file *journal, bpt_file *table)
{
    uint8_t now[MAX_LENGTH];
    uint64_t records = read_header(journal, now).records, sum = 0;
    JournalRecord record = {0};
    for (uint64_t i = 0; i < records && read_record(journal, &record); i++) {
        bpt_file_read(table, record.offset, now, record.length);
        sum += bpt_block_hash(record.offset, now, record.length);
    }
    return sum;
}
