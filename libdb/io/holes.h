/* Going through all the bytes of a file that may be sparse. */
#ifndef IO_HOLES_H
#define IO_HOLES_H

#include "bpt/io.h"

#define BPT_BLOCK 4096
#define BPT_CHUNK (16 * BPT_BLOCK)
#define BPT_NO_CHUNK UINT64_MAX

/* Whether it has more holes than are simply read. */
bool bpt_file_is_mostly_holes(const bpt_file *file);

/* Start with only the file set. Asking for the next hole at each chunk would be slow. */
typedef struct {
    bpt_file *file;
    uint64_t start, end;
} bpt_data_cursor;

/* The first multiple of BPT_BLOCK from `from` on where there may be data, or BPT_NO_CHUNK. */
uint64_t bpt_next_chunk(bpt_data_cursor *cursor, uint64_t from);

#endif
