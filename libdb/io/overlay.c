/* The list of patches of a file that is read as a journal would leave it. */
#include "io/journal.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

const bpt_overlay *bpt_overlay_of(const bpt_file *file)
{
    return file->state && file->state->overlay.active ? &file->state->overlay : NULL;
}

size_t bpt_overlay_search(const bpt_overlay *overlay, uint64_t offset)
{
    size_t low = 0, high = overlay->patches.count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (overlay->patches.items[middle].offset + overlay->patches.items[middle].length > offset)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

static int compare_patches(const void *left, const void *right)
{
    const bpt_patch *a = left, *b = right;
    return (a->offset > b->offset) - (a->offset < b->offset);
}

bpt_status bpt_overlay_start(bpt_file *file, const bpt_file *source, uint64_t size,
                             bpt_error *error)
{
    bpt_overlay *overlay = &file->state->overlay;
    const bpt_patch *patches = overlay->patches.items;
    BPT_SORT(overlay->patches, compare_patches);
    for (size_t i = 1; i < overlay->patches.count; i++)
        if (patches[i - 1].offset + patches[i - 1].length > patches[i].offset)
            return bpt_fail(error, BPT_DAMAGED, "%s is damaged: two of its records overlap",
                            source->path);
    overlay->fd = fcntl(source->fd, F_DUPFD_CLOEXEC, 0);
    if (overlay->fd < 0)
        return bpt_fail_errno(error, "cannot keep %s open", source->path);
    overlay->active = true;
    overlay->stored_size = file->size;
    file->size = size;
    return BPT_OK;
}

void bpt_overlay_end(bpt_file *file)
{
    bpt_overlay *overlay = &file->state->overlay;
    if (overlay->active) {
        close(overlay->fd);
        file->size = overlay->stored_size;
    }
    free(overlay->patches.items);
    *overlay = (bpt_overlay){0};
}
