/* A step is its pages and then a Trailer. A page is its number, and its delta from the new one. */
#include "replay/rewind.h"

#include "common/page_delta.h"

#include "io/files.h"

typedef struct {
    StepTotals before;
    uint64_t size;
} Trailer;

bpt_status rewind_open(Rewind *rewind, const char *path, bpt_error *error)
{
    return bpt_file_create(&rewind->file, path, 0600, error);
}

void rewind_add_page(Rewind *rewind, uint64_t page, const uint8_t *before, const uint8_t *after,
                     uint32_t size)
{
    text_add_bytes(&rewind->step, &page, sizeof page);
    delta_encode(&rewind->step, before, after, size);
}

bpt_status rewind_push(Rewind *rewind, StepTotals before, bpt_error *error)
{
    text_add_bytes(&rewind->step, &(Trailer){before, rewind->step.count}, sizeof(Trailer));
    size_t size = rewind->step.count;
    rewind->step.count = 0;
    BPT_TRY(
        bpt_file_write(&rewind->file, rewind->top, bytes_of_text(&rewind->step).data, size, error));
    rewind->top += size;
    return BPT_OK;
}

bpt_status rewind_pop(Rewind *rewind, bpt_image *image, StepTotals *before,
                      void (*on_page)(void *context, uint64_t page), void *context,
                      bpt_error *error)
{
    uint8_t now[BPT_MAX_PAGE], old[BPT_MAX_PAGE];
    const bpt_format *format = &image->format;
    Trailer trailer;
    bpt_file_read(&rewind->file, rewind->top - sizeof trailer, (uint8_t *)&trailer, sizeof trailer);
    rewind->top -= sizeof trailer + trailer.size;
    cli_need(BPT_RESERVE(rewind->step, trailer.size + 1) ? rewind : NULL);
    bpt_file_read(&rewind->file, rewind->top, (uint8_t *)rewind->step.items, trailer.size);
    BPT_TRY(bpt_file_status(&rewind->file, error));
    for (bpt_bytes rest = {(uint8_t *)rewind->step.items, trailer.size}; rest.size > 0;) {
        uint64_t page = 0;
        memcpy(&page, rest.data, sizeof page);
        rest = (bpt_bytes){rest.data + sizeof page, rest.size - sizeof page};
        bpt_image_read(image, page, now);
        if (!delta_decode(&rest, old, now, format->page_size))
            return bpt_fail(error, BPT_DAMAGED, "%s was changed", rewind->file.path);
        BPT_TRY(bpt_file_write(&image->file, bpt_page_offset(format, page), old,
                               bpt_page_length(format, page), error));
        on_page(context, page);
    }
    *before = trailer.before;
    return image->file.size == before->file_size
               ? BPT_OK
               : bpt_file_resize(&image->file, before->file_size, error);
}

void rewind_close(Rewind *rewind)
{
    bpt_file_close(&rewind->file);
    free(rewind->step.items);
}
