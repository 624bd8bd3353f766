/* Gathering pages into large writes. */
#include "tree/builder.h"

enum {
    SYNC_STRIDE = 4 << 20
};

bpt_status bpt_page_writer_flush(bpt_page_writer *writer, bpt_error *error)
{
    uint64_t offset = bpt_page_offset(writer->format, writer->first),
             size = (writer->end - writer->first) * writer->format->page_size;
    writer->first = writer->end;
    BPT_TRY(bpt_file_write(writer->file, offset, writer->window, size, error));
    if (writer->will_sync && offset >= writer->synced + SYNC_STRIDE) {
        bpt_syncer_start(&writer->syncer, writer->file);
        writer->synced = offset;
    }
    return BPT_OK;
}

bpt_status bpt_page_writer_put(bpt_page_writer *writer, uint64_t page, bpt_spot part,
                               const uint8_t *bytes, bpt_error *error)
{
    uint64_t size = writer->format->page_size;
    if (page < writer->first)
        return bpt_file_write(writer->file, bpt_page_offset(writer->format, page) + part.at, bytes,
                              part.width, error);
    if (page >= writer->first + sizeof writer->window / size) {
        BPT_TRY(bpt_page_writer_flush(writer, error));
        writer->first = writer->end = page;
    }
    memcpy(writer->window + (page - writer->first) * size + part.at, bytes, part.width);
    writer->end = bpt_max(writer->end, page + 1);
    return BPT_OK;
}
