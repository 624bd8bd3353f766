/* A real update that is cut off between any sectors. Readers and writers must agree on its end. */
#include "fuzz/support.h"
#include "io/files.h"
#include "io/journal.h"
#include "read/read.h"

enum {
    SECTOR = 512
};

#define JOURNAL scratch_path("t.db.journal").text

static bool update(uint64_t choice, int64_t number)
{
    uint8_t value[BPT_FIXED_VALUE];
    bpt_table *table = NULL;
    if (bpt_table_open(&table, TABLE,
                       &(bpt_table_options){.merge = BPT_MERGE_EAGER, .orders = {3, 2}},
                       NULL) != BPT_OK)
        return false;
    bool is_index = bpt_table_format(table)->base == BPT_BADGER;
    bpt_bytes bytes = {value,
                       bpt_sample_value(value, number, 0, is_index ? BPT_RECORD_ID_SIZE : 0)};
    bpt_key key = bpt_table_key(table, number);
    if (is_index)
        bpt_record_id_put(value, 1, 1);
    bpt_status status =
        choice & 1 ? bpt_insert(table, key, bytes, NULL) : bpt_delete(table, key, NULL);
    bpt_table_close(table, NULL);
    return status == BPT_OK;
}

/* Zeros for what lies past the end. */
static void copy_sector(uint8_t *out, bpt_bytes file, size_t at)
{
    memset(out, 0, SECTOR);
    if (at < file.size)
        memcpy(out, file.data + at, bpt_min(SECTOR, file.size - at));
}

/* Writes the journal, and then each changed sector for which `written` has a bit, in turn. */
static void cut_off(bpt_bytes before, bpt_bytes after, uint64_t written)
{
    uint8_t old[SECTOR], new[SECTOR];
    bpt_journal_writer writer = {0};
    bpt_file table;
    write_file(TABLE, before);
    ENSURE(bpt_file_open(&table, TABLE, BPT_EXCLUSIVE, NULL) == BPT_OK &&
               bpt_file_create(&writer.file, JOURNAL, 0600, NULL) == BPT_OK &&
               bpt_journal_begin(&writer, NULL) == BPT_OK,
           "the journal");
    for (size_t at = 0, changed = 0; at < after.size; at += SECTOR) {
        uint32_t length = (uint32_t)bpt_min(SECTOR, after.size - at);
        copy_sector(old, before, at);
        copy_sector(new, after, at);
        if (memcmp(old, new, SECTOR) == 0)
            continue;
        bpt_journal_add(&writer, at, old, new, length, NULL);
        if (written >> changed++ % 64 & 1)
            bpt_file_write(&table, at, new, length, NULL);
    }
    bpt_journal_seal(&writer, (bpt_journal_header){0, before.size, after.size, 0}, NULL);
    bpt_file_close(&writer.file);
    bpt_file_close(&table);
    free(writer.pending.items);
}

typedef struct {
    bool is_sound;
    uint64_t digest;
} Reading;

static Reading read_table(const bpt_format *format)
{
    Reading reading = {0};
    bpt_check_options options = {
        .own_journal = true, .on_visit = bpt_digest_visit, .context = &reading.digest};
    bpt_image image;
    bpt_report report = {0};
    reading.is_sound =
        bpt_image_open(&image, TABLE, &(bpt_image_options){format}, NULL) == BPT_OK &&
        bpt_check(&image, &options, &report, NULL) == BPT_OK && report.errors == 0;
    bpt_report_free(&report);
    bpt_image_close(&image);
    return reading;
}

static void ensure_recovery(const bpt_format *format, uint64_t before, uint64_t after,
                            bool was_sound)
{
    uint64_t torn = hash_file(TABLE);
    Reading seen = read_table(format);
    bpt_table *table = NULL;
    ENSURE(hash_file(TABLE) == torn, "inspection wrote");
    bpt_table_open(&table, TABLE, NULL, NULL);
    bpt_table_close(table, NULL);
    uint64_t now = hash_file(TABLE);
    if (bpt_path_exists(JOURNAL)) {
        ENSURE(!was_sound, "a sound table's own journal was refused");
        ENSURE(now == torn, "a refused journal changed the table");
        return;
    }
    ENSURE(now == before || now == after, "recovery left a third state");
    ENSURE(read_table(format).digest == seen.digest, "a reader saw other records");
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    bpt_bytes input = {data, size};
    uint64_t choice = take(&input, 1), number = take(&input, 1), written = take(&input, 8);
    bpt_format format;
    make_damaged_table(&input, &format);
    bool was_sound = read_table(&format).is_sound;
    uint64_t hash_before = hash_file(TABLE);
    FileBytes before = read_file(TABLE);
    if (update(choice, (int64_t)number - 20)) {
        uint64_t hash_after = hash_file(TABLE);
        FileBytes after = read_file(TABLE);
        cut_off((bpt_bytes){before.data, before.size}, (bpt_bytes){after.data, after.size},
                written);
        ensure_recovery(&format, hash_before, hash_after, was_sound);
        free(after.data);
    }
    free(before.data);
    return 0;
}
