/*
 * The journal of page images, behind both crash recovery (FILE.journal) and undo (FILE.undo).
 *
 *   header:  0 "BPTJRNL\n" | 8 u32 version | 12 u32 zero | 16 u64 records | 24 u64 size before |
 *            32 u64 size after | 40 u64 hash of the rest of the table | 48 u64 checksum
 *   record:  0 u64 offset | 8 u64 length | the bytes before | the bytes after
 *
 * Keeping both images is what lets recovery tell a journal that belongs to another file: however a
 * write was torn, each byte is one of the two.
 */
#ifndef IO_JOURNAL_H
#define IO_JOURNAL_H

#include "io/state.h"

#define BPT_JOURNAL_MAGIC "BPTJRNL\n"

/*
 * A journal starts under the spare name, which nobody else uses, so that a file under the usual
 * one is either recognisably libdb's or not libdb's. It stays there if the usual name is taken.
 */
typedef enum {
    BPT_JOURNAL_USUAL,
    BPT_JOURNAL_SPARE,
    BPT_JOURNAL_NAMES
} bpt_journal_name;

const char *bpt_journal_suffix(bpt_journal_name name);

typedef struct {
    uint64_t records, size_before, size_after, rest_hash;
    bool in_whole_sectors; /* from examining: the table mixes the images only as a disk can */
} bpt_journal_header;

typedef struct {
    bpt_file file;
    BPT_VEC(uint8_t) pending;
    uint64_t flushed, records, checksum;
} bpt_journal_writer;

typedef enum {
    BPT_STATE_VOID,      /* retired, or cut off before the table was touched */
    BPT_STATE_UNAPPLIED, /* the table is as before */
    BPT_STATE_PARTIAL,
    BPT_STATE_APPLIED,
    BPT_STATE_FOREIGN, /* the table has changed in some other way, or the version is unknown */
} bpt_journal_state;

bpt_status bpt_journal_begin(bpt_journal_writer *writer, bpt_error *error);
bpt_status bpt_journal_add(bpt_journal_writer *writer, uint64_t offset, const uint8_t *before,
                           const uint8_t *after, uint32_t length, bpt_error *error);
/* Makes the journal valid. `header.records` is filled in here. */
bpt_status bpt_journal_seal(bpt_journal_writer *writer, bpt_journal_header header,
                            bpt_error *error);
/* Makes it void again, once the table holds the whole change. */
bpt_status bpt_journal_retire(bpt_journal_writer *writer, bpt_error *error);

/* Whether libdb wrote the file, be it void or not. */
bool bpt_journal_is_ours(bpt_file *journal);
bpt_journal_state bpt_journal_examine(bpt_file *journal, bpt_file *table,
                                      bpt_journal_header *header);
/* Both may be repeated after an interruption. The journal must not be void or foreign. */
bpt_status bpt_journal_roll_back(bpt_file *journal, bpt_file *table, bpt_error *error);
bpt_status bpt_journal_roll_forward(bpt_file *journal, bpt_file *table, bpt_error *error);
/* Lets the table be read as such a roll would leave it, until bpt_overlay_end. */
bpt_status bpt_journal_overlay(bpt_file *journal, bpt_file *table, bool forward, bpt_error *error);
/* The sum of bpt_block_hash over the table's present bytes in the journal's stretches. */
uint64_t bpt_journal_hash_covered(bpt_file *journal, bpt_file *table);
/* 0 for zeros, so that holes need not be read. */
uint64_t bpt_block_hash(uint64_t offset, const uint8_t *data, size_t size);

/* overlay.c */
/* NULL when the file is read as it is stored. */
const bpt_overlay *bpt_overlay_of(const bpt_file *file);
/* The first patch that ends after `offset`, or the count. */
size_t bpt_overlay_search(const bpt_overlay *overlay, uint64_t offset);
/* Takes effect once the patches are listed. `source` may be closed afterwards. */
bpt_status bpt_overlay_start(bpt_file *file, const bpt_file *source, uint64_t size,
                             bpt_error *error);
void bpt_overlay_end(bpt_file *file);

/* undo.c */
/*
 * Makes the locked `table` equal to `wanted`, once an undo file is on the disk. After a failure
 * the table is as before, or else the message says that --undo is needed. The caller frees
 * *undo_path.
 */
bpt_status bpt_undo_apply(bpt_file *table, bpt_file *wanted, char **undo_path, bpt_error *error);
/* Takes back the newest change and removes its undo file. */
bpt_status bpt_undo_revert(bpt_file *table, bpt_error *error);
/* Whether the newest undo file belongs to a change that was cut off halfway. Close it anyway. */
bool bpt_undo_open_pending(bpt_file *table, bpt_file *undo);

/* undo_files.c: the undo files beside a table: FILE.undo is number 1, then FILE.undo.2 and so on,
 * with any gaps.
 */
/* To be freed; NULL when memory is short. */
char *bpt_undo_name(const bpt_file *table, uint32_t number);
/* The highest number under `limit` whose name is taken, by whatever file, or 0. */
uint32_t bpt_undo_number_before(const bpt_file *table, uint32_t limit);

#endif
