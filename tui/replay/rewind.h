/* How to take steps back: a stack in a file, with the old content of each page that changed. */
#ifndef REPLAY_REWIND_H
#define REPLAY_REWIND_H

#include "bpt/image.h"
#include "common/texts.h"

/* What there is to know of a step besides its pages. */
typedef struct {
    uint64_t file_size, splits_and_merges, refusals;
} StepTotals;

typedef struct {
    bpt_file file;
    uint64_t top;
    Text step; /* the one being written or read */
} Rewind;

bpt_status rewind_open(Rewind *rewind, const char *path, bpt_error *error);
/* Add a step's pages, and then push it with the tally as it was before the step. */
void rewind_add_page(Rewind *rewind, uint64_t page, const uint8_t *before, const uint8_t *after,
                     uint32_t size);
bpt_status rewind_push(Rewind *rewind, StepTotals before, bpt_error *error);
/* Takes the last step back in `image`, and tells `on_page` of each page that it writes. */
bpt_status rewind_pop(Rewind *rewind, bpt_image *image, StepTotals *before,
                      void (*on_page)(void *context, uint64_t page), void *context,
                      bpt_error *error);
void rewind_close(Rewind *rewind);

#endif
