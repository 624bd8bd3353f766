/* Working out a file's format from its bytes. Each function sets image->format and ->evidence. */
#ifndef DETECT_DETECT_H
#define DETECT_DETECT_H

#include "bpt/image.h"
#include "bpt/io.h"

bpt_status bpt_detect(bpt_image *image, const bpt_image_options *options, bpt_error *error);
bpt_status bpt_detect_table(bpt_image *image, const bpt_format *prefer, bpt_error *error);

static inline bool bpt_has_index_length(uint64_t size)
{
    const uint64_t header_size = 16;
    return size % BPT_MAX_PAGE == header_size;
}

/* Whether the file is in BadgerDB's container, be it an index or a relation. */
bool bpt_is_badger_file(bpt_file *file);
bpt_status bpt_detect_index(bpt_image *image, const bpt_image_options *options, bpt_error *error);

static inline bool bpt_explains_enough(bpt_measure measure)
{
    return measure.explained * 2 >= measure.written;
}

/* Sets image->measure for a table. A large one is sampled, and read whole if that fails. */
bpt_status bpt_measure_table(bpt_image *image, bpt_error *error);
/* Sets the confidence from image->measure, or refuses the file. */
bpt_status bpt_accept_reading(bpt_image *image, bpt_error *error);
/* Fails with BPT_NOT_A_TABLE, saying that image->format explains only `explained`. */
bpt_status bpt_refuse_reading(const bpt_image *image, const char *explained, bpt_error *error);

/* "an SQLite database" and the like, or NULL when the file starts with no known signature. */
const char *bpt_known_signature(bpt_file *file);
/* Fails with BPT_NOT_A_TABLE and a guess at what the file is. */
bpt_status bpt_refuse_other_file(bpt_file *file, bpt_error *error);

#define BPT_NOTE(image, ...) bpt_append((image)->evidence, sizeof(image)->evidence, __VA_ARGS__)

/* transit.c: files whose pages are not where they belong: changed on their way, or of another page
 * size. */
typedef struct {
    /* If one of these is set, removing those bytes gives exactly the file that was sent. */
    uint64_t bytes_in_front;
    bool added_returns; /* one before each LF */
} bpt_transit;

/* BPT_NOT_A_TABLE, with what happened and what to do, for such a file. */
bpt_status bpt_detect_transit(bpt_file *file, bpt_transit *transit, bpt_error *error);

static inline bool bpt_transit_is_reversible(const bpt_transit *transit)
{
    return transit->bytes_in_front > 0 || transit->added_returns;
}

/* Writes the file as it was sent into the empty `to`. */
bpt_status bpt_transit_reverse(bpt_file *file, const bpt_transit *transit, bpt_file *to,
                               bpt_error *error);

#endif
