/* Journals and undo files with any content, and with a valid checksum over any records. */
#include "io/journal.h"
#include "bpt/repair.h"
#include "fuzz/support.h"
#include "io/files.h"

static void write_valid_journal(const char *path, bpt_file *table, bpt_bytes *input)
{
    uint8_t images[2][BPT_MAX_PAGE];
    bpt_journal_writer writer = {0};
    uint64_t choice = take(input, 1);
    bpt_journal_header header = {0, choice & 1 ? table->size : take(input, 3),
                                 choice & 2 ? table->size : take(input, 3), 0};
    ENSURE(bpt_file_create(&writer.file, path, 0600, NULL) == BPT_OK &&
               bpt_journal_begin(&writer, NULL) == BPT_OK,
           path);
    for (uint64_t records = choice >> 2 & 7; records > 0; records--) {
        uint64_t flags = take(input, 1), offset = take(input, flags & 4 ? 8 : 2);
        uint32_t length = 1 + (uint32_t)take(input, 2) % BPT_MAX_PAGE;
        bpt_file_read(table, offset, images[flags & 1], length);
        memset(images[!(flags & 1)], (uint8_t)flags, length);
        bpt_journal_add(&writer, offset, images[0], images[1], length, NULL);
    }
    bpt_journal_seal(&writer, header, NULL);
    if (choice & 32)
        bpt_file_write(&writer.file, take(input, 1), input->data, input->size, NULL);
    bpt_file_close(&writer.file);
    free(writer.pending.items);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    bpt_bytes input = {data, size};
    uint64_t flags = take(&input, 1);
    bpt_word path = scratch_path(flags & 1 ? "t.db.undo" : "t.db.journal");
    bpt_image image;
    bpt_report report = {0};
    bpt_table *table = NULL;
    bpt_file file;
    make_damaged_table(&input, NULL);
    ENSURE(bpt_file_open(&file, TABLE, BPT_INSPECT, NULL) == BPT_OK, "the table");
    if (flags & 2)
        write_valid_journal(path.text, &file, &input);
    else
        write_file(path.text, input);
    bpt_file_close(&file);

    uint64_t before = hash_file(TABLE);
    if (bpt_image_open(&image, TABLE, NULL, NULL) == BPT_OK)
        bpt_check(&image, NULL, &report, NULL);
    bpt_report_free(&report);
    bpt_image_close(&image);
    ENSURE(hash_file(TABLE) == before, "inspection wrote");
    bpt_status status =
        flags & 1 ? bpt_undo(TABLE, NULL) : bpt_table_open(&table, TABLE, NULL, NULL);
    bpt_table_close(table, NULL);
    ENSURE(status == BPT_OK || !bpt_path_exists(path.text) || hash_file(TABLE) == before,
           "a refused journal changed the table");
    return 0;
}
